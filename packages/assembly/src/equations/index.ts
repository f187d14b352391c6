export { type Mapping, mappedField, mappedForm, piolaMapping } from "../form/mapped-form.js";
export { convectionForm, type Data, diffusionForm, loadForm, massForm } from "../form/scalar-forms.js";
export { biharmonicForm, laplacianLoad, laplacianOf } from "./biharmonic.js";
export { elasticityForm, type Material, rigidMotions, stressOf, vonMisesOf } from "./elasticity.js";
export { meshPeclet, supgForms } from "./supg.js";
