export { spaceWithBases } from "../space/with-bases.js";
export { assembleCoarse, type CoarseAssemblyOptions } from "./coarse-operator.js";
export type { FormOperator } from "./form-operator.js";
