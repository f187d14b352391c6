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
  /** The weights of a table, on average; pass it to the kernel, which counts its cost from it. */
  readonly entries: number;
  /** The doubles from one table to the next. */
  readonly stride: number;
}

/** Doubles in a block's header, and in an entry: two weights and a source row. */
export const headerSize = 2;
export const entrySize = 3;

/** Writes one term's entries for the rows `row` and `other`, which may be the same, from `at` on. Returns where they end. */
function packTerm(
  data: Float64Array,
  integers: Int32Array,
  start: number,
  { matrix: { width, first, values }, sourceRow }: RowSum["terms"][number],
  row: number,
  other: number,
): number {
  const low = Math.min(first[row], first[other]);
  const high = Math.max(first[row], first[other]);
  let at = start;
  for (let column = low; column < high + width; column++) {
    if (column === low + width && column < high) column = high;
    const k = column - first[row];
    const l = column - first[other];
    data[at] = k >= 0 && k < width ? values[row * width + k] : 0;
    data[at + 1] = l >= 0 && l < width ? values[other * width + l] : 0;
    if (data[at] === 0 && data[at + 1] === 0) continue;
    integers[2 * at + 4] = sourceRow ? sourceRow(column) : column;
    if (integers[2 * at + 4] >= 0) at += entrySize;
  }
  // What was left out must not be taken for a header.
  data[at] = data[at + 1] = data[at + 2] = 0;
  return at;
}

/**
 * Packs sums of rows into blocks of two neighbouring target rows, which then share their loads. Zero weights are left out.
 * A block's header holds three integers: its number of entries, its target row, and its height (1 or 2; 0 ends the table).
 * @param tables - Cuts each sum's rows into so many equal runs, and packs a table of the first runs, one of the second, and so on.
 */
export function packRows(sums: readonly RowSum[], tables = 1): RowTable {
  const rowsOf = ({ terms, from = 0, to = terms[0].matrix.rows }: RowSum): number => (to - from) / tables;
  const stride = sums.reduce(
    (total, sum) =>
      total + rowsOf(sum) * sum.terms.reduce((size, { matrix }) => size + entrySize * matrix.width, headerSize),
    entrySize,
  );
  const data = new Float64Array(tables * stride);
  const integers = new Int32Array(data.buffer);
  let at = 0;
  let entries = 0;
  /** Returns the block's height. */
  const packBlock = ({ terms, targetRow }: RowSum, row: number, end: number): number => {
    const target = targetRow ? targetRow(row) : row;
    const height = row + 1 < end && (!targetRow || targetRow(row + 1) === target + 1) ? 2 : 1;
    const header = at;
    at += headerSize;
    for (let k = 0; k < terms.length; k++) at = packTerm(data, integers, at, terms[k], row, row + height - 1);
    const count = (at - header - headerSize) / entrySize;
    integers[2 * header] = count;
    integers[2 * header + 1] = target;
    integers[2 * header + 2] = height;
    entries += count * height;
    return height;
  };
  for (let table = 0; table < tables; table++) {
    at = table * stride;
    sums.forEach((sum) => {
      const end = (sum.from ?? 0) + (table + 1) * rowsOf(sum);
      for (let row = end - rowsOf(sum); row < end; ) row += packBlock(sum, row, end);
    });
  }
  return { data: data.subarray(0, at + headerSize), entries: Math.ceil(entries / tables), stride };
}
