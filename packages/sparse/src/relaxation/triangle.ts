import { rowProduct } from "../csr-arrays.js";

/**
 * A triangular matrix. Off the diagonal, row i has the entries `starts[i]` … `ends[i] − 1` of the two arrays, which may
 * belong to a whole matrix.
 */
export interface Triangle {
  readonly isUpper: boolean;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
  readonly inverseDiagonal: Float64Array;
}

/** x = T⁻¹ x, or T⁻ᵀ x. */
export function solveTriangle(triangle: Triangle, x: Float64Array, transposed: boolean): void {
  const { isUpper, starts, ends, columnIndices, values, inverseDiagonal } = triangle;
  const step = isUpper === transposed ? 1 : -1;
  for (let count = x.length, i = step > 0 ? 0 : count - 1; count > 0; count--, i += step) {
    if (transposed) {
      const value = x[i] * inverseDiagonal[i];
      x[i] = value;
      for (let k = starts[i], end = ends[i]; k < end; k++) x[columnIndices[k]] -= values[k] * value;
    } else x[i] = (x[i] - rowProduct(columnIndices, values, starts[i], ends[i], x)) * inverseDiagonal[i];
  }
}

/** A relaxation or an incomplete factorization met a pivot that it cannot use. The matrix may well be regular. */
export class BreakdownError extends RangeError {
  override readonly name = "BreakdownError";
  /** Counted from 0. */
  readonly row: number;

  constructor(method: string, row: number, pivot: number, advice: string) {
    super(`${method} broke down: the pivot of row ${row} is ${pivot}. ${advice}`);
    this.row = row;
  }
}
