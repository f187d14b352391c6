// For the other Knotwork packages only: any of this may change in any release.
export { checkSquare } from "./compose.js";
export { leastNormSolver } from "./dense/householder.js";
export { bandwidths, checkMatrix, checkSymmetric } from "./dense/matrix.js";
export { hessenberg, type OrthogonalReduction, realSchur } from "./dense/schur.js";
export { tridiagonalEigenvalues } from "./dense/tridiagonal.js";
export { conjugateGradientCycle } from "./krylov/conjugate-gradient.js";
export { gmresCycle } from "./krylov/gmres.js";
export { type InnerProduct, spreadProducts } from "./krylov/products.js";
export { type Cycle, type CycleEnd, solveInCycles } from "./krylov/solve.js";
export { Owner } from "./owner.js";
export { checkLength } from "./vector.js";
