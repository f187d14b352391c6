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
