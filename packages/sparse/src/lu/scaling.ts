import type { CsrArrays } from "../csr-arrays.js";
import { singularError } from "../direct/singularity.js";

/** `matrix` = diag(rowScales) A diag(columnScales). The scales are powers of two, so nothing is rounded. */
export interface ScaledMatrix {
  readonly matrix: CsrArrays;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
}

const passLimit = 50;

/** Scales each row to an absolute sum of 1, given the column scales, and returns the sums of the unscaled columns. */
function balanceRows(matrix: CsrArrays, rowScales: Float64Array, columnScales: Float64Array): Float64Array {
  const { rows, rowStarts, columnIndices, values } = matrix;
  const sums = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const end = rowStarts[i + 1];
    let sum = 0;
    for (let k = rowStarts[i]; k < end; k++) sum += Math.abs(values[k]) * columnScales[columnIndices[k]];
    const scale = sum > 0 ? 1 / sum : 1;
    rowScales[i] = scale;
    for (let k = rowStarts[i]; k < end; k++) sums[columnIndices[k]] += Math.abs(values[k]) * scale;
  }
  return sums;
}

/**
 * Brings the absolute sums of all rows and columns near 1 (Sinkhorn and Knopp). Unlike equal largest entries, this fixes
 * the weight of the blocks of a saddle-point matrix. Starting from the diagonal makes it independent of their units.
 */
export function equilibrate(matrix: CsrArrays, diagonal: Float64Array): ScaledMatrix {
  const { rows, columns, rowStarts, columnIndices, values } = matrix;
  const rowScales = new Float64Array(rows);
  const columnScales = diagonal.map((entry) => (entry === 0 ? 0 : 1 / Math.sqrt(Math.abs(entry))));
  for (let pass = 0, balanced = false; pass < passLimit && !balanced; pass++) {
    const sums = balanceRows(matrix, rowScales, columnScales);
    balanced = true;
    for (let j = 0; j < rows; j++) {
      if (!(sums[j] > 0 && sums[j] < Number.POSITIVE_INFINITY)) throw singularError(j);
      balanced &&= Math.abs(sums[j] * columnScales[j] - 1) < 0.25;
      columnScales[j] = 1 / sums[j];
    }
  }
  for (const scales of [rowScales, columnScales]) {
    for (let i = 0; i < rows; i++) scales[i] = 2 ** Math.round(Math.log2(scales[i]));
  }
  const scaled = new Float64Array(values.length);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      scaled[k] = values[k] * rowScales[i] * columnScales[columnIndices[k]];
    }
  }
  return { matrix: { rows, columns, rowStarts, columnIndices, values: scaled }, rowScales, columnScales };
}
