/**
 * A matrix whose rows each hold one run of `width` entries: entry (r, first[r] + k) is values[r * width + k].
 * Always first[r] + width <= columns.
 */
export interface RowBandMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly first: Int32Array;
  readonly values: Float64Array;
}

/** A matrix of zeros. */
export function createRowBand(rows: number, columns: number, width: number): RowBandMatrix {
  return { rows, columns, width, first: new Int32Array(rows), values: new Float64Array(rows * width) };
}

/** All entries, row after row. */
export function rowBandToDense({ rows, columns, width, first, values }: RowBandMatrix): Float64Array {
  const dense = new Float64Array(rows * columns);
  for (let r = 0; r < rows; r++) dense.set(values.subarray(r * width, (r + 1) * width), r * columns + first[r]);
  return dense;
}

/** The transpose, as wide as the longest run of non-zeros in a column. */
export function transposeRowBand({ rows, columns, width, first, values }: RowBandMatrix): RowBandMatrix {
  const low = new Int32Array(columns).fill(rows);
  let longest = Math.min(1, rows);
  for (let r = 0; r < rows; r++) {
    for (let k = 0; k < width; k++) {
      if (values[r * width + k] === 0) continue;
      const c = first[r] + k;
      low[c] = Math.min(low[c], r);
      longest = Math.max(longest, r - low[c] + 1);
    }
  }
  const result = createRowBand(columns, rows, longest);
  for (let c = 0; c < columns; c++) {
    result.first[c] = low[c] < rows ? Math.min(low[c], rows - longest) : c > 0 ? result.first[c - 1] : 0;
  }
  for (let r = 0; r < rows; r++) {
    for (let k = 0; k < width; k++) {
      const c = first[r] + k;
      if (values[r * width + k] !== 0) result.values[c * longest + r - result.first[c]] = values[r * width + k];
    }
  }
  return result;
}
