// For the other Knotwork packages only: any of this may change in any release.

export { outerProduct } from "./grid.js";
export { type Arrowhead, arrowheadFactorization } from "./time/arrowhead.js";
