// For the other Knotwork packages only: any of this may change in any release.
export { dropConstantCoordinates } from "./make-patch.js";
export { flipInterface } from "./match.js";
export { describeSide } from "./sides.js";
