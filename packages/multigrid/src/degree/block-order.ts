import type { CsrMatrix } from "@knotwork/sparse";
import { allIndices, localUnknowns } from "../indices.js";
import type { LevelDescription } from "../level.js";

/**
 * An order of the unknowns. Block b is order[starts[b]] … order[starts[b + 1] − 1], and no entry of the matrix joins two
 * blocks. The unknowns after the last block separate them.
 */
export interface BlockOrder {
  readonly order: Int32Array;
  readonly starts: readonly number[];
}

export const naturalOrder = (size: number): BlockOrder => ({ order: allIndices(size), starts: [0] });

/** A patch with so many entries, and over a third of all, is worth two threads. */
const entriesToHalve = 500_000;

/** The unknowns of a patch, direction 1 fastest, with the components of a point together if their spaces are alike. */
function interleave(locals: readonly Int32Array[]): Int32Array {
  if (locals.length === 1) return locals[0];
  const joined = new Int32Array(locals.reduce((count, { length }) => count + length, 0));
  let count = 0;
  for (let i = 0; count < joined.length; i++)
    for (const local of locals) if (i < local.length) joined[count++] = local[i];
  return joined;
}

/** The layers from each end to the middle, where the last `degree` of the second half will separate the two. */
function halves(list: Int32Array, layers: number, degree: number): Int32Array[] {
  const start = (layer: number): number => Math.round((list.length * layer) / layers);
  const middle = Math.floor((layers - degree) / 2);
  const second = new Int32Array(list.length - start(middle));
  for (let layer = middle; layer < layers; layer++)
    second.set(list.subarray(start(layer), start(layer + 1)), list.length - start(layer + 1));
  return [list.subarray(0, start(middle)), second];
}

/**
 * Patch interiors first, then faces, edges and vertices. A large patch may be eliminated from both ends to its middle.
 * In this order ILU(0) of a tensor product of banded matrices is exact, which makes it robust in the degree.
 * The order does not depend on the number of threads.
 */
export function blockOrder({ space, unknowns }: LevelDescription, matrix: CsrMatrix, mayHalve = true): BlockOrder {
  const size = unknowns.length;
  const locals = localUnknowns(space, unknowns);
  const byPatch = space.meshes.map((mesh, patch) => {
    const list = interleave(locals.map((ofComponent) => ofComponent[patch]));
    const { size: layers, degree } = mesh[mesh.length - 1];
    const share = list.length / size;
    if (!mayHalve || 3 * share < 1 || share * matrix.values.length < entriesToHalve || layers < 4 * degree)
      return [list];
    return halves(list, layers, degree);
  });

  const lists = byPatch.flat();
  const patchOf = byPatch.flatMap((own, patch) => own.map(() => patch));
  const [uses, blockOf] = [new Int32Array(size), new Int32Array(size)];
  for (const [block, list] of lists.entries()) {
    for (const unknown of list) if (unknown >= 0) blockOf[unknown] = uses[unknown]++ === 0 ? block : -1;
  }
  // Rank 0 stays in its block; the others follow by rank.
  const ranks = uses.map((count) => (count > 1 ? count + 1 : 0));
  const { rowStarts, columnIndices } = matrix;
  for (let i = 0; i < size && lists.length > 1; i++) {
    const own = blockOf[i];
    if (own < 0) continue;
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      const other = blockOf[columnIndices[k]];
      if (other === own || other < 0) continue;
      // Across an interface both sides separate, so that no block holds a penalty.
      if (patchOf[other] !== patchOf[own]) ranks[i] = ranks[columnIndices[k]] = 2;
      else ranks[other > own ? columnIndices[k] : i] ||= 1;
    }
  }

  const order = new Int32Array(size);
  const starts = [0];
  const separators: number[] = [];
  let count = 0;
  for (const list of lists) {
    for (const unknown of list) {
      if (unknown < 0 || uses[unknown] === 0) continue;
      uses[unknown] = 0;
      if (ranks[unknown] === 0) order[count++] = unknown;
      else separators.push(unknown);
    }
    starts.push(count);
  }
  order.set(
    separators.sort((a, b) => ranks[a] - ranks[b]),
    count,
  );
  return { order, starts };
}
