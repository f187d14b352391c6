export { coarseSolver } from "./coarse-solver.js";
export { type CycleOptions, type CycleShape, multigridCycle } from "./cycle.js";
export * from "./degree/index.js";
export { hasRoughCoefficients } from "./hierarchy/coarse-operator.js";
export { coarsenSpace } from "./hierarchy/coarsen.js";
export { cycleOn, type MeshMultigrid, type Multigrid } from "./hierarchy/cycle-on.js";
export { type Hierarchy, type HierarchyOptions, meshHierarchy } from "./hierarchy/hierarchy.js";
export { coarseStart } from "./hierarchy/initial-guess.js";
export { nestedTransfer, type Transfer } from "./hierarchy/transfer.js";
export { type IterationOptions, stationaryIteration } from "./iterate.js";
export {
  type Level,
  type LevelDescription,
  type Smoother,
  SmootherBreakdownError,
  type SmootherFactory,
} from "./level.js";
export {
  chooseSmoother,
  type MultigridOptions,
  multigridPreconditioner,
  type SmootherName,
  type SmootherOptions,
} from "./preconditioner.js";
export { richardsonSmoother, smootherSequence } from "./smoothers/compose.js";
export { diagonalizationSmoother } from "./smoothers/diagonalization.js";
export { hybridSmoother, type MassSmootherOptions, massSmoother } from "./smoothers/mass.js";
export {
  type ChebyshevOptions,
  chebyshevSmoother,
  type DampingOptions,
  gaussSeidelSmoother,
  jacobiSmoother,
} from "./smoothers/point.js";
export * from "./special/index.js";
