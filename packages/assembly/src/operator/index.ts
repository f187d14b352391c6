export type { SeparableModel } from "../preconditioners/separable-model.js";
export { spaceWithBases } from "../space/with-bases.js";
export { assembleCoarse, type CoarseAssemblyOptions } from "./coarse-operator.js";
export type { FormOperator } from "./form-operator.js";
export { galerkinProduct } from "./galerkin.js";
export { type Relaxation, relaxation } from "./relaxation.js";
export { roughSeparableModels } from "./separable-models.js";
export { matrixOnSides } from "./side-matrix.js";
