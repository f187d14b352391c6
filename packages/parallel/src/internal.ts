// For the other Knotwork packages only: any of this may change in any release.
export { firstRanks } from "./first-ranks.js";
export { moduleBeside } from "./ranks.js";
