export { coarseSolver } from "./coarse-solver.js";
export { type CycleOptions, type CycleShape, multigridCycle } from "./cycle.js";
export { type DegreeHierarchyOptions, degreeHierarchy } from "./degree/degree-hierarchy.js";
export {
  type IluSmootherOptions,
  type IlutSmootherOptions,
  iluSmoother,
  ilutSmoother,
} from "./degree/incomplete-smoothers.js";
export type { L2TransferOptions } from "./degree/l2-transfer.js";
export { type PMultigridOptions, pMultigridPreconditioner } from "./degree/p-multigrid.js";
export { coarsenSpace } from "./hierarchy/coarsen.js";
export { cycleOn, type MeshMultigrid, type Multigrid } from "./hierarchy/cycle-on.js";
export { type Hierarchy, type HierarchyOptions, meshHierarchy } from "./hierarchy/hierarchy.js";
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
export {
  type BiharmonicMultigridOptions,
  type BiharmonicSmootherName,
  biharmonicMultigridPreconditioner,
} from "./special/biharmonic-multigrid.js";
export {
  type BiharmonicSmootherOptions,
  biharmonicHybridSmoother,
  biharmonicMassSmoother,
} from "./special/biharmonic-smoothers.js";
export { type BoundaryCorrectedOptions, boundaryCorrectedSmoother } from "./special/boundary-corrected.js";
export { type InterpolatingProjector, interpolatingProjector } from "./special/interpolating-projector.js";
export { type MacroGaussSeidelOptions, macroGaussSeidelSmoother } from "./special/macro-gauss-seidel.js";
