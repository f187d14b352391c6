import { axpyRange, dotRange } from "../vector.js";
import { type Factorization, factorization, pivotThreshold, SingularMatrixError } from "./factorization.js";
import { checkSymmetric, forEachEntry, type Matrix, type RowBandMatrix } from "./matrix.js";

export interface CholeskyFactorization extends Factorization {
  /** L in A = L Lᵀ. Its width is the half-bandwidth plus one, and first[r] = max(0, r − half-bandwidth). */
  readonly lower: RowBandMatrix;
}

/**
 * A = L Lᵀ for a symmetric positive definite matrix, dense or banded. The half-bandwidth b is found from the entries;
 * factoring takes n b² operations and a solve 4 n b.
 * @throws SingularMatrixError if A is indefinite or singular to working precision.
 */
export function cholesky(matrix: Matrix, what = "cholesky: the matrix"): CholeskyFactorization {
  checkSymmetric(what, matrix);
  const n = matrix.rows;
  let width = 1;
  forEachEntry(matrix, (r, c) => {
    width = Math.max(width, r - c + 1);
  });
  const first = new Int32Array(n).map((_, r) => Math.max(0, r - width + 1));
  const values = new Float64Array(n * width);
  forEachEntry(matrix, (r, c, value) => {
    if (c <= r) values[r * width + c - first[r]] = value;
  });
  const threshold = pivotThreshold(n);
  for (let r = 0; r < n; r++) {
    const start = first[r];
    const row = r * width - start;
    for (let c = start; c < r; c++) {
      const other = c * width - first[c];
      const sum = dotRange(values, row + start, values, other + start, c - start);
      values[row + c] = (values[row + c] - sum) / values[other + c];
    }
    const pivot = values[row + r] - dotRange(values, row + start, values, row + start, r - start);
    if (!(pivot > threshold * Math.abs(values[row + r]))) {
      throw new SingularMatrixError(`${what} is not positive definite: it is singular or indefinite at row ${r}`);
    }
    values[row + r] = Math.sqrt(pivot);
  }
  const solve = (x: Float64Array) => {
    for (let r = 0; r < n; r++) {
      const count = r - first[r];
      x[r] = (x[r] - dotRange(values, r * width, x, first[r], count)) / values[r * width + count];
    }
    for (let r = n - 1; r >= 0; r--) {
      const count = r - first[r];
      x[r] /= values[r * width + count];
      axpyRange(-x[r], values, r * width, x, first[r], count);
    }
  };
  return { ...factorization(n, solve, solve), lower: { rows: n, columns: n, width, first, values } };
}
