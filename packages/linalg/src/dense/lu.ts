import { checkSquare } from "../compose.js";
import { axpyRange, dotRange, powerOfTwoNear } from "../vector.js";
import { type Factorization, factorization, pivotThreshold, SingularMatrixError } from "./factorization.js";
import { bandwidths, checkMatrix, forEachEntry, type Matrix } from "./matrix.js";

/**
 * Gaussian elimination with equilibrated rows and partial pivoting, for a dense or banded matrix. With l and u
 * diagonals below and above, found from the entries, it takes at most 2 n l (l + u) operations.
 * @throws SingularMatrixError if a pivot vanishes to working precision.
 */
export function lu(matrix: Matrix, what = "lu: the matrix"): Factorization {
  checkMatrix(what, matrix);
  checkSquare(what, matrix);
  const n = matrix.rows;
  const { lower, upper } = bandwidths(matrix);
  // Exchanges widen U to `reach` diagonals. Entry (r, c) is a[at(r) + c]; multipliers stay where they arose.
  const reach = lower + upper;
  const width = Math.min(n, lower + reach + 1);
  const at = (r: number) => r * width - (width < n ? r - lower : 0);
  const a = new Float64Array(n * width);
  const rowScale = new Float64Array(n);
  forEachEntry(matrix, (r, _, value) => {
    rowScale[r] = Math.max(rowScale[r], Math.abs(value));
  });
  for (let r = 0; r < n; r++) rowScale[r] = 1 / powerOfTwoNear(rowScale[r]);
  forEachEntry(matrix, (r, c, value) => {
    a[at(r) + c] = value * rowScale[r];
  });

  const pivots = new Int32Array(n);
  const lastRow = (k: number) => Math.min(n - 1, k + lower);
  const rightOf = (k: number) => Math.min(n - 1 - k, reach);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let r = k + 1; r <= lastRow(k); r++) if (Math.abs(a[at(r) + k]) > Math.abs(a[at(best) + k])) best = r;
    let above = 0;
    for (let r = Math.max(0, k - reach); r < k; r++) above = Math.max(above, Math.abs(a[at(r) + k]));
    if (!(Math.abs(a[at(best) + k]) > pivotThreshold(n) * above)) {
      throw new SingularMatrixError(`${what} is singular: column ${k} is zero or depends on the columns before it`);
    }
    pivots[k] = best;
    const diagonal = at(k) + k;
    if (best !== k) for (let j = 0; j <= rightOf(k); j++) exchange(a, diagonal + j, at(best) + k + j);
    for (let r = k + 1; r <= lastRow(k); r++) {
      const entry = at(r) + k;
      a[entry] /= a[diagonal];
      if (a[entry] !== 0) axpyRange(-a[entry], a, diagonal + 1, a, entry + 1, rightOf(k));
    }
  }

  const solve = (x: Float64Array) => {
    for (let k = 0; k < n; k++) x[k] *= rowScale[k];
    for (let k = 0; k < n; k++) {
      exchange(x, k, pivots[k]);
      for (let r = lastRow(k); r > k; r--) x[r] -= a[at(r) + k] * x[k];
    }
    for (let k = n - 1; k >= 0; k--) x[k] = (x[k] - dotRange(a, at(k) + k + 1, x, k + 1, rightOf(k))) / a[at(k) + k];
  };
  const solveTranspose = (x: Float64Array) => {
    for (let k = 0; k < n; k++) {
      x[k] /= a[at(k) + k];
      axpyRange(-x[k], a, at(k) + k + 1, x, k + 1, rightOf(k));
    }
    for (let k = n - 1; k >= 0; k--) {
      for (let r = lastRow(k); r > k; r--) x[k] -= a[at(r) + k] * x[r];
      exchange(x, k, pivots[k]);
    }
    for (let k = 0; k < n; k++) x[k] *= rowScale[k];
  };
  return factorization(n, solve, solveTranspose);
}

function exchange(x: Float64Array, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}
