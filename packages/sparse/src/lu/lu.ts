import { axpy } from "@knotwork/linalg";
import { checkFinite, checkSquare } from "../checks.js";
import { type CsrArrays, transposeArrays } from "../csr-arrays.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { type FactorOptions, symbolicFor } from "../direct/analyze.js";
import { type SparseFactorization, sparseFactorization } from "../direct/factorization.js";
import { requireRegular } from "../direct/singularity.js";
import { factorFronts } from "./multifrontal.js";
import { equilibrate } from "./scaling.js";

const refinementLimit = 6;
const goodError = 32 * Number.EPSILON;
const badError = 1e-7;

/**
 * Overwrites `r` with b − A x and returns the backward error max |r[i]| / (|A| |x| + |b|)[i]. Rows in which the solution
 * is tiny are measured against a millionth of its largest entry.
 */
function backwardError(matrix: CsrArrays, b: Float64Array, x: Float64Array, r: Float64Array): number {
  const { rows, rowStarts, columnIndices, values } = matrix;
  let floor = 1e-290;
  for (let i = 0; i < rows; i++) floor = Math.max(floor, 1e-6 * Math.abs(x[i]));
  let error = 0;
  for (let i = 0; i < rows; i++) {
    let sum = b[i];
    let size = floor + Math.abs(sum);
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const term = values[k] * x[columnIndices[k]];
      sum -= term;
      size += Math.abs(term);
    }
    r[i] = sum;
    error = Math.max(error, Math.abs(sum) / size);
  }
  return error;
}

/** Solves, and corrects the solution with its residual for as long as that helps. */
function refine(matrix: CsrArrays, solve: (x: Float64Array) => void, b: Float64Array): Float64Array {
  const [x, r] = [b.slice(), new Float64Array(b.length)];
  solve(x);
  let error = backwardError(matrix, b, x, r);
  for (let step = 0, before = Number.POSITIVE_INFINITY; step < refinementLimit; step++) {
    if (!(error > goodError && error < before / 2)) break;
    solve(r);
    axpy(1, r, x);
    [before, error] = [error, backwardError(matrix, b, x, r)];
  }
  if (error > badError) {
    throw new RangeError(`The LU solve is unstable: it leaves a relative residual of ${error.toPrecision(2)}.`);
  }
  return x;
}

/**
 * Factors any regular matrix, with scaling and threshold pivoting. Each solve is refined iteratively.
 * @throws SingularMatrixError if the matrix is singular to working precision.
 */
export function lu(original: CsrMatrix, options: FactorOptions = {}): SparseFactorization {
  checkSquare(original, "LU");
  checkFinite(original);
  const size = original.rows;
  const symbolic = symbolicFor(original, options);
  const { matrix, rowScales, columnScales } = equilibrate(original, original.diagonal());
  const transpose = transposeArrays(matrix);
  const store = factorFronts(matrix, transpose, symbolic.supernodes, options.workspaceBytes);
  const [solve, solveTranspose] = [false, true].map((transposed) => (x: Float64Array) => store.solve(x, transposed));
  try {
    requireRegular(matrix, size, { solve, solveTranspose });
  } catch (error) {
    store.dispose();
    throw error;
  }
  return sparseFactorization({
    method: "lu",
    symbolic,
    dispose: () => store.dispose(),
    solve(rightHandSides, solutions, count, transposed) {
      const [before, after] = transposed ? [columnScales, rowScales] : [rowScales, columnScales];
      const b = new Float64Array(size);
      for (let start = 0; start < count * size; start += size) {
        for (let i = 0; i < size; i++) b[i] = before[i] * rightHandSides[start + i];
        const x = transposed ? refine(transpose, solveTranspose, b) : refine(matrix, solve, b);
        for (let i = 0; i < size; i++) solutions[start + i] = after[i] * x[i];
      }
    },
  });
}
