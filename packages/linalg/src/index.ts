export {
  applyOperator,
  blockDiagonalOperator,
  diagonalOperator,
  identityOperator,
  operatorFromFunction,
  productOperator,
  scaledOperator,
  sumOperator,
  transposedOperator,
} from "./compose.js";
export { type CholeskyFactorization, cholesky } from "./dense/cholesky.js";
export { type EigenDecomposition, generalizedEigen, symmetricEigen } from "./dense/eigen.js";
export { type Factorization, SingularMatrixError } from "./dense/factorization.js";
export { lu } from "./dense/lu.js";
export {
  type DenseMatrix,
  denseMatrix,
  forEachEntry,
  type Matrix,
  matrixDiagonal,
  matrixEntry,
  matrixOperator,
  multiplyMatrices,
  type RowBandMatrix,
  toDense,
  toRowBand,
  transposeMatrix,
} from "./dense/matrix.js";
export { bicgstab } from "./krylov/bicgstab.js";
export { conjugateGradient } from "./krylov/conjugate-gradient.js";
export { type GmresOptions, gmres } from "./krylov/gmres.js";
export { estimateSpectrum, type Spectrum, type SpectrumOptions } from "./krylov/lanczos.js";
export { minres } from "./krylov/minres.js";
export type { SolveOptions, SolveResult, SolveStatus } from "./krylov/solve.js";
export { type EigenOptions, type EigenResult, lowestEigenpairs } from "./lobpcg/lowest-eigenpairs.js";
export type { LinearOperator } from "./operator.js";
export { additiveSchwarz, type SchwarzOptions, type SchwarzPart } from "./schwarz.js";
export { axpy, dot, norm, randomVector, scaleVector } from "./vector.js";
