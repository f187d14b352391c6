import type { CsrMatrix } from "@knotwork/sparse";

/**
 * The two strict triangles of a reordered matrix, without column indices. A stencil lists runs of neighbouring columns
 * as pairs (first column − row, length), those far from the diagonal first, and ends with (0, 0). Rows inside a patch
 * share theirs. The values follow the runs, all of L before all of U.
 */
export interface StencilLayout {
  /** Four numbers a row: where its stencil and its values start in L, and in U. Stencils are counted in pairs. */
  readonly table: Int32Array;
  readonly stencils: Int32Array;
  readonly entries: number;
  /** The length of run that holds most entries. */
  readonly width: number;
}

/** Longer runs gain nothing from being unrolled. */
const widestUnrolled = 48;

export function inversePermutation(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

/** The stencils found so far. */
class StencilList {
  items: Int32Array = new Int32Array(4096);
  length = 0;
  readonly #latest = [-1, -1];

  /** Adds the first `count` numbers, unless they repeat the last stencil of that triangle. Returns their place in pairs. */
  add(triangle: number, stencil: Int32Array, count: number): number {
    const latest = this.#latest[triangle];
    let same = latest < 0 ? -1 : 0;
    while (same >= 0 && same < count && this.items[latest + same] === stencil[same]) same++;
    if (same === count) return latest / 2;
    if (this.length + count > this.items.length) {
      const larger = new Int32Array(2 * (this.length + count));
      larger.set(this.items);
      this.items = larger;
    }
    this.#latest[triangle] = this.length;
    for (let k = 0; k < count; k++) this.items[this.length++] = stencil[k];
    return this.#latest[triangle] / 2;
  }
}

/** Writes the ascending first columns of the runs of row i, marks their columns with i, and returns their number. */
function findRuns(
  matrix: CsrMatrix,
  row: number,
  i: number,
  places: Int32Array,
  marks: Int32Array,
  firsts: Int32Array,
) {
  const { rowStarts, columnIndices } = matrix;
  const end = rowStarts[row + 1];
  for (let k = rowStarts[row]; k < end; k++) marks[places[columnIndices[k]] + 1] = i;
  marks[i + 1] = -1;
  let count = 0;
  for (let k = rowStarts[row]; k < end; k++) {
    const column = places[columnIndices[k]];
    if (marks[column] === i || column === i) continue;
    let place = count++;
    for (; place > 0 && firsts[place - 1] > column; place--) firsts[place] = firsts[place - 1];
    firsts[place] = column;
  }
  return count;
}

/** Row and column i of the reordered matrix are row and column order[i]. */
export function stencilLayout(matrix: CsrMatrix, order: Int32Array): StencilLayout {
  const size = order.length;
  const places = inversePermutation(order);
  const table = new Int32Array(4 * size);
  const list = new StencilList();
  // Column c has the mark c + 1, so that every run has a neighbour on both sides.
  const marks = new Int32Array(size + 2).fill(-1);
  const [firsts, stencil] = [new Int32Array(size), new Int32Array(2 * size + 2)];
  const entriesByLength = new Float64Array(widestUnrolled + 1);
  const entries = [0, 0];
  for (let i = 0; i < size; i++) {
    const runs = findRuns(matrix, order[i], i, places, marks, firsts);
    for (let triangle = 0; triangle < 2; triangle++) {
      table[4 * i + 2 * triangle + 1] = entries[triangle];
      let count = 0;
      for (let r = triangle * (runs - 1); r >= 0 && r < runs; r += 1 - 2 * triangle) {
        const first = firsts[r];
        if (first > i !== (triangle === 1)) break;
        let length = 1;
        while (marks[first + length + 1] === i) length++;
        stencil[count++] = first - i;
        stencil[count++] = length;
        entries[triangle] += length;
        if (length <= widestUnrolled) entriesByLength[length] += length;
      }
      stencil[count++] = 0;
      stencil[count++] = 0;
      table[4 * i + 2 * triangle] = list.add(triangle, stencil, count);
    }
  }
  for (let i = 0; i < size; i++) table[4 * i + 3] += entries[0];
  const width = Math.max(1, entriesByLength.indexOf(Math.max(...entriesByLength)));
  return { table, stencils: list.items.subarray(0, list.length), entries: entries[0] + entries[1], width };
}

/** Writes the entries of the matrix that the layout was made for. */
export function fillStencils(
  { table, stencils }: StencilLayout,
  { rowStarts, columnIndices, values: source }: CsrMatrix,
  order: Int32Array,
  values: Float64Array,
  diagonal: Float64Array,
): void {
  const places = inversePermutation(order);
  const row = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) {
    row[i] = 0;
    for (let k = rowStarts[order[i]], end = rowStarts[order[i] + 1]; k < end; k++)
      row[places[columnIndices[k]]] = source[k];
    diagonal[i] = row[i];
    for (let entry = 4 * i; entry < 4 * i + 4; entry += 2) {
      for (let run = 2 * table[entry], target = table[entry + 1]; stencils[run + 1] > 0; run += 2) {
        for (let column = i + stencils[run], end = column + stencils[run + 1]; column < end; column++)
          values[target++] = row[column];
      }
    }
  }
}
