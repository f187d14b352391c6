// For the other Knotwork packages only: any of this may change in any release.
export { slabMatrices } from "./slabs/slab.js";
export { type Shift, type TimeDecomposition, timeDecomposition } from "./solvers/decomposition.js";
