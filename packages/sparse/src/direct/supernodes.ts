import { requireMemory } from "@knotwork/kernels";
import type { SparsePattern } from "../csr-arrays.js";

/**
 * The structure of a Cholesky factor as runs of columns that share their rows. Columns and rows are positions in
 * `ordering`. The parent of a supernode is the one that holds its first row.
 */
export interface Supernodes {
  readonly ordering: Int32Array;
  /** The inverse of `ordering`. */
  readonly positions: Int32Array;
  /** Columns from here on are not eliminated, and form the last supernode. */
  readonly eliminated: number;
  /** Supernode s has the columns `starts[s]` … `starts[s + 1] − 1`. */
  readonly starts: readonly number[];
  /** Its rows below those columns, ascending, are `rows[rowStarts[s] … rowStarts[s + 1] − 1]`. */
  readonly rowStarts: readonly number[];
  readonly rows: Int32Array;
  /** Of the exact factor, without the zeros that supernodes store. */
  readonly entries: number;
  readonly flops: number;
}

/** Starting a supernode costs about as much as four more columns; columns are stored in fours anyway. */
function toleratedZeros(width: number, height: number): number {
  return 32 + (4 + (-width & 3)) * height + 0.02 * width * (height + width / 2);
}

/** The rows of the column at hand, as a set. It may still list rows that the elimination has passed. */
class RowSet {
  readonly list: Int32Array;
  length = 0;
  readonly #stamps: Int32Array;
  #stamp = 1;

  constructor(size: number) {
    this.list = new Int32Array(size);
    this.#stamps = new Int32Array(size);
  }

  has(row: number): boolean {
    return this.#stamps[row] === this.#stamp;
  }

  clear(): void {
    this.#stamp++;
    this.length = 0;
  }

  /** Adds those of `names[source[from … to − 1]]` that lie beyond `column`. */
  add(source: Int32Array, from: number, to: number, names: Int32Array | undefined, column: number): void {
    const { list } = this;
    const stamps = this.#stamps;
    const stamp = this.#stamp;
    let { length } = this;
    for (let k = from; k < to; k++) {
      const row = names ? names[source[k]] : source[k];
      if (stamps[row] === stamp || row <= column) continue;
      stamps[row] = stamp;
      list[length++] = row;
    }
    this.length = length;
  }

  /** Copies the rows from `first` on among the first `count` listed to `target[at …]`. Returns where they end. */
  copy(count: number, first: number, target: Int32Array, at: number): number {
    const { list } = this;
    for (let k = 0; k < count; k++) if (list[k] >= first) target[at++] = list[k];
    return at;
  }
}

/**
 * Symbolic factorization in one pass. A column's rows are those of the matrix and of its children. If the column before
 * it is a child, it joins that one's supernode unless this would store too many zeros.
 */
export function findSupernodes(graph: SparsePattern, ordering: Int32Array, eliminated: number): Supernodes {
  const size = ordering.length;
  const positions = new Int32Array(size);
  for (let k = 0; k < size; k++) positions[ordering[k]] = k;
  const starts = [0];
  const rowStarts = [0];
  let rows = new Int32Array(8 * size);
  const firstChild = new Int32Array(size).fill(-1);
  const nextChild: number[] = [];
  const set = new RowSet(size);

  const close = (end: number, listed: number): void => {
    const from = rowStarts[rowStarts.length - 1];
    if (from + listed > rows.length) {
      requireMemory(8 * rows.length, "The structure of the sparse factor");
      const longer = new Int32Array(2 * rows.length);
      longer.set(rows);
      rows = longer;
    }
    const to = set.copy(listed, end, rows, from);
    rows.subarray(from, to).sort();
    // A parent in the very next column has these rows already.
    const waits = to > from && rows[from] > end;
    nextChild.push(waits ? firstChild[rows[from]] : -1);
    if (waits) firstChild[rows[from]] = starts.length - 1;
    starts.push(end);
    rowStarts.push(to);
  };

  let entries = 0;
  let flops = 0;
  for (let j = 0, height = 0, zeros = 0; j < eliminated; j++) {
    const continues = set.has(j);
    if (continues) height--;
    else {
      if (j > 0) close(j, set.length);
      set.clear();
      height = zeros = 0;
    }
    const listed = set.length;
    set.add(graph.columnIndices, graph.rowStarts[ordering[j]], graph.rowStarts[ordering[j] + 1], positions, j);
    for (let s = firstChild[j]; s >= 0; s = nextChild[s]) set.add(rows, rowStarts[s], rowStarts[s + 1], undefined, j);
    const added = set.length - listed;
    const width = j - starts[starts.length - 1];
    height += added;
    zeros += added * width;
    if (added > 0 && zeros > toleratedZeros(width, height)) {
      close(j, listed);
      set.length = set.copy(set.length, j + 1, set.list, 0);
      zeros = 0;
    }
    entries += height + 1;
    flops += (height + 1) * (height + 1);
  }
  if (eliminated > 0) close(eliminated, set.length);
  if (eliminated < size) close(size, 0);
  rows = rows.slice(0, rowStarts[rowStarts.length - 1]);
  return { ordering, positions, eliminated, starts, rowStarts, rows, entries, flops };
}
