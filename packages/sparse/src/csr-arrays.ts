// Operations on the bare arrays of compressed rows. `CsrMatrix` checks the input and wraps the results.
import { requireMemory } from "@knotwork/kernels";

/** Row i has its entries in the columns `columnIndices[rowStarts[i] … rowStarts[i + 1] − 1]`, ascending. */
export interface SparsePattern {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
}

export interface CsrArrays extends SparsePattern {
  readonly values: Float64Array;
}

/** Turns counts, stored one place to the right, into starts. Returns their sum. */
export function accumulate(starts: Int32Array): number {
  let total = 0;
  for (let i = 1; i < starts.length; i++) {
    total += starts[i];
    starts[i] = total;
  }
  return total;
}

/** Arrays for a matrix whose row i has `counts[i + 1]` entries. `counts` becomes its `rowStarts`. */
export function allocateRows(counts: Int32Array, columns: number): CsrArrays {
  const entries = accumulate(counts);
  if (entries >= 2 ** 31) throw new RangeError(`A sparse matrix holds fewer than 2³¹ entries, not ${entries}.`);
  requireMemory(12 * entries, `A sparse matrix of ${entries} entries`);
  const [columnIndices, values] = [new Int32Array(entries), new Float64Array(entries)];
  return { rows: counts.length - 1, columns, rowStarts: counts, columnIndices, values };
}

/** Also sorts: the rows of `a` may list their columns in any order, and equal columns keep their order. */
export function transposeArrays({ rows, columns, rowStarts, columnIndices, values }: CsrArrays): CsrArrays {
  const counts = new Int32Array(columns + 1);
  for (let k = 0, end = rowStarts[rows]; k < end; k++) counts[columnIndices[k] + 1]++;
  const result = allocateRows(counts, rows);
  const next = counts.slice(0, columns);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const target = next[columnIndices[k]]++;
      result.columnIndices[target] = i;
      result.values[target] = values[k];
    }
  }
  return result;
}

/** Sums the entries of a sorted row that share a column. Overwrites its input. */
export function sumDuplicates({ rows, columns, rowStarts, columnIndices, values }: CsrArrays): CsrArrays {
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStarts[i + 1]; k < end; k++) {
      if (count > rowStarts[i] && columnIndices[count - 1] === columnIndices[k]) values[count - 1] += values[k];
      else {
        columnIndices[count] = columnIndices[k];
        values[count++] = values[k];
      }
    }
    rowStarts[i + 1] = count;
  }
  return { rows, columns, rowStarts, columnIndices: columnIndices.slice(0, count), values: values.slice(0, count) };
}

/** A B, a row at a time (Gustavson, "Two fast algorithms for sparse matrices"). */
export function multiplyArrays(a: CsrArrays, b: CsrArrays): CsrArrays {
  const { rowStarts, columnIndices, values } = b;
  const counts = new Int32Array(a.rows + 1);
  const seenIn = new Int32Array(b.columns).fill(-1);
  for (let i = 0; i < a.rows; i++) {
    let count = 0;
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const j = a.columnIndices[k];
      for (let l = rowStarts[j], end = rowStarts[j + 1]; l < end; l++) {
        const column = columnIndices[l];
        if (seenIn[column] !== i) count++;
        seenIn[column] = i;
      }
    }
    counts[i + 1] = count;
  }
  const product = allocateRows(counts, b.columns);
  const sums = new Float64Array(b.columns);
  seenIn.fill(-1);
  for (let i = 0; i < a.rows; i++) {
    const found = product.columnIndices.subarray(counts[i], counts[i + 1]);
    let count = 0;
    for (let k = a.rowStarts[i]; k < a.rowStarts[i + 1]; k++) {
      const j = a.columnIndices[k];
      const factor = a.values[k];
      for (let l = rowStarts[j], end = rowStarts[j + 1]; l < end; l++) {
        const column = columnIndices[l];
        if (seenIn[column] !== i) found[count++] = column;
        seenIn[column] = i;
        sums[column] += factor * values[l];
      }
    }
    found.sort();
    for (let k = 0; k < count; k++) {
      product.values[counts[i] + k] = sums[found[k]];
      sums[found[k]] = 0;
    }
  }
  return product;
}

/** A + factor · B on the union of the patterns. */
export function addArrays(a: CsrArrays, b: CsrArrays, factor: number): CsrArrays {
  const counts = new Int32Array(a.rows + 1);
  const mergeRow = (i: number, sum?: CsrArrays): number => {
    let [k, l, count] = [a.rowStarts[i], b.rowStarts[i], 0];
    for (const aEnd = a.rowStarts[i + 1], bEnd = b.rowStarts[i + 1]; k < aEnd || l < bEnd; count++) {
      const inA = k < aEnd ? a.columnIndices[k] : a.columns;
      const inB = l < bEnd ? b.columnIndices[l] : a.columns;
      const value = (inA <= inB ? a.values[k++] : 0) + (inB <= inA ? factor * b.values[l++] : 0);
      if (!sum) continue;
      sum.columnIndices[counts[i] + count] = Math.min(inA, inB);
      sum.values[counts[i] + count] = value;
    }
    return count;
  };
  for (let i = 0; i < a.rows; i++) counts[i + 1] = mergeRow(i);
  const sum = allocateRows(counts, a.columns);
  for (let i = 0; i < a.rows; i++) mergeRow(i, sum);
  return sum;
}

/** The listed rows, with column j renamed `newColumn[j]` or, where that is −1, left out. Rows are not sorted anew. */
export function selectArrays(a: CsrArrays, rows: ArrayLike<number>, newColumn: Int32Array, columns: number): CsrArrays {
  const { rowStarts, columnIndices, values } = a;
  const counts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    for (let k = rowStarts[rows[i]], end = rowStarts[rows[i] + 1]; k < end; k++) {
      if (newColumn[columnIndices[k]] >= 0) counts[i + 1]++;
    }
  }
  const part = allocateRows(counts, columns);
  for (let i = 0, count = 0; i < rows.length; i++) {
    for (let k = rowStarts[rows[i]], end = rowStarts[rows[i] + 1]; k < end; k++) {
      const column = newColumn[columnIndices[k]];
      if (column < 0) continue;
      part.columnIndices[count] = column;
      part.values[count++] = values[k];
    }
  }
  return part;
}

/** Where in `columnIndices` the first entry of the row with a column ≥ `column` lies; the row's end if there is none. */
export function findColumn({ rowStarts, columnIndices }: SparsePattern, row: number, column: number): number {
  let low = rowStarts[row];
  for (let high = rowStarts[row + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (columnIndices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Σ values[k] x[columnIndices[k]] for k from `from` to `to − 1`. */
export function rowProduct(
  columnIndices: Int32Array,
  values: Float64Array,
  from: number,
  to: number,
  x: Float64Array,
): number {
  let even = 0;
  let odd = 0;
  let k = from;
  for (; k < to - 1; k += 2) {
    even += values[k] * x[columnIndices[k]];
    odd += values[k + 1] * x[columnIndices[k + 1]];
  }
  return k < to ? even + odd + values[k] * x[columnIndices[k]] : even + odd;
}
