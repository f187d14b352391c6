export {
  type Constraints,
  type DirichletCondition,
  dirichletConstraints,
  eliminate,
  type LinearSystem,
} from "./constraints.js";
export { elementLoopMatrix } from "./element-loop.js";
export * from "./engines/index.js";
export * from "./equations/index.js";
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
export { fluxOf, sourceOf } from "./form/strong-form.js";
export { onNeighbour, physicalDerivative, type Quantities, quantities } from "./form/variables.js";
export { interiorPenaltyForm, nitscheForms, type PenaltyOptions } from "./form/weak-coupling.js";
export { CoefficientError } from "./grid/piece-sweep.js";
export { type ErrorNorms, errorNorms, type IntegrationOptions, integrate } from "./integrate.js";
export { assembleLoad, type LoadOptions } from "./load.js";
export { type MassSolver, massSolver } from "./mass-solver.js";
export * from "./operator/index.js";
export * from "./preconditioners/index.js";
export { sample } from "./sample.js";
export type { Grading, MeshOptions, PerDirection, SpaceOptions } from "./space/options.js";
export { countOn, dotOn, ownsPatch, type Portion, sumOverRanks } from "./space/portion.js";
export {
  createSpace,
  layOutSpace,
  mixedSpace,
  type PatchSpace,
  patchCoefficients,
  type ScalarSpace,
  type Space,
} from "./space/space.js";
export * from "./subdomain/index.js";
export * from "./time/index.js";
