import { diagonal } from "./bounds.js";
import { boxesMeet } from "./box-tree.js";
import { nearestFoot } from "./inversion.js";
import { type Foot, type MappedPoint, PointMap, speed } from "./newton.js";
import type { Patch } from "./patch.js";
import { extentAlong, type Piece, rootPiece } from "./piece.js";
import type { SideRecord } from "./side-record.js";
import { sideDirection, sideIsUpper } from "./sides.js";
import { cross, distance, dot, range } from "./small-matrix.js";

/**
 * How a flat piece of one outer side faces a flat piece of another, over the region where they project onto each
 * other. Splines that touch along some length do so on all of such a region, whereas a cusp or wedge opens within it.
 */
export interface Facing {
  /** `touching`: within the tolerance; `near`: within reach; `crossing`: in reach, but inside the other patch. */
  readonly state: "touching" | "near" | "crossing" | "parting";
  /** The largest distance between the pieces. */
  readonly width: number;
  /** The diameter of the region. */
  readonly length: number;
  /** The middle of the region on either side. */
  readonly centres: readonly [MappedPoint, MappedPoint];
  /** Points around the region on either side. */
  readonly outlines: readonly [readonly MappedPoint[], readonly MappedPoint[]];
  /** A point of the outline where the pieces meet, if there is one. */
  readonly tip: readonly number[] | undefined;
}

/** All the ways in which two sides, or two parts of one, face each other within `reach`. */
export function findFacings(a: SideRecord, b: SideRecord, tolerance: number, reach: number): Facing[] {
  if (a.owner.dimension === 1) return facingEnds(a, b, tolerance, reach);
  const facings: Facing[] = [];
  const visit = (p: Piece, q: Piece): void => {
    // Looking beyond the reach shows whether sides that are near go on to part.
    if (!boxesMeet(p.box, q.box, 2 * reach)) return;
    if (p === q) {
      const [lower, upper] = p.isGentle ? [] : p.children;
      if (!lower) return;
      visit(lower, lower);
      visit(lower, upper);
      visit(upper, upper);
      return;
    }
    if (p.isFlat && q.isFlat && dot(outwardNormal(a, p), outwardNormal(b, q)) > -0.2) return;
    if (p.children.length > 0 && (q.children.length === 0 || diagonal(p.box) >= diagonal(q.box))) {
      for (const child of p.children) visit(child, q);
    } else if (q.children.length > 0) {
      for (const child of q.children) visit(p, child);
    } else {
      const facing = compareLeaves(a, b, p, q, tolerance, reach);
      if (facing) facings.push(facing);
    }
  };
  visit(rootPiece(a.surface), rootPiece(b.surface));
  return facings;
}

function outwardSign({ id, owner }: SideRecord): number {
  return owner.orientation * (sideIsUpper(id.side) ? 1 : -1) * (sideDirection(id.side) === 1 ? -1 : 1);
}

/** The mean normal of a piece of a side. */
function outwardNormal(side: SideRecord, { tangents: [t, u] }: Piece): number[] {
  const normal = u ? cross(t, u) : [t[1], -t[0]];
  const scale = outwardSign(side) / Math.sqrt(dot(normal, normal));
  return normal.map((x) => x * scale);
}

function facingEnds(a: SideRecord, b: SideRecord, tolerance: number, reach: number): Facing[] {
  const gap = outwardSign(a) * (b.centre[0] - a.centre[0]);
  const width = Math.abs(gap);
  if (outwardSign(a) === outwardSign(b) || width <= tolerance || width > reach) return [];
  if (gap < 0 && !isInside(b, a, a.centre, tolerance)) return [];
  const [here, there] = [a, b].map(({ centre }) => ({ parameters: [], position: [...centre], jacobian: [] }));
  const state = gap > 0 ? "near" : "crossing";
  return [{ state, width, length: 0, centres: [here, there], outlines: [[here], [there]], tip: undefined }];
}

