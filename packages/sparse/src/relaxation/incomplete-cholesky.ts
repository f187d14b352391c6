import { checkNonNegative, checkSquare } from "../checks.js";
import { findColumn, rowProduct } from "../csr-arrays.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { requireSymmetric } from "../symmetry.js";
import { GrowingTriangle, type IncompleteFactorization, incompleteFactorization } from "./incomplete-factors.js";
import { BreakdownError } from "./triangle.js";

export interface IncompleteCholeskyOptions {
  /** Factors A + shift · diag(A), which for a large enough shift cannot break down. Default 0. */
  readonly shift?: number;
}

/**
 * IC(0): L has the pattern of the lower triangle, and L Lᵀ equals A on the pattern of A.
 * @throws BreakdownError at a pivot that is not positive, which can happen for a positive definite matrix too.
 */
export function incompleteCholesky(
  matrix: CsrMatrix,
  { shift = 0 }: IncompleteCholeskyOptions = {},
): IncompleteFactorization {
  checkSquare(matrix, "IC(0)");
  checkNonNegative(shift, "The shift");
  const diagonal = matrix.diagonal();
  requireSymmetric(matrix, diagonal, "IC(0)");
  const { rows, rowStarts, columnIndices, values } = matrix;
  const lower = new GrowingTriangle(false, rows, values.length / 2);
  const row = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const [start, end] = [rowStarts[i], findColumn(matrix, i, i)];
    let pivot = (1 + shift) * diagonal[i];
    for (let k = start; k < end; k++) {
      const j = columnIndices[k];
      const known = rowProduct(lower.columnIndices, lower.values, lower.starts[j], lower.ends[j], row);
      row[j] = (values[k] - known) * lower.inverseDiagonal[j];
      pivot -= row[j] * row[j];
    }
    if (!(pivot > 4 * Number.EPSILON * Math.abs(diagonal[i]))) {
      throw new BreakdownError("IC(0)", i, pivot, "If the matrix is positive definite, a shift such as 0.01 helps.");
    }
    lower.append(i, columnIndices.subarray(start, end), end - start, row);
    lower.inverseDiagonal[i] = 1 / Math.sqrt(pivot);
    for (let k = start; k < end; k++) row[columnIndices[k]] = 0;
  }
  return incompleteFactorization(lower);
}
