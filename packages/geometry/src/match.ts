import type { SplineBasis } from "@knotwork/splines";
import { netOffsets, offsetSums } from "./control-net.js";
import { mapGrid } from "./grid.js";
import { nearestFoot } from "./inversion.js";
import type { Patch } from "./patch.js";
import type { SideRecord } from "./side-record.js";
import { sideDirection, sideIndices, sideIsUpper, tangentialDirections } from "./sides.js";
import { distance, range } from "./small-matrix.js";
import type { Interface } from "./types.js";

/** The 1, 2 or 8 ways to lay one side on another. */
export function orientations(a: SideRecord, b: SideRecord): Interface[] {
  return range([1, 2, 8][a.owner.dimension - 1]).map((code) => orient(a, b, code));
}

/** Bits 0 and 1 of the code reverse the first side's tangential directions; bit 2 swaps their partners. */
function orient(a: SideRecord, b: SideRecord, code: number): Interface {
  const d = a.owner.dimension;
  const partners = tangentialDirections(d, b.id.side);
  if (code & 4) partners.reverse();
  const normal = sideDirection(a.id.side);
  const flips = partners.map((_, j) => ((code >> j) & 1) === 1);
  return {
    first: a.id,
    second: b.id,
    directions: partners.toSpliced(normal, 0, sideDirection(b.id.side)),
    reversed: flips.toSpliced(normal, 0, sideIsUpper(a.id.side) === sideIsUpper(b.id.side)),
  };
}

/** The same interface with `first` and `second` exchanged. */
export function flipInterface(link: Interface): Interface {
  const directions = link.directions.map((_, k) => link.directions.indexOf(k));
  return {
    ...link,
    first: link.second,
    second: link.first,
    directions,
    reversed: directions.map((k) => link.reversed[k]),
  };
}

/** The parameters in the second patch that an interface pairs with these in the first, by the affine map. */
export function mapAcross(link: Interface, first: Patch, second: Patch, parameters: ArrayLike<number>): Float64Array {
  const result = new Float64Array(first.dimension);
  first.bases.forEach((basis, k) => {
    const isNormal = k === sideDirection(link.first.side);
    const t = isNormal ? Number(!sideIsUpper(link.first.side)) : fractionOf(basis, parameters[k]);
    result[link.directions[k]] = parameterAt(second.bases[link.directions[k]], link.reversed[k] ? 1 - t : t);
  });
  return result;
}

export function fractionOf({ start, end }: SplineBasis, u: number): number {
  return (u - start) / (end - start);
}

export function parameterAt({ start, end }: SplineBasis, t: number): number {
  return t === 1 ? end : start + t * (end - start);
}

/** Whether the two patches lie on opposite sides of an interface, as they must. Shells always do. */
export function liesOpposite({ directions, reversed }: Interface, a: Patch, b: Patch): boolean {
  if (a.spaceDimension > a.dimension) return true;
  let sign = a.orientation * b.orientation;
  for (let k = 0; k < directions.length; k++) {
    if (reversed[k]) sign = -sign;
    for (let l = 0; l < k; l++) if (directions[l] > directions[k]) sign = -sign;
  }
  return sign > 0;
}

/** The interface between two sides, if they are the same set of points with the same corners. */
export function matchSides(a: SideRecord, b: SideRecord, tolerance: number): Interface | undefined {
  const codes = range([1, 2, 8][a.owner.dimension - 1]).filter((code) => cornersAgree(a, b, code, tolerance));
  if (codes.length === 0) return undefined;
  const links = codes.map((code) => orient(a, b, code));
  const identical = links.find((link) => netsAgree(link, a.owner, b.owner, tolerance));
  if (identical) return identical;
  // On closed sides several orientations fit the corners.
  const deviations = links.map((link) => deviation(link, a.owner, b.owner));
  const best = deviations.reduce((least, { mean }, i) => (mean < deviations[least].mean ? i : least), 0);
  if (deviations[best].largest <= tolerance) return links[best];
  const same = farthest(a, b, tolerance) <= tolerance && farthest(b, a, tolerance) <= tolerance;
  return same ? { ...links[best], reparametrized: true } : undefined;
}

/** The largest distance, over samples, from a point of one side to the other side. */
export function sideDistance(a: SideRecord, b: SideRecord): number {
  return Math.max(farthest(a, b, Infinity), farthest(b, a, Infinity));
}

function cornersAgree(a: SideRecord, b: SideRecord, code: number, tolerance: number): boolean {
  const s = a.owner.spaceDimension;
  for (let corner = 0; corner * s < a.corners.length; corner++) {
    const flipped = corner ^ (code & 3);
    const partner = code & 4 ? (flipped >> 1) | ((flipped & 1) << 1) : flipped;
    if (distance(a.corners, corner, b.corners, partner, s) > tolerance) return false;
  }
  return true;
}

