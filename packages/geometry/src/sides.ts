import { netOffsets, offsetSums, pickControlPoints } from "./control-net.js";
import type { Patch } from "./patch.js";
import { range } from "./small-matrix.js";
import type { PatchSide } from "./types.js";

/** The direction (from 0) to which a side (from 1) is normal. */
export function sideDirection(side: number): number {
  return (side - 1) >> 1;
}

/** Whether a side lies at the end of its direction's range. */
export function sideIsUpper(side: number): boolean {
  return side % 2 === 0;
}

/** The side (from 1) at one end of a direction (from 0). */
export function sideNumber(direction: number, upper: boolean): number {
  return 2 * direction + (upper ? 2 : 1);
}

/** The directions along a side, ascending. */
export function tangentialDirections(dimension: number, side: number): number[] {
  return range(dimension).filter((k) => k !== sideDirection(side));
}

/** A number for a side, as a key in sets and maps. */
export const sideId = ({ patch, side }: PatchSide): number => 6 * patch + side - 1;

/** For messages: "patch 2 side 3". */
export function describeSide({ patch, side }: PatchSide): string {
  return `patch ${patch} side ${side}`;
}

/** The entries of a tensor of these sizes that lie on a side, the lower tangential direction fastest. */
export function sideIndices(sizes: readonly number[], side: number): number[] {
  return offsetSums(sideOffsets(sizes, side));
}

/** A side of a surface or volume as a patch of one direction less; the others keep their order. */
export function sidePatch(patch: Patch, side: number): Patch {
  const offsets = sideOffsets(patch.sizes, side);
  if (patch.dimension === 1) throw new RangeError("the side of a curve is a point, not a patch");
  return pickControlPoints(patch, patch.bases.toSpliced(sideDirection(side), 1), offsets);
}

function sideOffsets(sizes: readonly number[], side: number): number[][] {
  checkSide(sizes.length, side);
  const offsets = netOffsets(sizes);
  const k = sideDirection(side);
  offsets[k] = [offsets[k][sideIsUpper(side) ? sizes[k] - 1 : 0]];
  return offsets;
}

export function isSide(dimension: number, side: number): boolean {
  return Number.isInteger(side) && side >= 1 && side <= 2 * dimension;
}

export function checkSide(dimension: number, side: number): void {
  if (!isSide(dimension, side)) throw new RangeError(`the patch has sides 1 to ${2 * dimension}, found ${side}`);
}
