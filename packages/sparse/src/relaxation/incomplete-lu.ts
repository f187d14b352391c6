// Row by row, without pivoting (Saad, "Iterative methods for sparse linear systems", chapter 10).
import { norm } from "@knotwork/linalg";
import { checkCount, checkFinite, checkNonNegative, checkSquare } from "../checks.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { GrowingTriangle, type IncompleteFactorization, incompleteFactorization } from "./incomplete-factors.js";
import { BreakdownError } from "./triangle.js";

/** A set of columns as a bitmap, from which they are taken in ascending order while higher ones are added. */
class ColumnQueue {
  readonly words: Int32Array;
  #word = 0;
  #highest = -1;

  constructor(size: number) {
    this.words = new Int32Array((size >> 5) + 1);
  }

  /** Fills the empty queue with the columns of row i and with i. */
  start({ rowStarts, columnIndices }: CsrMatrix, i: number): void {
    this.#word = (rowStarts[i] < rowStarts[i + 1] ? Math.min(i, columnIndices[rowStarts[i]]) : i) >> 5;
    this.#highest = -1;
    this.add(i);
    this.addAll(columnIndices, rowStarts[i], rowStarts[i + 1]);
  }

  add(column: number): void {
    this.words[column >> 5] |= 1 << column;
    if (column > this.#highest) this.#highest = column;
  }

  /** The columns must ascend. */
  addAll(columns: Int32Array, from: number, to: number): void {
    if (from === to) return;
    let word = columns[from] >> 5;
    let bits = 0;
    for (let k = from; k < to; k++) {
      if (columns[k] >> 5 !== word) {
        this.words[word] |= bits;
        word = columns[k] >> 5;
        bits = 0;
      }
      bits |= 1 << columns[k];
    }
    this.words[word] |= bits;
    this.#highest = Math.max(this.#highest, columns[to - 1]);
  }

  /** The lowest column, or −1. */
  take(): number {
    const { words } = this;
    for (const last = this.#highest >> 5; this.#word <= last; this.#word++) {
      const bit = words[this.#word] & -words[this.#word];
      if (bit === 0) continue;
      words[this.#word] ^= bit;
      return 32 * this.#word + 31 - Math.clz32(bit);
    }
    return -1;
  }
}

/** L, with a unit diagonal, and U, as far as they are known, and the row at hand as a dense vector. */
class Elimination {
  readonly lower: GrowingTriangle;
  readonly upper: GrowingTriangle;
  readonly row: Float64Array;
  readonly queue: ColumnQueue;
  /** Room for the columns that the row keeps in L and in U. */
  readonly lists: readonly Int32Array[];
  readonly #matrix: CsrMatrix;
  readonly #method: string;

  constructor(matrix: CsrMatrix, method: string) {
    checkSquare(matrix, method);
    checkFinite(matrix);
    const { rows, values } = matrix;
    this.#matrix = matrix;
    this.#method = method;
    this.lower = new GrowingTriangle(false, rows, values.length / 2);
    this.upper = new GrowingTriangle(true, rows, values.length / 2);
    this.row = new Float64Array(rows);
    this.queue = new ColumnQueue(rows);
    this.lists = [new Int32Array(rows), new Int32Array(rows)];
  }

  load(i: number): void {
    const { rowStarts, columnIndices, values } = this.#matrix;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) this.row[columnIndices[k]] = values[k];
  }

  /** Subtracts `factor` times row j of U, without its diagonal. */
  subtract(j: number, factor: number): void {
    const { row } = this;
    const { starts, columnIndices, values } = this.upper;
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) row[columnIndices[k]] -= factor * values[k];
  }

  /** Stores the row. `size` is that of the terms that its pivot was summed from. */
  finish(i: number, counts: readonly number[], size: number): void {
    const pivot = this.row[i];
    if (!(Math.abs(pivot) > 4 * Number.EPSILON * size && Number.isFinite(pivot))) {
      throw new BreakdownError(
        this.#method,
        i,
        pivot,
        "Allow more fill, reorder the unknowns, or use a direct solver.",
      );
    }
    this.lower.append(i, this.lists[0], counts[0], this.row);
    this.upper.append(i, this.lists[1], counts[1], this.row);
    this.upper.inverseDiagonal[i] = 1 / pivot;
  }
}

export interface IncompleteLuOptions {
  /** The highest level of fill that is kept. Default 0: the pattern of A, with the whole diagonal. */
  readonly level?: number;
}

/**
 * ILU(k). Entries of A have level 0, and fill through entries of the levels a and b has level a + b + 1.
 * @throws BreakdownError at a pivot that vanishes.
 */
export function incompleteLu(matrix: CsrMatrix, { level = 0 }: IncompleteLuOptions = {}): IncompleteFactorization {
  checkCount(level, "The level of fill");
  const elimination = new Elimination(matrix, `ILU(${level})`);
  const { lower, upper, row, queue, lists } = elimination;
  const { rows, rowStarts, columnIndices } = matrix;
  const levels = new Float64Array(rows).fill(Number.POSITIVE_INFINITY);
  // Has the pattern of U, with levels for values.
  const upperLevels = level > 0 ? new GrowingTriangle(true, rows, columnIndices.length) : undefined;

  const findPattern = (i: number): number[] => {
    const counts = [0, 0];
    queue.start(matrix, i);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) levels[columnIndices[k]] = 0;
    for (let j = queue.take(); j >= 0; j = queue.take()) {
      if (j !== i) lists[+(j > i)][counts[+(j > i)]++] = j;
      if (!upperLevels || j >= i || levels[j] >= level) continue;
      for (let k = upperLevels.starts[j]; k < upperLevels.ends[j]; k++) {
        const [column, fill] = [upperLevels.columnIndices[k], levels[j] + upperLevels.values[k] + 1];
        if (fill > level || fill >= levels[column]) continue;
        levels[column] = fill;
        queue.add(column);
      }
    }
    upperLevels?.append(i, lists[1], counts[1], levels);
    return counts;
  };

  for (let i = 0; i < rows; i++) {
    const counts = findPattern(i);
    // Outside the pattern the row collects numbers that nobody reads, which is faster than testing each column.
    for (const [side, list] of lists.entries()) {
      for (let k = 0; k < counts[side]; k++) {
        row[list[k]] = 0;
        levels[list[k]] = Number.POSITIVE_INFINITY;
      }
    }
    row[i] = 0;
    levels[i] = Number.POSITIVE_INFINITY;
    elimination.load(i);
    let size = 0;
    for (let k = 0; k < counts[0]; k++) {
      const j = lists[0][k];
      size = Math.max(size, Math.abs(row[i]));
      row[j] *= upper.inverseDiagonal[j];
      elimination.subtract(j, row[j]);
    }
    elimination.finish(i, counts, size);
  }
  return incompleteFactorization(lower, upper);
}

/** Rearranges the first `count` values, and returns the one that has `rank` others before it in descending order. */
function select(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[(low + high) >> 1];
    let i = low;
    let j = high;
    for (; i <= j; i++, j--) {
      while (values[i] > pivot) i++;
      while (values[j] < pivot) j--;
      if (i > j) break;
      const kept = values[i];
      values[i] = values[j];
      values[j] = kept;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else break;
  }
  return values[rank];
}

/** Keeps the `quota` columns with the largest entries, in their order, and zeroes the others. Returns their number. */
function keepLargest(columns: Int32Array, count: number, quota: number, row: Float64Array, work: Float64Array): number {
  if (count <= quota) return count;
  for (let k = 0; k < count; k++) work[k] = Math.abs(row[columns[k]]);
  const least = quota > 0 ? select(work, count, quota - 1) : Number.POSITIVE_INFINITY;
  let ties = quota;
  for (let k = 0; k < quota; k++) if (work[k] > least) ties--;
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const size = Math.abs(row[columns[k]]);
    if (size > least || (size === least && ties-- > 0)) columns[kept++] = columns[k];
    else row[columns[k]] = 0;
  }
  return kept;
}

