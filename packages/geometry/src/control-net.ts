// Picks control points of a patch by their indices in each direction.
import type { SplineBasis } from "@knotwork/splines";
import { Patch } from "./patch.js";
import { range } from "./small-matrix.js";

/** Per direction, what each index adds to the number of a control point. */
export function netOffsets(sizes: readonly number[]): number[][] {
  let stride = 1;
  return sizes.map((size) => {
    const offsets = range(size).map((i) => i * stride);
    stride *= size;
    return offsets;
  });
}

/** All sums of one offset per direction, direction 1 fastest. */
export function offsetSums(offsets: readonly (readonly number[])[]): number[] {
  let sums = [0];
  for (const list of offsets) {
    const next: number[] = [];
    for (const offset of list) for (const sum of sums) next.push(sum + offset);
    sums = next;
  }
  return sums;
}

/** The entries with these numbers, `components` values to each. */
export function gather(data: ArrayLike<number>, indices: readonly number[], components: number): number[] {
  const result: number[] = [];
  for (const index of indices) for (let c = 0; c < components; c++) result.push(data[index * components + c]);
  return result;
}

/** The patch on `bases` whose control points are those at the sums of the offsets. */
export function pickControlPoints(
  patch: Patch,
  bases: readonly SplineBasis[],
  offsets: readonly (readonly number[])[],
): Patch {
  const { points, weights, spaceDimension } = patch;
  const indices = offsetSums(offsets);
  return new Patch({
    bases,
    points: gather(points, indices, spaceDimension),
    spaceDimension,
    weights: weights && gather(weights, indices, 1),
  });
}

/** The entries at the corners of a tensor; bit k of a corner's number says whether it is at the end of direction k. */
export function cornerIndices(sizes: readonly number[]): number[] {
  return offsetSums(netOffsets(sizes).map((list) => [0, list[list.length - 1]]));
}
