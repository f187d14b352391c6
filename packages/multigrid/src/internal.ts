// For the other Knotwork packages only: any of this may change in any release.
export { hasRoughCoefficients } from "./hierarchy/coarse-operator.js";
export { coarseStart } from "./hierarchy/initial-guess.js";
export { chooseSmoother } from "./preconditioner.js";
