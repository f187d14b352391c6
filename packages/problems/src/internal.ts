// For the other Knotwork packages only: any of this may change in any release.
export { describeInspection } from "./outputs/html-geometry.js";
export { shareAll } from "./ranks/share.js";
export { problemLimits } from "./reading/tree.js";
export { suggestion } from "./suggest.js";
