export { SingularMatrixError } from "@knotwork/linalg";
export { cholesky, type SchurComplement, schurComplement } from "./cholesky/cholesky.js";
export type { CsrArrays, SparsePattern } from "./csr-arrays.js";
export { CsrMatrix, type Triplets } from "./csr-matrix.js";
export { type AnalyzeOptions, analyze, type FactorOptions, type SymbolicFactor } from "./direct/analyze.js";
export type { SparseFactorization } from "./direct/factorization.js";
export { SingularUnknownError } from "./direct/singularity.js";
export { type Bandwidth, type TensorDissectionOptions, tensorDissection } from "./ordering/tensor-dissection.js";