function compareLeaves(
  a: SideRecord,
  b: SideRecord,
  p: Piece,
  q: Piece,
  tolerance: number,
  reach: number,
): Facing | undefined {
  const normal = outwardNormal(a, p);
  const s = normal.length;
  if (!(dot(normal, outwardNormal(b, q)) < 0) || areSeparated(p, q, normal, tolerance, 2 * reach)) return undefined;
  const [onP, onQ] = [new PointMap(p.patch), new PointMap(q.patch)];

  // Projecting to and fro draws the corners of both pieces onto the outline of the common region.
  const outline: MappedPoint[] = [];
  const feet: Foot[] = [];
  for (let here of [...corners(p.patch, onP), ...corners(q.patch, onQ).map(({ position }) => onP.project(position))]) {
    let foot = onQ.project(here.position);
    for (let round = 0; round < 30 && foot.distance > 1e-3 * tolerance && !liesAbove(here.position, foot); round++) {
      const back = onP.project(foot.position);
      if (distance(back.position, 0, here.position, 0, s) <= 0.2 * foot.distance) break;
      here = back;
      foot = onQ.project(here.position);
    }
    outline.push(here);
    feet.push(foot);
  }
  const middle = p.patch.bases.map(
    (_, k) => outline.reduce((sum, { parameters }) => sum + parameters[k], 0) / outline.length,
  );
  const centre = onP.at(middle);
  const opposite = onQ.project(centre.position);
  const margin = Math.max(1.5 * tolerance, opposite.distance / 2);
  if (!isClearOfEdges(p.patch, centre, margin) || !isClearOfEdges(q.patch, opposite, margin)) return undefined;

  let width = 0;
  let deepest = { depth: tolerance, position: undefined as number[] | undefined };
  const rays = [0.99, 0.5].flatMap((t) =>
    outline.map(({ parameters }) => middle.map((u, k) => u + t * (parameters[k] - u))),
  );
  for (const { position } of [centre, ...rays.map((parameters) => onP.at(parameters))]) {
    const foot = onQ.project(position);
    if (!isClearOfEdges(q.patch, foot, 0)) continue;
    width = Math.max(width, foot.distance);
    const behind = dot(normal, foot.position) < dot(normal, position);
    if (behind && foot.distance > deepest.depth) deepest = { depth: foot.distance, position };
  }
  // The two faces of a thin wall also lie behind each other, but not inside each other's patch.
  const behind = deepest.position && (isInside(b, a, deepest.position, tolerance) ? "crossing" : "parting");
  return {
    state: width <= tolerance ? "touching" : width > reach ? "parting" : (behind ?? "near"),
    width,
    length: 2 * Math.max(...outline.map(({ position }) => distance(position, 0, centre.position, 0, s))),
    centres: [centre, opposite],
    outlines: [outline, feet],
    tip: feet.find((foot) => foot.distance <= tolerance)?.position,
  };
}

/** Whether a point lies on the normal through its foot, rather than beyond an edge. */
function liesAbove(point: readonly number[], foot: Foot): boolean {
  const n = foot.parameters.length;
  return foot.parameters.every((_, k) => {
    const along = point.reduce((sum, x, i) => sum + (x - foot.position[i]) * foot.jacobian[i * n + k], 0);
    return Math.abs(along) <= 0.05 * foot.distance * speed(foot, k);
  });
}

/** A quick test on control points: are the pieces out of reach along the normal, or side by side across it? */
function areSeparated(p: Piece, q: Piece, normal: number[], tolerance: number, reach: number): boolean {
  const overlapAlong = (axis: readonly number[]): number => {
    const [own, other] = [extentAlong(p.patch, axis), extentAlong(q.patch, axis)];
    return Math.min(own.high, other.high) - Math.max(own.low, other.low);
  };
  if (overlapAlong(normal) < -reach) return true;
  const across = p.tangents.length === 1 ? p.tangents : p.tangents.map((tangent) => cross(tangent, normal));
  return across.some((axis) => overlapAlong(axis) <= 1e-3 * tolerance);
}

/** Whether a point of side `from` lies in the other patch that owns `side`. */
function isInside(side: SideRecord, from: SideRecord, point: readonly number[], tolerance: number): boolean {
  return side.id.patch !== from.id.patch && nearestFoot(side.owner, point, tolerance / 100) !== undefined;
}

function corners({ bases }: Patch, map: PointMap): MappedPoint[] {
  return range(2 ** bases.length).map((corner) =>
    map.at(bases.map(({ start, end }, k) => ((corner >> k) & 1 ? end : start))),
  );
}

/** Whether a point is farther than `margin`, or a fifth of the way across, from every edge of a piece. */
function isClearOfEdges({ bases }: Patch, point: MappedPoint, margin: number): boolean {
  return bases.every(({ start, end }, k) => {
    const room = Math.min(point.parameters[k] - start, end - point.parameters[k]);
    return room * speed(point, k) > margin || room > 0.2 * (end - start);
  });
}
