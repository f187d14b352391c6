import type { Patch } from "./patch.js";
import { distance } from "./small-matrix.js";

export interface BoundingBox {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** The box around all control points of a patch, a list of patches or a domain. It holds the geometry, not always tightly. */
export function boundingBox(geometry: Patch | readonly Patch[] | { readonly patches: readonly Patch[] }): BoundingBox {
  const patches = "bases" in geometry ? [geometry] : "patches" in geometry ? geometry.patches : geometry;
  return mergeBoxes(patches.map((patch) => boxAround(patch.points, patch.spaceDimension)));
}

export function boxAround(points: ArrayLike<number>, s: number): BoundingBox {
  const min: number[] = [];
  const max: number[] = [];
  for (let c = 0; c < s; c++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = c; i < points.length; i += s) {
      low = Math.min(low, points[i]);
      high = Math.max(high, points[i]);
    }
    min.push(low);
    max.push(high);
  }
  return { min, max };
}

function mergeBoxes(boxes: readonly BoundingBox[]): BoundingBox {
  if (boxes.length === 0) throw new RangeError("there are no patches");
  const min = [...boxes[0].min];
  const max = [...boxes[0].max];
  for (const box of boxes) {
    for (let c = 0; c < min.length; c++) {
      min[c] = Math.min(min[c], box.min[c]);
      max[c] = Math.max(max[c], box.max[c]);
    }
  }
  return { min, max };
}

export function diagonal({ min, max }: BoundingBox): number {
  return distance(min, 0, max, 0, min.length);
}

/** The largest absolute coordinate, to which rounding errors are proportional. */
export function magnitude({ min, max }: BoundingBox): number {
  return Math.max(-Math.min(...min), ...max);
}

/** 0 inside the box. */
export function distanceToBox({ min, max }: BoundingBox, point: ArrayLike<number>): number {
  let sum = 0;
  for (let c = 0; c < min.length; c++) sum += Math.max(0, min[c] - point[c], point[c] - max[c]) ** 2;
  return Math.sqrt(sum);
}
