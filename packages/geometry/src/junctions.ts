import { boundingBox, diagonal } from "./bounds.js";
import { BoxTree, pointBox } from "./box-tree.js";
import { type Facing, findFacings } from "./contact.js";
import { matchSides, sideDistance } from "./match.js";
import { rootPiece } from "./piece.js";
import { isTangled } from "./regularity.js";
import { pairTolerance, type SideRecord } from "./side-record.js";
import { describeSide } from "./sides.js";
import { distance, formatLength, formatPoint } from "./small-matrix.js";
import type { Defect, PatchSide } from "./types.js";
import { UnionFind } from "./union-find.js";

/** An opening that widens from a common tip faster than this is a notch in the shape, not a fault. */
const SHARPEST_NOTCH = 1.5e-3;

/** Two outer sides, and the facings that decide how they are judged. */
export interface Encounter {
  readonly a: SideRecord;
  readonly b: SideRecord;
  readonly facings: readonly Facing[];
}

export interface Encounters {
  /** One side lies on part of the other. */
  readonly junctions: Encounter[];
  /** They run close to each other without touching. */
  readonly openings: Encounter[];
  /** They run close to each other, each inside the other's patch. */
  readonly crossings: Encounter[];
  /** They touch in part and miss being an interface by little, as in a file with too few digits. */
  readonly misfits: Encounter[];
}

/** Finds the outer sides that face each other from close by. Sides that coincide as a whole, such as a slit, are left out. */
export function findEncounters(outer: readonly SideRecord[], tolerance: number, modelSize: number): Encounters {
  const found: Encounters = { junctions: [], openings: [], crossings: [], misfits: [] };
  const sides = outer.filter((side) => !side.collapsed && !isTangled(side.owner));
  const boxes = sides.map((side) => (side.owner.dimension === 1 ? pointBox(side.centre) : boundingBox(side.surface)));
  // A gap is narrow against the patches beside it, or against the model as long as it is narrower than they are.
  const reaches = sides.map(({ feature }, i) =>
    Math.max(
      3 * Math.min(tolerance, feature / 4),
      0.02 * feature,
      Math.min(1e-3 * modelSize, 0.2 * feature),
      Math.min(1e-4 * modelSize, 0.02 * diagonal(boxes[i])),
    ),
  );
  const tree = new BoxTree(boxes);
  sides.forEach((a, i) => {
    for (const j of tree.near(boxes[i], reaches[i])) {
      const b = sides[j];
      if (j < i || (a.id.patch === b.id.patch && rootPiece(a.owner).isGentle)) continue;
      const local = pairTolerance(a, b, tolerance);
      const reach = Math.min(reaches[i], reaches[j]);
      const all = findFacings(a, b, local, reach);
      if (all.length === 0) continue;
      const [touching, crossing] = ["touching", "crossing"].map((state) =>
        all.filter((facing) => facing.state === state),
      );
      // Where the sides part, the tip of a cusp or wedge is within the tolerance too, but short and not parallel.
      const flush = touching.filter(({ width, length }) => width <= 1e-3 * length);
      const long = flush.reduce((sum, { length }) => sum + length, 0) >= 0.02 * Math.min(a.width, b.width);
      if (crossing.length > 0) found.crossings.push({ a, b, facings: crossing });
      else if (touching.length < all.length && !long) {
        if (all.every(({ state }) => state !== "parting")) found.openings.push({ a, b, facings: all });
      } else if (a === b || !matchSides(a, b, Math.min(reach, 20 * local)))
        found.junctions.push({ a, b, facings: touching });
      else if (!matchSides(a, b, local)) found.misfits.push({ a, b, facings: all });
    }
  });
  return found;
}

export interface Judgement {
  readonly tolerance: number;
  /** The patch numbers that messages use. */
  readonly origins: readonly number[];
  /** Whether the user has said that an opening of this width between these sides is meant. */
  readonly isMeant: (a: PatchSide, b: PatchSide, width: number) => boolean;
}

