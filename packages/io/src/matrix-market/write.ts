import { encodeLines } from "../text/bytes.js";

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

const chunkBytes = 1 << 20;

/** A chunk of the file, with room beyond `chunkBytes` for one more line. */
class Chunk {
  readonly #bytes = new Uint8Array(chunkBytes + 128);
  #length = 0;

  get full(): boolean {
    return this.#length >= chunkBytes;
  }

  /** A positive integer below 2^31 and a blank. */
  index(value: number): void {
    const bytes = this.#bytes;
    let end = this.#length;
    for (let power = 1; power <= value; power *= 10) end++;
    bytes[end] = 32;
    this.#length = end + 1;
    for (let rest = value; rest > 0; rest = (rest / 10) | 0) bytes[--end] = 48 + (rest % 10);
  }

  /** A number in its shortest exact form and a line end. */
  value(value: number): void {
    const text = `${value}`;
    const bytes = this.#bytes;
    let at = this.#length;
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    bytes[at] = 10;
    this.#length = at + 1;
  }

  take(): Uint8Array {
    const bytes = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return bytes;
  }
}

function header(kind: string, comment: string | undefined, sizes: number[]): Uint8Array {
  const comments = comment ? comment.split(/\r\n|[\p{Cc}\u2028\u2029](?<!\t)/u).map((line) => `% ${line}`) : [];
  return encodeLines([`%%MatrixMarket matrix ${kind}`, ...comments, sizes.join(" ")]);
}

/**
 * A sparse matrix in coordinate form, in chunks of about 1 MiB that are made as they are asked for.
 * The matrix is checked at once, so a bad one is refused before the first byte.
 */
export function writeMatrixMarket(matrix: CompressedRows, options: MatrixMarketOptions = {}): Iterable<Uint8Array> {
  const { rows, columns, rowStarts, columnIndices, values } = matrix;
  const { symmetric = false, comment } = options;
  const above = checkEntries(matrix);
  if (symmetric && rows !== columns) throw new RangeError(`a ${rows} x ${columns} matrix cannot be symmetric`);
  if (symmetric && above > 0) checkSymmetry(matrix);
  const count = rowStarts[rows] - (symmetric ? above : 0);
  const fill = (chunk: Chunk, place: { row: number; entry: number }): void => {
    let { row, entry } = place;
    for (const end = rowStarts[rows]; entry < end && !chunk.full; entry++) {
      while (entry >= rowStarts[row + 1]) row++;
      if (symmetric && columnIndices[entry] > row) continue;
      chunk.index(row + 1);
      chunk.index(columnIndices[entry] + 1);
      chunk.value(values[entry]);
    }
    Object.assign(place, { row, entry });
  };
  return {
    *[Symbol.iterator]() {
      yield header(`coordinate real ${symmetric ? "symmetric" : "general"}`, comment, [rows, columns, count]);
      const chunk = new Chunk();
      for (const place = { row: 0, entry: 0 }; place.entry < rowStarts[rows]; yield chunk.take()) fill(chunk, place);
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
      const chunk = new Chunk();
      for (let i = 0; i < values.length; yield chunk.take())
        while (i < values.length && !chunk.full) chunk.value(values[i++]);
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