export interface IlutOptions {
  /** A row of L and U together holds about this many times the entries of an average row of A. Default 1. */
  readonly fillFactor?: number;
  /** Drops multipliers up to this size, and entries of U up to this share of the 2-norm of their row of A. Default 1e-12. */
  readonly dropTolerance?: number;
}

/**
 * ILUT: of each row, L keeps the k largest multipliers, and U the diagonal and the k − 1 largest other entries, where
 * k = ⌊(⌊fillFactor · entries / rows⌋ + 1) / 2⌋.
 * @throws BreakdownError at a pivot that vanishes.
 */
export function ilut(
  matrix: CsrMatrix,
  { fillFactor = 1, dropTolerance = 1e-12 }: IlutOptions = {},
): IncompleteFactorization {
  checkNonNegative(fillFactor, "The fill factor");
  checkNonNegative(dropTolerance, "The drop tolerance");
  const elimination = new Elimination(matrix, "ILUT");
  const { lower, upper, row, queue, lists } = elimination;
  const { rows, rowStarts, values } = matrix;
  const quota = Math.floor((Math.floor((fillFactor * values.length) / rows) + 1) / 2);
  const work = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const negligible = dropTolerance * norm(values.subarray(rowStarts[i], rowStarts[i + 1]));
    const counts = [0, 0];
    let size = 0;
    elimination.load(i);
    queue.start(matrix, i);
    for (let j = queue.take(); j >= 0; j = queue.take()) {
      if (j === i) continue;
      if (j < i) row[j] *= upper.inverseDiagonal[j];
      if (Math.abs(row[j]) <= (j < i ? dropTolerance : negligible)) row[j] = 0;
      else if (j > i) lists[1][counts[1]++] = j;
      else {
        lists[0][counts[0]++] = j;
        size = Math.max(size, Math.abs(row[i]));
        elimination.subtract(j, row[j]);
        queue.addAll(upper.columnIndices, upper.starts[j], upper.ends[j]);
      }
    }
    const kept = lists.map((list, side) => keepLargest(list, counts[side], Math.max(0, quota - side), row, work));
    elimination.finish(i, kept, size);
    for (const [side, list] of lists.entries()) for (let k = 0; k < kept[side]; k++) row[list[k]] = 0;
    row[i] = 0;
  }
  return incompleteFactorization(lower, upper);
}
