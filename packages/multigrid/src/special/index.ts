export {
  type BiharmonicMultigridOptions,
  type BiharmonicSmootherName,
  biharmonicMultigridPreconditioner,
} from "./biharmonic-multigrid.js";
export {
  type BiharmonicSmootherOptions,
  biharmonicHybridSmoother,
  biharmonicMassSmoother,
} from "./biharmonic-smoothers.js";
export { type BoundaryCorrectedOptions, boundaryCorrectedSmoother } from "./boundary-corrected.js";
export { type InterpolatingProjector, interpolatingProjector } from "./interpolating-projector.js";
export { type MacroGaussSeidelOptions, macroGaussSeidelSmoother } from "./macro-gauss-seidel.js";
