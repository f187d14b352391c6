// How wide a side is, judged by its control points, and whether it is collapsed.
import { boundingBox, boxAround, diagonal } from "./bounds.js";
import { gather } from "./control-net.js";
import type { Patch } from "./patch.js";
import { checkSide, sideDirection, sideIndices, sideIsUpper, sideNumber, tangentialDirections } from "./sides.js";

/** Whether a side has no length (in 2D) or no area (in 3D). The tolerance is a length, by default 1e-5 of the patch's size. */
export function isCollapsed(patch: Patch, side: number, tolerance?: number): boolean {
  checkSide(patch.dimension, side);
  const width = sideWidth(patch, side);
  return tolerance === undefined ? isNegligible(patch, side, width, diagonal(boundingBox(patch))) : width <= tolerance;
}

/** Whether a side of this width is collapsed, in a patch of this size. */
export function isNegligible(patch: Patch, side: number, width: number, size: number): boolean {
  if (width > 1e-5 * size) return false;
  // The sides of a thin layer are narrow too, but no narrower than the layer.
  const opposite = sideWidth(patch, sideNumber(sideDirection(side), !sideIsUpper(side)));
  const across = tangentialDirections(patch.dimension, side).map((k) =>
    netExtent(patch.points, patch.sizes, k, patch.spaceDimension),
  );
  return width <= 1e-3 * Math.max(opposite, Math.min(...across));
}

/** The smaller extent of a side: the length of an edge, the width of a face; Infinity at the end of a curve. */
export function sideWidth(patch: Patch, side: number): number {
  const s = patch.spaceDimension;
  const points = gather(patch.points, sideIndices(patch.sizes, side), s);
  const sizes = patch.sizes.toSpliced(sideDirection(side), 1);
  const width = Math.min(...sizes.map((_, k) => netExtent(points, sizes, k, s)));
  if (sizes.length < 2 || width === 0) return width;
  // A face can also shrink to a curve along which both of its directions run.
  return Math.min(width, (4 * netArea(points, sizes)) / diagonal(boxAround(points, s)));
}

/** The length of the longest control polygon in one direction. */
export function netExtent(points: ArrayLike<number>, sizes: readonly number[], direction: number, s: number): number {
  let stride = s;
  for (let k = 0; k < direction; k++) stride *= sizes[k];
  const block = stride * sizes[direction];
  let longest = 0;
  for (let outer = 0; outer < points.length; outer += block) {
    for (let first = outer; first < outer + stride; first += s) {
      let length = 0;
      for (let at = first; at + stride < outer + block; at += stride) {
        let sum = 0;
        for (let c = 0; c < s; c++) sum += (points[at + stride + c] - points[at + c]) ** 2;
        length += Math.sqrt(sum);
      }
      longest = Math.max(longest, length);
    }
  }
  return longest;
}

/** The area of a control net in space: half the cross product of the diagonals of each cell. */
function netArea(p: readonly number[], [nu, nv]: readonly number[]): number {
  let area = 0;
  for (let j = 0; j + 1 < nv; j++) {
    for (let i = 0; i + 1 < nu; i++) {
      const [a, b] = [3 * (i + nu * j), 3 * (i + nu * (j + 1))];
      let sum = 0;
      for (let c = 0; c < 3; c++) {
        const e = (c + 1) % 3;
        sum +=
          ((p[b + 3 + c] - p[a + c]) * (p[b + e] - p[a + 3 + e]) -
            (p[b + 3 + e] - p[a + e]) * (p[b + c] - p[a + 3 + c])) **
          2;
      }
      area += Math.sqrt(sum) / 2;
    }
  }
  return area;
}
