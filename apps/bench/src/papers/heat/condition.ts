import type { TimePair } from "@knotwork/kronecker";
import { type Matrix, multiplyMatrices, symmetricEigen, transposeMatrix } from "@knotwork/linalg";
import { timeDecomposition } from "@knotwork/space-time/internal";

/** The squares of the singular values, ascending. */
export const squaredSingularValues = (matrix: Matrix): Float64Array =>
  symmetricEigen(multiplyMatrices(transposeMatrix(matrix), matrix)).values;

/** ‖X‖₂ ‖X⁻¹‖₂ for the eigenvectors of length 1. */
export function eigenvectorCondition(pair: TimePair): number {
  const { left, right } = timeDecomposition(pair, "diagonalization");
  const [largest, reciprocal] = [right, multiplyMatrices(left, pair.mass)].map(
    (matrix) => squaredSingularValues(matrix).at(-1) as number,
  );
  return Math.sqrt(largest * reciprocal);
}