/** Whether both sides have the same knots, control points and weights up to a factor. */
function netsAgree(link: Interface, a: Patch, b: Patch, tolerance: number): boolean {
  const normal = sideDirection(link.first.side);
  const offsets = netOffsets(b.sizes);
  const aligned: number[][] = [];
  for (let k = 0; k < a.dimension; k++) {
    const along = offsets[link.directions[k]];
    if (k === normal) aligned.push([along[sideIsUpper(link.second.side) ? along.length - 1 : 0]]);
    else if (!knotsAgree(a.bases[k], b.bases[link.directions[k]], link.reversed[k])) return false;
    else aligned.push(link.reversed[k] ? along.reverse() : along);
  }
  const partners = offsetSums(aligned);
  const own = sideIndices(a.sizes, link.first.side);
  const ratio = (i: number): number => (a.weights?.[own[i]] ?? 1) / (b.weights?.[partners[i]] ?? 1);
  return own.every(
    (index, i) =>
      distance(a.points, index, b.points, partners[i], a.spaceDimension) <= tolerance &&
      Math.abs(ratio(i) / ratio(0) - 1) <= 1e-12,
  );
}

function knotsAgree(a: SplineBasis, b: SplineBasis, reversed: boolean): boolean {
  if (a.degree !== b.degree || a.size !== b.size) return false;
  for (let i = a.degree + 1; i < a.size; i++) {
    const other = reversed ? 1 - fractionOf(b, b.knots[b.knots.length - 1 - i]) : fractionOf(b, b.knots[i]);
    if (Math.abs(fractionOf(a, a.knots[i]) - other) > 1e-12) return false;
  }
  return true;
}

/** The distances between points that the affine map pairs, sampled on every element of both sides. */
function deviation(link: Interface, a: Patch, b: Patch): { largest: number; mean: number } {
  const gridA: number[][] = [];
  const gridB: number[][] = [];
  a.bases.forEach((basis, k) => {
    const other = b.bases[link.directions[k]];
    const across = (t: number): number => (link.reversed[k] ? 1 - t : t);
    const isNormal = k === sideDirection(link.first.side);
    const breaks = [...fractions(basis), ...fractions(other).map(across)];
    const ts = isNormal
      ? [Number(sideIsUpper(link.first.side))]
      : fill(breaks, Math.max(basis.degree, other.degree) + 2);
    gridA[k] = ts.map((t) => parameterAt(basis, t));
    gridB[link.directions[k]] = ts.map((t) => parameterAt(other, across(isNormal ? 1 - t : t)));
  });
  const [onA, onB] = [mapGrid(a, gridA, 0).positions, mapGrid(b, gridB, 0).positions];
  const offsets = netOffsets(gridB.map((list) => list.length));
  const gaps = offsetSums(link.directions.map((k) => offsets[k])).map((j, i) =>
    distance(onA, i, onB, j, a.spaceDimension),
  );
  return { largest: gaps.reduce((x, y) => Math.max(x, y)), mean: gaps.reduce((x, y) => x + y) / gaps.length };
}

/** How far samples of side a get from side b; Infinity as soon as one is farther than `within`. */
function farthest(a: SideRecord, b: SideRecord, within: number): number {
  const { dimension, spaceDimension: s } = a.owner;
  if (dimension === 1) return distance(a.corners, 0, b.corners, 0, s);
  const grid = a.surface.bases.map((basis) => {
    const perElement = basis.elementCount > 8 ? 2 : basis.degree + 3;
    return fill(fractions(basis), perElement).map((t) => parameterAt(basis, t));
  });
  const { positions, count } = mapGrid(a.surface, grid, 0);
  let largest = 0;
  for (let q = 0; q < count && largest < Infinity; q++) {
    largest = Math.max(
      largest,
      nearestFoot(b.surface, positions.subarray(q * s, (q + 1) * s), within)?.distance ?? Infinity,
    );
  }
  return largest;
}

function fractions(basis: SplineBasis): number[] {
  return Array.from(basis.breakpoints, (u) => fractionOf(basis, u));
}

/** The distinct breaks in [0, 1], with each interval between them cut into `parts`. */
function fill(breaks: readonly number[], parts: number): number[] {
  const sorted = [...new Set(breaks)].sort((x, y) => x - y);
  return sorted.flatMap((t, i) => (i === 0 ? [t] : range(parts).map((j) => t - ((t - sorted[i - 1]) * j) / parts)));
}
