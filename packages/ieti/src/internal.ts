// For the other Knotwork packages only: any of this may change in any release.
export { type IetiCensus, ietiCensus, type RankCensus } from "./census.js";
export { kornConstant } from "./korn.js";
