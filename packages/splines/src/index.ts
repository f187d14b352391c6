export { MAX_DEGREE, SplineBasis, type UniformOptions } from "./basis.js";
export { collocate, evaluateBasis } from "./evaluate.js";
export { collocateRational, evaluateRationalBasis, evaluateRationalOnGrid } from "./rational.js";
export { elevateDegree, innerContinuities, insertKnots, mirror, rescale, snapKnots, subdivide } from "./refine.js";
export { createRowBand, type RowBandMatrix, rowBandToDense, transposeRowBand } from "./row-band.js";
export { applyAlong, applyTensor, evaluateOnGrid, tensorSize } from "./tensor.js";
export { type BasisChange, clamp, isNested, restrict, transferMatrix } from "./transfer.js";
