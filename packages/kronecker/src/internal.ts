// For the other Knotwork packages only: any of this may change in any release.
export { type Arrowhead, arrowheadFactorization } from "./time/arrowhead.js";
