import { encodeLines, encodeText } from "../text/bytes.js";

/** Compressed sparse rows: row i holds the entries `rowStarts[i]` to `rowStarts[i + 1] - 1`. Indices count from 0. */
export interface CompressedRows {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface MatrixMarketOptions {
  /** Write only the lower triangle. The matrix must be symmetric to rounding, or hold nothing above its diagonal. */
  symmetric?: boolean;
  /** May have several lines. */
  comment?: string;
}

const chunkLines = 16384;

/**
 * One line for each value, after its row and column if there are `indices` (two a value, from 1).
 * JSON.stringify gives the shortest exact form three times as fast as converting number by number.
 */
function formatChunk(values: number[], indices?: Int32Array): Uint8Array {
  const json = encodeText(JSON.stringify(values));
  const bytes = new Uint8Array(json.length + (indices ? 22 * values.length : 0));
  let at = 0;
  for (let line = 0, from = 1; line < values.length; line++, from++) {
    if (indices) at = putIndex(bytes, putIndex(bytes, at, indices[2 * line]), indices[2 * line + 1]);
    // A value ends at a comma or at the closing bracket.
    while (json[from] !== 0x2c && json[from] !== 0x5d) bytes[at++] = json[from++];
    bytes[at++] = 10;
  }
  return bytes.subarray(0, at);
}

/** Writes a positive integer and a blank, and returns the position after them. */
function putIndex(bytes: Uint8Array, at: number, value: number): number {
  let end = at;
  for (let power = 1; power <= value; power *= 10) end++;
  bytes[end] = 32;
  for (let rest = value, digit = end - 1; rest > 0; rest = (rest / 10) | 0) bytes[digit--] = 48 + (rest % 10);
  return end + 1;
}

function header(kind: string, comment: string | undefined, sizes: number[]): Uint8Array {
  const comments = comment ? comment.split(/\r\n|[\p{Cc}\u2028\u2029](?<!\t)/u).map((line) => `% ${line}`) : [];
  return encodeLines([`%%MatrixMarket matrix ${kind}`, ...comments, sizes.join(" ")]);
}

/**
 * A sparse matrix in coordinate form, in chunks of about 500 kB that are made as they are asked for.
 * The matrix is checked at once, so a bad one is refused before the first byte.
 */
export function writeMatrixMarket(matrix: CompressedRows, options: MatrixMarketOptions = {}): Iterable<Uint8Array> {
  const { rows, columns, rowStarts, columnIndices, values } = matrix;
  const { symmetric = false, comment } = options;
  const above = checkEntries(matrix);
  if (symmetric && rows !== columns) throw new RangeError(`a ${rows} x ${columns} matrix cannot be symmetric`);
  if (symmetric && above > 0) checkSymmetry(matrix);
  const count = rowStarts[rows] - (symmetric ? above : 0);
  const indices = new Int32Array(2 * chunkLines);
  const nextChunk = (place: { row: number; entry: number }): Uint8Array => {
    let { row, entry } = place;
    const taken: number[] = [];
    for (const end = rowStarts[rows]; entry < end && taken.length < chunkLines; entry++) {
      while (entry >= rowStarts[row + 1]) row++;
      if (symmetric && columnIndices[entry] > row) continue;
      indices[2 * taken.length] = row + 1;
      indices[2 * taken.length + 1] = columnIndices[entry] + 1;
      taken.push(values[entry]);
    }
    Object.assign(place, { row, entry });
    return formatChunk(taken, indices);
  };
  return {
    *[Symbol.iterator]() {
      yield header(`coordinate real ${symmetric ? "symmetric" : "general"}`, comment, [rows, columns, count]);
      const place = { row: 0, entry: 0 };
      while (place.entry < rowStarts[rows]) yield nextChunk(place);
    },
  };
}

/** A vector, or with `columns` a dense matrix stored column by column, in array form and in chunks. */
export function writeMatrixMarketArray(
  values: ArrayLike<number>,
  { columns = 1, comment }: { columns?: number; comment?: string } = {},
): Iterable<Uint8Array> {
  if (!Number.isInteger(columns) || columns < 1 || values.length % columns !== 0) {
    throw new RangeError(`${values.length} values do not fill ${columns} columns`);
  }
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]))
      throw new RangeError(`value ${i + 1} is ${values[i]}; Matrix Market needs finite ones`);
  }
  return {
    *[Symbol.iterator]() {
      yield header("array real general", comment, [values.length / columns, columns]);
      for (let start = 0; start < values.length; start += chunkLines) {
        yield formatChunk(Array.prototype.slice.call(values, start, start + chunkLines));
      }
    },
  };
}

/** Returns the number of entries above the diagonal. */
function checkEntries({ rows, columns, rowStarts, columnIndices, values }: CompressedRows): number {
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0 && size < 2 ** 31)) {
    throw new RangeError(`a matrix cannot be ${rows} x ${columns}`);
  }
  if (rowStarts.length !== rows + 1 || rowStarts[0] !== 0) {
    throw new RangeError(`a matrix of ${rows} rows needs ${rows + 1} row starts, beginning with 0`);
  }
  let above = 0;
  for (let row = 0; row < rows; row++) {
    if (!(rowStarts[row + 1] >= rowStarts[row])) throw new RangeError(`row ${row + 1} ends before it starts`);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columnIndices[entry];
      if (!(column >= 0 && column < columns)) throw new RangeError(`row ${row + 1} has no column ${column + 1}`);
      if (!Number.isFinite(values[entry])) {
        throw new RangeError(`entry (${row + 1}, ${column + 1}) is ${values[entry]}; Matrix Market needs finite ones`);
      }
      if (column > row) above++;
    }
  }
  return above;
}

/** Compares A x with Aᵀ x for an irregular x, which needs neither the transpose nor sorted rows. */
function checkSymmetry({ rows, rowStarts, columnIndices, values }: CompressedRows): void {
  const x = Float64Array.from({ length: rows }, (_, i) => 2 + Math.sin(i * (i + 1)));
  const difference = new Float64Array(rows);
  const size = new Float64Array(rows);
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columnIndices[entry];
      difference[row] += values[entry] * x[column];
      difference[column] -= values[entry] * x[row];
      size[row] += Math.abs(values[entry]);
    }
    largest = Math.max(largest, size[row]);
  }
  const row = difference.findIndex((value, i) => Math.abs(value) > 1e-11 * size[i] + 1e-14 * largest);
  if (row >= 0) throw new RangeError(`the matrix is not symmetric: row ${row + 1} differs from column ${row + 1}`);
}
