import { MemoryError, requireMemory } from "@knotwork/kernels";
import { CsrMatrix } from "@knotwork/sparse";
import { tensorSize } from "@knotwork/splines";
import type { PairPattern } from "../grid/line.js";
import { blockSizes, blockValues, inThreeDirections, type TensorBlock } from "./tensor-block.js";

const pairCount = ({ low, high }: PairPattern): number => high.reduce((count, end, i) => count + end - low[i], 0);

/** The entries of the blocks' patterns. Where blocks overlap, each counts its own. */
export const entryCount = (blocks: readonly TensorBlock[]): number =>
  blocks.reduce((count, { patterns }) => count + tensorSize(patterns.map(pairCount)), 0);

function forEachRow(
  block: TensorBlock,
  visit: (row: number, local: number, i1: number, i2: number, i3: number) => void,
): void {
  const [p1, p2, p3] = inThreeDirections(block.patterns);
  const { dofs } = block.test;
  for (let i3 = 0, local = 0; i3 < p3.rows; i3++) {
    for (let i2 = 0; i2 < p2.rows; i2++) {
      for (let i1 = 0; i1 < p1.rows; i1++, local++) if (dofs[local] >= 0) visit(dofs[local], local, i1, i2, i3);
    }
  }
}

/** Appends a block's entries to their rows, whose next free places are `ends`. */
function appendBlock(block: TensorBlock, ends: Int32Array, columnIndices: Int32Array, values: Float64Array): void {
  const [p1, p2, p3] = inThreeDirections(block.patterns);
  const [size1, size2] = blockSizes([p1, p2]);
  const source = blockValues(block);
  const { dofs, scales } = block.trial;
  forEachRow(block, (row, local, i1, i2, i3) => {
    const rowScale = block.test.scales?.[local] ?? 1;
    const [low, high] = [p1.low[i1], p1.high[i1]];
    let end = ends[row];
    for (let j3 = p3.low[i3]; j3 < p3.high[i3]; j3++) {
      for (let j2 = p2.low[i2]; j2 < p2.high[i2]; j2++) {
        const line = (i3 * p3.width + j3 - p3.first[i3]) * size2 + i2 * p2.width + j2 - p2.first[i2];
        const from = line * size1 + i1 * p1.width - p1.first[i1];
        const trialLine = (j3 * p2.columns + j2) * p1.columns;
        for (let j1 = low; j1 < high; j1++) {
          const column = dofs[trialLine + j1];
          if (column < 0) continue;
          columnIndices[end] = column;
          values[end++] = source[from + j1] * (scales ? rowScale * scales[trialLine + j1] : rowScale);
        }
      }
    }
    ends[row] = end;
  });
}

/** Sorts each row, sums entries of one column, and closes the gaps, in place. Returns the number of entries left. */
function compact(
  rowStarts: Int32Array,
  ends: Int32Array,
  columnIndices: Int32Array,
  values: Float64Array,
  columns: number,
): number {
  const sums = new Float64Array(columns);
  let count = 0;
  for (let row = 0; row < ends.length; row++) {
    const [start, end] = [rowStarts[row], ends[row]];
    rowStarts[row] = count;
    let ascending = true;
    for (let k = start + 1; k < end && ascending; k++) ascending = columnIndices[k] > columnIndices[k - 1];
    if (ascending) {
      if (start !== count) for (const array of [columnIndices, values]) array.copyWithin(count, start, end);
      count += end - start;
      continue;
    }
    for (let k = start; k < end; k++) sums[columnIndices[k]] += values[k];
    columnIndices.subarray(start, end).sort();
    for (let k = start, previous = -1; k < end; k++) {
      const column = columnIndices[k];
      if (column === previous) continue;
      columnIndices[count] = previous = column;
      values[count++] = sums[column];
      sums[column] = 0;
    }
  }
  rowStarts[ends.length] = count;
  return count;
}

/** Arrays that one matrix after another is written to, as fresh memory costs more than the writing. Start with `{}`. */
export interface CsrStorage {
  arrays?: [columnIndices: Int32Array, values: Float64Array];
}

/** The sum of the blocks. Entries of the pattern that happen to be zero are kept. */
export function blocksToCsr(
  blocks: readonly TensorBlock[],
  rows: number,
  columns: number,
  storage: CsrStorage = {},
): CsrMatrix {
  const rowStarts = new Int32Array(rows + 1);
  for (const block of blocks) {
    const [p1, p2, p3] = inThreeDirections(block.patterns);
    forEachRow(block, (row, _, i1, i2, i3) => {
      rowStarts[row + 1] += (p1.high[i1] - p1.low[i1]) * (p2.high[i2] - p2.low[i2]) * (p3.high[i3] - p3.low[i3]);
    });
  }
  let bound = 0;
  for (let row = 1; row <= rows; row++) bound += rowStarts[row];
  if (bound >= 2 ** 31)
    throw new MemoryError(`A sparse matrix holds fewer than 2³¹ entries; this one has ${bound.toPrecision(3)}.`);
  if (!storage.arrays || storage.arrays[0].length < bound) {
    requireMemory(12 * bound, "The sparse matrix");
    storage.arrays = [new Int32Array(bound), new Float64Array(bound)];
  }
  for (let row = 0; row < rows; row++) rowStarts[row + 1] += rowStarts[row];
  const [columnIndices, values] = storage.arrays;
  const ends = rowStarts.slice(0, rows);
  for (const block of blocks) appendBlock(block, ends, columnIndices, values);
  const count = compact(rowStarts, ends, columnIndices, values, columns);
  return new CsrMatrix({
    rows,
    columns,
    rowStarts,
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  });
}
