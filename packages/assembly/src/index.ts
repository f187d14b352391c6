export {
  type Constraints,
  type DirichletCondition,
  dirichletConstraints,
  eliminate,
  type LinearSystem,
} from "./constraints.js";
export { elementLoopMatrix } from "./element-loop.js";
export {
  type AssemblyMethod,
  type AssemblyOptions,
  assemble,
  assemblyBytes,
  isSymmetricForm,
} from "./engines/assemble.js";
export type { Box, BoxShape } from "./engines/boxes.js";
export { assembleFused, type FusedOptions } from "./engines/fused.js";
export { whyNotSurrogate } from "./engines/surrogate/limits.js";
export type { SurrogateOptions, SurrogateReport } from "./engines/surrogate/options.js";
export { whyNotWeightedQuadrature } from "./engines/weighted-limits.js";
export { biharmonicForm, laplacianLoad, laplacianOf } from "./equations/biharmonic.js";
export { elasticityForm, type Material, rigidMotions, stressOf, vonMisesOf } from "./equations/elasticity.js";
export { meshPeclet, supgForms } from "./equations/supg.js";
export {
  type Coefficient,
  type Derivative,
  expressionOf,
  type Form,
  type Formula,
  type Integral,
  partial,
  type Requirement,
  requireFinite,
  requirePositive,
  type Term,
  value,
} from "./form/form.js";
export { type Mapping, mappedField, mappedForm, piolaMapping } from "./form/mapped-form.js";
export { convectionForm, type Data, diffusionForm, loadForm, massForm } from "./form/scalar-forms.js";
export { fluxOf, sourceOf } from "./form/strong-form.js";
export { onNeighbour, physicalDerivative, type Quantities, quantities } from "./form/variables.js";
export { interiorPenaltyForm, nitscheForms, type PenaltyOptions } from "./form/weak-coupling.js";
export { CoefficientError } from "./grid/piece-sweep.js";
export { type ErrorNorms, errorNorms, type IntegrationOptions, integrate } from "./integrate.js";
export { assembleLoad, type LoadOptions } from "./load.js";
export type { FormOperator } from "./operator/form-operator.js";
export { type ChanEvansOptions, chanEvansPreconditioner } from "./preconditioners/chan-evans.js";
export {
  type FastDiagonalizationPreconditionerOptions,
  fastDiagonalizationPreconditioner,
} from "./preconditioners/fast-diagonalization.js";
export type { Preconditioner } from "./preconditioners/local-box.js";
export { type MassPreconditionerOptions, massPreconditioner } from "./preconditioners/mass.js";
export { sample } from "./sample.js";
export type { Grading, MeshOptions, PerDirection, SpaceOptions } from "./space/options.js";
export {
  createSpace,
  mixedSpace,
  type PatchSpace,
  patchCoefficients,
  type ScalarSpace,
  type Space,
} from "./space/space.js";
export type { PatchProblem } from "./subdomain/patch-problem.js";
