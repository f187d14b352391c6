// For the other Knotwork packages only: any of this may change in any release.
export { binomial, checkWeights } from "./rational.js";
