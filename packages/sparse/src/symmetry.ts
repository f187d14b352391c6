import { checkFinite } from "./checks.js";
import { addArrays, type CsrArrays, type SparsePattern, transposeArrays } from "./csr-arrays.js";

/** Assembly may round A[i][j] and A[j][i] differently, by this share of √|A[i][i] A[j][j]| or of themselves. */
const roundingShare = 1e-13;

function hasSymmetricPattern({ rows, rowStarts, columnIndices }: SparsePattern): boolean {
  // Going down the rows meets the mirror images of each row's entries in ascending order.
  const next = rowStarts.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    for (let k = next[i], end = rowStarts[i + 1]; k < end; k++) {
      const j = columnIndices[k];
      if (j < i || next[j] === rowStarts[j + 1] || columnIndices[next[j]++] !== i) return false;
    }
  }
  return true;
}

/** The pattern of A + Aᵀ: the graph of the matrix. */
export function symmetricPattern(pattern: SparsePattern): SparsePattern {
  if (hasSymmetricPattern(pattern)) return pattern;
  const { rows, columns, rowStarts, columnIndices } = pattern;
  const zeros = { rows, columns, rowStarts, columnIndices, values: new Float64Array(columnIndices.length) };
  return addArrays(zeros, transposeArrays(zeros), 1);
}

/**
 * A place where a square matrix differs from its transpose by more than rounding, or is not finite, if there is one.
 * An entry that is not stored counts as zero.
 */
export function findAsymmetry(matrix: CsrArrays, diagonal: Float64Array): [row: number, column: number] | undefined {
  const { rows, rowStarts, columnIndices, values } = matrix;
  const roots = diagonal.map((entry) => Math.sqrt(roundingShare * Math.abs(entry)));
  const next = rowStarts.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    const root = roots[i];
    for (let k = next[i], end = rowStarts[i + 1]; k < end; k++) {
      const j = columnIndices[k];
      let mirror = 0;
      if (j >= i) {
        let l = next[j];
        const last = rowStarts[j + 1];
        for (; l < last && columnIndices[l] < i; l++) {
          if (!(Math.abs(values[l]) <= roots[j] * roots[columnIndices[l]])) return [j, columnIndices[l]];
        }
        if (l < last && columnIndices[l] === i) mirror = values[l++];
        next[j] = l;
      }
      const gap = Math.abs(values[k] - mirror);
      if (gap <= root * roots[j]) continue;
      if (!(gap <= roundingShare * Math.min(Math.abs(values[k]), Math.abs(mirror)))) return [i, j];
    }
  }
  return undefined;
}

export function requireSymmetric(matrix: CsrArrays, diagonal: Float64Array, purpose: string): void {
  const place = findAsymmetry(matrix, diagonal);
  if (!place) return;
  checkFinite(matrix);
  throw new RangeError(
    `${purpose} needs a symmetric matrix with both triangles stored, ` +
      `but the entries (${place[0]}, ${place[1]}) and (${place[1]}, ${place[0]}) differ.`,
  );
}
