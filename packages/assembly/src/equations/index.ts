export { convectionForm, type Data, diffusionForm, loadForm, massForm } from "../form/scalar-forms.js";