/** Turns encounters into defects, and into warnings where the geometry may well be meant as it is. */
export function judgeEncounters(
  { junctions, openings, crossings, misfits }: Encounters,
  outer: readonly SideRecord[],
  { tolerance, origins, isMeant }: Judgement,
): { defects: Defect[]; warnings: string[] } {
  const name = ({ id }: SideRecord): string => describeSide({ patch: origins[id.patch], side: id.side });
  const subject = ({ a, b }: Encounter): string => (a === b ? `two parts of ${name(a)}` : `${name(a)} and ${name(b)}`);
  const place = ({ facings }: Encounter): string => formatPoint(facings[0].centres[0].position);
  const sidesOf = ({ a, b }: Encounter): PatchSide[] => (a === b ? [a.id] : [a.id, b.id]);
  const defects: Defect[] = [];
  const warnings: string[] = [];
  for (const pair of junctions) {
    const message = `${subject(pair)} touch near ${place(pair)}, but not as whole sides (a T-junction); split the patches so that sides meet corner to corner`;
    defects.push({ kind: "t-junction", sides: sidesOf(pair), message });
  }
  for (const pair of crossings) {
    const width = widthOf(pair);
    const message = `${subject(pair)} overlap by up to ${formatLength(width)} near ${place(pair)}; if they should meet, correct the geometry or set a tolerance above that`;
    defects.push({ kind: "overlap", sides: sidesOf(pair), message, width });
  }
  const reportGap = (pair: Encounter, width: number, isNotch: boolean): void => {
    const finding = `${subject(pair)} leave a gap of up to ${formatLength(width)} near ${place(pair)}`;
    if (isNotch || isMeant(pair.a.id, pair.b.id, width)) warnings.push(`${finding}; both are taken as boundary`);
    else {
      const message = `${finding}; if they should meet, correct the geometry or set a tolerance above that (it is ${formatLength(tolerance)})`;
      defects.push({ kind: "gap", sides: sidesOf(pair), message, width });
    }
  };
  for (const pair of misfits) reportGap(pair, Math.max(widthOf(pair), sideDistance(pair.a, pair.b)), false);
  for (const { pairs, shape } of groupOpenings(openings, outer, tolerance)) {
    if (shape !== "slot") for (const pair of pairs) reportGap(pair, widthOf(pair), shape === "notch");
  }
  return { defects, warnings };
}

function widthOf({ facings }: Encounter): number {
  return facings.reduce((widest, { width }) => Math.max(widest, width), 0);
}

/**
 * Gathers openings that continue one another, and tells their shape. A slot ends in a side as narrow as itself, so
 * the model means it. A notch widens from one tip. Anything else is a gap.
 */
function groupOpenings(
  openings: readonly Encounter[],
  outer: readonly SideRecord[],
  tolerance: number,
): { pairs: Encounter[]; shape: "slot" | "notch" | "gap" }[] {
  if (openings.length === 0) return [];
  const corners = outer.flatMap((side) => side.cornerPoints.map((point) => ({ side, box: pointBox(point) })));
  const tree = new BoxTree(corners.map(({ box }) => box));
  const neighbours = ({ cornerPoints }: SideRecord): SideRecord[] =>
    cornerPoints.flatMap((point) => tree.near(pointBox(point), tolerance).map((i) => corners[i].side));

  const groups = new UnionFind(openings.length);
  const bySide = new Map<SideRecord, number[]>();
  openings.forEach(({ a, b }, i) => {
    for (const side of [a, b]) bySide.set(side, [...(bySide.get(side) ?? []), i]);
  });
  openings.forEach(({ a, b }, i) => {
    for (const side of [...neighbours(a), ...neighbours(b)]) for (const j of bySide.get(side) ?? []) groups.join(i, j);
  });
  /** Whether a short chain of sides as narrow as the opening leads from one wall to the other. */
  const isBridged = (pair: Encounter): boolean => {
    const widest = 4 * widthOf(pair);
    const reached = new Set([pair.a]);
    for (const side of reached) {
      const next = neighbours(side);
      if (side !== pair.a && next.includes(pair.b)) return true;
      if (reached.size > 500) break;
      for (const other of next) if (!other.collapsed && other.width <= widest && !bySide.has(other)) reached.add(other);
    }
    return false;
  };
  return groups.classes().map((members) => {
    const pairs = members.map((i) => openings[i]);
    return { pairs, shape: pairs.some(isBridged) ? "slot" : isNotch(pairs, tolerance) ? "notch" : "gap" };
  });
}

function isNotch(pairs: readonly Encounter[], tolerance: number): boolean {
  const s = pairs[0].a.owner.spaceDimension;
  const facings = pairs.flatMap((pair) => pair.facings);
  const tips = facings.flatMap(({ tip }) => (tip ? [tip] : []));
  if (tips.length === 0) return false;

  // Walls that share most of their corners, or that meet in two separate places, enclose a sliver.
  const creases = pairs.map(({ a, b }) =>
    a === b ? [] : a.cornerPoints.filter((p) => b.cornerPoints.some((q) => distance(p, 0, q, 0, s) <= tolerance)),
  );
  if (creases.some((shared, i) => 2 * shared.length > pairs[i].a.cornerPoints.length)) return false;
  const ends = creases.flatMap((shared, pair) => shared.map((point) => ({ pair, box: pointBox(point) })));
  const tree = new BoxTree(ends.map(({ box }) => box));
  const places = new UnionFind(pairs.length);
  for (const { pair, box } of ends) for (const j of tree.near(box, tolerance)) places.join(pair, ends[j].pair);
  if (new Set(ends.map(({ pair }) => places.find(pair))).size > 1) return false;

  const fromTip = (point: readonly number[]): number =>
    tips.reduce((least, tip) => Math.min(least, distance(point, 0, tip, 0, s)), Infinity);
  const widest = facings.reduce((best, facing) => (facing.width > best.width ? facing : best));
  return widest.width > SHARPEST_NOTCH * Math.max(...widest.outlines[0].map(({ position }) => fromTip(position)));
}
