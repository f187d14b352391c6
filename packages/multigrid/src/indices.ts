import type { Space } from "@knotwork/assembly";

/** 0, 1, …, count − 1. */
export function allIndices(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** By component and patch: the place of each local function among the unknowns, or −1. */
export function localUnknowns(space: Space, unknowns: Int32Array): Int32Array[][] {
  const places = new Int32Array(space.size).fill(-1);
  for (let i = 0; i < unknowns.length; i++) places[unknowns[i]] = i;
  return space.components.map(({ dofs }, component) =>
    dofs.map((own) => {
      const local = new Int32Array(own.length);
      for (let i = 0, offset = space.offsets[component]; i < own.length; i++) local[i] = places[offset + own[i]];
      return local;
    }),
  );
}

/** local[i] = x[indices[i]], or 0 where the index is −1. */
export function gather(indices: Int32Array, x: Float64Array, local: Float64Array): void {
  for (let i = 0; i < indices.length; i++) local[i] = indices[i] < 0 ? 0 : x[indices[i]];
}

/** y[indices[i]] += local[i], except where the index is −1. */
export function scatterAdd(indices: Int32Array, local: Float64Array, y: Float64Array): void {
  for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) y[indices[i]] += local[i];
}

/** from ≤ i < to. */
export type Range = readonly [from: number, to: number];

/** The entries of a tensor whose index in direction k lies in ranges[k]. */
export function boxOf(entries: Int32Array, sizes: readonly number[], ranges: readonly Range[]): Int32Array {
  const box = new Int32Array(ranges.reduce((count, [from, to]) => count * (to - from), 1));
  let filled = 0;
  const copy = (k: number, line: number): void => {
    const [from, to] = ranges[k];
    if (k === 0) for (let i = from; i < to; i++) box[filled++] = entries[line * sizes[0] + i];
    else for (let i = from; i < to; i++) copy(k - 1, line * sizes[k] + i);
  };
  copy(sizes.length - 1, 0);
  return box;
}

/** Replaces every use of an unknown but its first by −1. */
export function keepFirstUse(locals: readonly Int32Array[], size: number): void {
  const isTaken = new Uint8Array(size);
  for (const local of locals) {
    for (let i = 0; i < local.length; i++) {
      if (local[i] < 0) continue;
      if (isTaken[local[i]]) local[i] = -1;
      else isTaken[local[i]] = 1;
    }
  }
}
