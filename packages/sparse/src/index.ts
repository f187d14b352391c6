export type { CsrArrays, SparsePattern } from "./csr-arrays.js";
export { CsrMatrix, type Triplets } from "./csr-matrix.js";
