export {
  type Constraints,
  type DirichletCondition,
  dirichletConstraints,
  eliminate,
  type LinearSystem,
} from "./constraints.js";
export { elementLoopMatrix } from "./element-loop.js";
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
export { convectionForm, type Data, diffusionForm, loadForm, massForm } from "./form/scalar-forms.js";
export { fluxOf, sourceOf } from "./form/strong-form.js";
export { onNeighbour, physicalDerivative, type Quantities, quantities } from "./form/variables.js";
export { interiorPenaltyForm, nitscheForms, type PenaltyOptions } from "./form/weak-coupling.js";
export { CoefficientError } from "./grid/piece-sweep.js";
export { type ErrorNorms, errorNorms, type IntegrationOptions, integrate } from "./integrate.js";
export { assembleLoad } from "./load.js";
export {
  type AssemblyMethod,
  type AssemblyOptions,
  assemble,
  assemblyBytes,
  isSymmetricForm,
} from "./operator/assemble.js";
export type { FormOperator } from "./operator/form-operator.js";
export { whyNotWeightedQuadrature } from "./operator/weighted-limits.js";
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
