import { readLimits } from "../limits.js";
import { openSource } from "../text/open.js";
import { Tokens } from "../text/tokens.js";
import type { CompressedRows } from "./write.js";

/** Both triangles of a symmetric matrix are filled in, and each row is sorted by column. */
export interface MatrixMarketMatrix extends CompressedRows {
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

interface Banner {
  dense: boolean;
  pattern: boolean;
  /** The factor from an entry to its mirror image; 0 if all entries are listed. */
  mirror: number;
}

/**
 * Reads a real, integer or pattern matrix, packed with gzip or not. Repeated entries are summed. A general matrix in
 * array form keeps its zeros, so the `values` of a single column are the vector itself.
 */
export function readMatrixMarket(data: Uint8Array | string, { name }: { name: string }): MatrixMarketMatrix {
  const source = openSource(data, name);
  const words = new Tokens(source);
  const { dense, pattern, mirror } = readBanner(words);
  const tokens = new Tokens(source, { start: words.ahead, comment: "%" });
  const rows = tokens.integer("the number of rows", 0, readLimits.matrixRows);
  const columns = tokens.integer("the number of columns", mirror ? rows : 0, mirror ? rows : readLimits.matrixRows);
  const listed = !dense
    ? tokens.integer("the number of entries")
    : mirror
      ? (rows * (rows + mirror)) / 2
      : rows * columns;

  const capacity = Math.min(listed, tokens.room) * (mirror ? 2 : 1);
  const entries = {
    rows: new Int32Array(capacity),
    columns: new Int32Array(capacity),
    values: new Float64Array(capacity),
  };
  let count = 0;
  const add = (row: number, column: number, value: number): void => {
    entries.rows[count] = row;
    entries.columns[count] = column;
    entries.values[count++] = value;
  };
  const top = (column: number): number => (mirror === 0 ? 0 : mirror > 0 ? column : column + 1);
  let triangle = 0;
  for (let k = 0, row = top(0), column = 0; k < listed; k++) {
    if (tokens.atEnd()) throw source.error(tokens.offset, { expected: `${listed} entries`, found: `${k}` });
    if (!dense) {
      row = tokens.integer("a row", 1, rows) - 1;
      column = tokens.integer("a column", 1, columns) - 1;
    }
    const value = pattern ? 1 : tokens.number("a value");
    add(row, column, value);
    if (mirror && row !== column) {
      triangle ||= Math.sign(row - column);
      if (triangle !== Math.sign(row - column)) {
        const found = `entries on both sides of the diagonal, such as (${row + 1}, ${column + 1})`;
        throw source.error(tokens.offset, { expected: "one triangle of a symmetric matrix", found });
      }
      add(column, row, mirror * value);
    }
    if (dense && ++row === rows) row = top(++column);
  }
  tokens.finish(`${listed} entries`);
  return compress(rows, columns, entries, count);
}

function readBanner(words: Tokens): Banner {
  // Some programs leave the banner out of a general sparse matrix.
  if (!words.accept("%%MatrixMarket") && !words.accept("%MatrixMarket"))
    return { dense: false, pattern: false, mirror: 0 };
  const oneOf = (...choices: string[]): string => {
    const word = words.next();
    if (word && choices.includes(word.toLowerCase())) return word.toLowerCase();
    throw words.unexpected(choices.map((choice) => `"${choice}"`).join(" or "), word);
  };
  oneOf("matrix");
  const dense = oneOf("coordinate", "array") === "array";
  const pattern = oneOf("real", "double", "integer", ...(dense ? [] : ["pattern"])) === "pattern";
  const symmetry = oneOf("general", "symmetric", "skew-symmetric");
  return { dense, pattern, mirror: symmetry === "general" ? 0 : symmetry === "symmetric" ? 1 : -1 };
}

/** A stable counting sort of `order` by `keys`. */
function sortBy(order: Int32Array, keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (const entry of order) next[keys[entry] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (const entry of order) sorted[next[keys[entry]]++] = entry;
  return sorted;
}

function compress(
  rows: number,
  columns: number,
  entries: { rows: Int32Array; columns: Int32Array; values: Float64Array },
  count: number,
): MatrixMarketMatrix {
  const identity = new Int32Array(count).map((_, i) => i);
  const rowStarts = new Int32Array(rows + 1);
  const columnIndices = new Int32Array(count);
  const values = new Float64Array(count);
  let kept = 0;
  for (const entry of sortBy(sortBy(identity, entries.columns, columns), entries.rows, rows)) {
    const [row, column] = [entries.rows[entry], entries.columns[entry]];
    if (rowStarts[row + 1] === 0 || columnIndices[kept - 1] !== column) {
      columnIndices[kept++] = column;
      rowStarts[row + 1]++;
    }
    values[kept - 1] += entries.values[entry];
  }
  for (let row = 0; row < rows; row++) rowStarts[row + 1] += rowStarts[row];
  return { rows, columns, rowStarts, columnIndices: columnIndices.slice(0, kept), values: values.slice(0, kept) };
}
