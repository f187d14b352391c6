import { boundingBox, boxAround, diagonal } from "./bounds.js";
import { type GridMap, mapGrid } from "./grid.js";
import type { Patch } from "./patch.js";
import { range } from "./small-matrix.js";
import { gather, netOffsets, offsetSums, pickControlPoints } from "./transform.js";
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

/** A map on a grid of a side. The Jacobians are those of the whole patch. */
export interface SideMap extends GridMap {
  /** Outward unit normals, laid out like the positions. */
  readonly normals: Float64Array;
  /** Length or area per unit of the side's parameters; 1 at the end of a curve. */
  readonly measures: Float64Array;
}

/**
 * Evaluates a patch on a grid of one side, with outward normals on left-handed patches too. Where the side has no
 * tangent, the normal is the limit from inside the patch.
 * @param points - One list per tangential direction; or one per direction, of which the normal one is ignored.
 * @param order - 1, or 2 for Hessians too.
 */
export function mapSide(patch: Patch, side: number, points: readonly ArrayLike<number>[], order = 1): SideMap {
  const { dimension: d, spaceDimension: s } = patch;
  checkSide(d, side);
  if (s !== d) throw new RangeError(`a patch with ${d} directions in ${s}D space has no unique normal on its sides`);
  const k = sideDirection(side);
  const { start, end } = patch.bases[k];
  const grid = points.toSpliced(k, points.length === d ? 1 : 0, [sideIsUpper(side) ? end : start]);
  const map = mapGrid(patch, grid, Math.max(1, order));
  const sign = patch.orientation * (sideIsUpper(side) ? 1 : -1);
  const normals = new Float64Array(map.count * s);
  const measures = new Float64Array(map.count);
  const typical = patch.bases.reduce(
    (product, basis, j) => (j === k ? product : product / (basis.end - basis.start)),
    1,
  );
  const negligible = 1e-13 * typical * diagonal(boundingBox(patch)) ** (d - 1);
  let inside: Float64Array | undefined;
  for (let q = 0; q < map.count; q++) {
    measures[q] = unitCofactor(map.jacobians, q, d, k, sign, normals);
    if (measures[q] > negligible) continue;
    inside ??= mapGrid(patch, nudgeInwards(patch, grid)).jacobians;
    unitCofactor(inside, q, d, k, sign, normals);
  }
  return { ...map, normals, measures };
}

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

/** Writes sign × column k of the cofactor matrix, det J · J⁻ᵀ e[k], scaled to length 1, and returns its length. */
function unitCofactor(j: Float64Array, q: number, d: number, k: number, sign: number, out: Float64Array): number {
  const at = q * d * d;
  const [a, b] = [(k + 1) % d, (k + 2) % d];
  let sum = 0;
  for (let i = 0; i < d; i++) {
    const next = at + ((i + 1) % d) * d;
    const last = at + ((i + 2) % d) * d;
    const entry =
      d === 1 ? 1 : d === 2 ? (i === k ? 1 : -1) * j[next + a] : j[next + a] * j[last + b] - j[next + b] * j[last + a];
    out[q * d + i] = entry;
    sum += entry * entry;
  }
  const length = Math.sqrt(sum);
  for (let i = 0; i < d; i++) out[q * d + i] *= length > 0 ? sign / length : 0;
  return length;
}

function nudgeInwards(patch: Patch, grid: readonly ArrayLike<number>[]): number[][] {
  return patch.bases.map(({ start, end }, k) =>
    Array.from(grid[k], (u) => u + 1e-6 * (start + 0.53 * (end - start) - u)),
  );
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

function checkSide(dimension: number, side: number): void {
  if (!isSide(dimension, side)) throw new RangeError(`the patch has sides 1 to ${2 * dimension}, found ${side}`);
}

/** The entries at the corners of a tensor; bit k of a corner's number says whether it is at the end of direction k. */
export function cornerIndices(sizes: readonly number[]): number[] {
  return offsetSums(netOffsets(sizes).map((list) => [0, list[list.length - 1]]));
}
