export { type FastDiagonalizationOptions, fastDiagonalization } from "./fast-diagonalization.js";
export { type FitOptions, fitSeparable, type SeparableFit } from "./fit-separable.js";
export { kroneckerMassInverse, type MassInverseOptions } from "./mass-inverse.js";
export { type DirectionPair, kroneckerProduct, kroneckerSum } from "./product.js";
export type { TimePair } from "./time/arrowhead.js";
export { type ExtendedDiagonalizationOptions, extendedDiagonalization } from "./time/extended-diagonalization.js";
