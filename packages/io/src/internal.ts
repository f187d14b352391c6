// For the other Knotwork packages only: any of this may change in any release.
export { readLimits } from "./limits.js";
export { decodeText } from "./text/decode.js";
