/** A matrix whose row r is non-zero only in `width` columns from `first[r]`: entry (r, first[r] + k) is values[r · width + k]. */
export interface RowBand {
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly first: Int32Array;
  readonly values: Float64Array;
}

/**
 * Target row `targetRow(r)` = Σ over terms and columns c of matrix[r][c] · source row `sourceRow(c)`.
 * Both maps default to the identity; a negative source row leaves the column out.
 */
export interface RowSum {
  readonly terms: readonly { readonly matrix: RowBand; readonly sourceRow?: (column: number) => number }[];
  /** The rows r to compute, from ≤ r < to; by default all. */
  readonly from?: number;
  readonly to?: number;
  readonly targetRow?: (row: number) => number;
}

/** A sparse matrix in the order in which `combineRows` reads it. Put `data` into a workspace with `constant`. */
export interface RowTable {
  readonly data: Float64Array;
  /** Stored weights; pass it to the kernel, which counts its cost from it. */
  readonly entries: number;
}

/** Doubles in a block's header, and in an entry: two weights and a source row. */
export const headerSize = 2;
export const entrySize = 3;

function weightOf({ width, first, values }: RowBand, row: number, column: number): number {
  const k = column - first[row];
  return k >= 0 && k < width ? values[row * width + k] : 0;
}

/**
 * Packs sums of rows into blocks of two neighbouring target rows, which then share their loads. Zero weights are left out.
 * A block's header holds three integers: its number of entries, its target row, and its height (1 or 2; 0 ends the table).
 */
export function packRows(sums: readonly RowSum[]): RowTable {
  let capacity = headerSize;
  for (const { terms, from = 0, to = terms[0].matrix.rows } of sums) {
    capacity += (to - from) * terms.reduce((size, { matrix }) => size + entrySize * matrix.width, headerSize);
  }
  const data = new Float64Array(capacity);
  const integers = new Int32Array(data.buffer);
  let [at, entries] = [0, 0];
  for (const { terms, from = 0, to = terms[0].matrix.rows, targetRow } of sums) {
    for (let row = from, height = 1; row < to; row += height) {
      const target = targetRow ? targetRow(row) : row;
      height = row + 1 < to && (!targetRow || targetRow(row + 1) === target + 1) ? 2 : 1;
      const header = at;
      at += headerSize;
      for (const { matrix, sourceRow } of terms) {
        const other = row + height - 1;
        const low = Math.min(matrix.first[row], matrix.first[other]);
        const high = Math.max(matrix.first[row], matrix.first[other]);
        for (let column = low; column < high + matrix.width; column++) {
          if (column === low + matrix.width) column = Math.max(column, high);
          const upper = weightOf(matrix, row, column);
          const lower = weightOf(matrix, other, column);
          const source = sourceRow ? sourceRow(column) : column;
          if ((upper === 0 && lower === 0) || source < 0) continue;
          data[at] = upper;
          data[at + 1] = lower;
          integers[2 * at + 4] = source;
          at += entrySize;
        }
      }
      const count = (at - header - headerSize) / entrySize;
      integers[2 * header] = count;
      integers[2 * header + 1] = target;
      integers[2 * header + 2] = height;
      entries += count * height;
    }
  }
  return { data: data.subarray(0, at + headerSize), entries };
}
