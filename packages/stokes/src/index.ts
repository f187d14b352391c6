export { type KnownFlow, type StokesErrors, stokesErrors } from "./errors.js";
export { type FlowFields, type Fluid, flowFields, stokesForm } from "./forms.js";
export type { Mode } from "./modes.js";
export {
  type StokesPreconditionerName,
  type StokesPreconditionerOptions,
  stokesPreconditioner,
  type VelocitySolver,
} from "./preconditioners/index.js";
export type { StokesProblem, VelocityCondition } from "./problem.js";
export { type StokesOptions, type StokesResult, solveStokes } from "./solve.js";
export { type StokesElement, type StokesSpace, type StokesSpaceOptions, stokesSpace } from "./space.js";
export { type StokesAssembly, type StokesSystem, stokesSystem } from "./system.js";
