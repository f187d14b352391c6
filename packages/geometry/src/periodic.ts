import { BoxTree, pointBox } from "./box-tree.js";
import { whyUnknown } from "./declared.js";
import { addInterfaces } from "./domain.js";
import { liesOpposite, mapAcross, matchSides, orientations, parameterAt } from "./match.js";
import { pairTolerance, recordSides, type SideRecord, sideKey } from "./side-record.js";
import { describeSide, sideDirection, sideIsUpper } from "./sides.js";
import { cross, distance, dot, formatPoint, range } from "./small-matrix.js";
import { transformPatch } from "./transform.js";
import type { Domain, Interface, PatchSide } from "./types.js";

/** x -> rows · x + shift. */
interface Motion {
  readonly rows: readonly (readonly number[])[];
  readonly shift: readonly number[];
}

/** Points of a side, as fractions of its ranges, that fix a rigid motion: its corners, or for closed sides inner ones. */
const LANDMARKS = [
  [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  [
    [0.1, 0.15],
    [0.65, 0.2],
    [0.3, 0.7],
  ],
];

/**
 * Joins two sets of outer sides by periodic interfaces. One translation must take the first set onto the second, or
 * else one rotation. The sides may come in any order; they leave the boundaries.
 */
export function joinPeriodic(
  domain: Domain,
  firstSides: readonly PatchSide[],
  secondSides: readonly PatchSide[],
): Domain {
  const [first, second] = selectSides(domain, firstSides, secondSides);
  const [from, to] = [first, second].map(meanCentre);
  const translation = motionBetween(
    range(from.length).map((i) => from.map((_, j) => Number(i === j))),
    from,
    to,
  );
  const tree = new BoxTree(second.map(({ centre }) => pointBox(centre)));
  const join = (motion: Motion): Interface[] | string => pairUp(first, second, tree, motion, domain.tolerance);
  const translated = join(translation);
  if (typeof translated !== "string") return addInterfaces(domain, translated);
  for (const motion of rotations(first, second, from, to, domain.tolerance)) {
    const rotated = join(motion);
    if (typeof rotated !== "string") return addInterfaces(domain, rotated);
  }
  throw new RangeError(
    `the sides cannot be periodic: moved by ${formatPoint(translation.shift)}, ${translated}, and no rotation fits either`,
  );
}

function selectSides(
  domain: Domain,
  firstSides: readonly PatchSide[],
  secondSides: readonly PatchSide[],
): SideRecord[][] {
  const all = domain.patches.flatMap(recordSides);
  const outer = new Set(domain.outerSides.map((side) => sideKey(domain.dimension, side)));
  const [first, second] = [firstSides, secondSides].map((sides) => {
    const records = sides.map((side) => {
      const key = sideKey(domain.dimension, side);
      const fault =
        whyUnknown(side, all) ?? (outer.has(key) ? undefined : `${describeSide(side)} is an interface already`);
      if (fault) throw new RangeError(`the sides cannot be periodic: ${fault}`);
      return all[key];
    });
    return new Set(records.filter(({ collapsed }) => !collapsed));
  });
  const twice = [...first].find((side) => second.has(side));
  if (twice) throw new RangeError(`the sides cannot be periodic: ${describeSide(twice.id)} is in both sets`);
  if (first.size === 0 || first.size !== second.size) {
    throw new RangeError(
      `periodic sides must pair up one to one, but the sets hold ${first.size} and ${second.size} sides that are not collapsed`,
    );
  }
  return [[...first], [...second]];
}

/** The interfaces that a motion gives, or why it gives none. */
function pairUp(
  first: readonly SideRecord[],
  second: readonly SideRecord[],
  tree: BoxTree,
  motion: Motion,
  tolerance: number,
): Interface[] | string {
  const links: Interface[] = [];
  const taken = new Set<SideRecord>();
  for (const { id, owner } of first) {
    const moved = recordSides(
      transformPatch(owner, (point) => move(motion, point)),
      id.patch,
    )[id.side - 1];
    let fault = `${describeSide(id)} lands on no side of the other set`;
    const partner = tree
      .near(pointBox(moved.centre), tolerance)
      .map((j) => second[j])
      .find((other) => {
        const link = !taken.has(other) && matchSides(moved, other, pairTolerance(moved, other, tolerance));
        if (!link) return false;
        fault = `${describeSide(id)} lands on ${describeSide(other.id)} but faces the same way`;
        return liesOpposite(link, owner, other.owner) && links.push({ ...link, periodic: true });
      });
    if (!partner) return fault;
    taken.add(partner);
  }
  return links;
}

/**
 * The rigid motions that lay the widest first side on a second one, and the centre of one set on that of the other.
 * A symmetric face allows several: those that slide least along their axis come first, then those that turn least.
 */
function rotations(
  first: readonly SideRecord[],
  second: readonly SideRecord[],
  from: number[],
  to: number[],
  tolerance: number,
): Motion[] {
  const a = first.reduce((widest, side) => (side.width > widest.width ? side : widest));
  const { dimension: d, spaceDimension: s } = a.owner;
  if (d === 1 || s > d) return [];
  const normal = sideDirection(a.id.side);
  const motions = LANDMARKS.flatMap((landmarks) => {
    const parameters = landmarks.slice(0, d).map((fractions) => {
      const all = fractions.toSpliced(normal, 0, Number(sideIsUpper(a.id.side)));
      return a.owner.bases.map((basis, k) => parameterAt(basis, all[k]));
    });
    const source = parameters.map((u) => [...a.owner.evaluate(u)]);
    const sourceFrame = frameOf(source);
    return second.flatMap((b) =>
      orientations(a, b)
        .filter((link) => liesOpposite(link, a.owner, b.owner))
        .flatMap((link) => {
          const target = parameters.map((u) => [...b.owner.evaluate(mapAcross(link, a.owner, b.owner, u))]);
          const targetFrame = frameOf(target);
          const rows = range(s).map((i) =>
            range(s).map((j) => targetFrame.reduce((sum, axis, k) => sum + axis[i] * sourceFrame[k][j], 0)),
          );
          const motion = motionBetween(rows, source[0], target[0]);
          return distance(move(motion, from), 0, to, 0, s) <= tolerance ? [motion] : [];
        }),
    );
  });
  const slides = (motion: Motion): number => Number(slide(motion) > 10 * tolerance);
  return motions.sort((p, q) => slides(p) - slides(q) || trace(q) - trace(p));
}

/** A right-handed orthonormal frame from 2 points in the plane or 3 in space; NaN if they do not span one. */
function frameOf([origin, ...others]: number[][]): number[][] {
  const unit = (vector: number[]): number[] => vector.map((x) => x / Math.hypot(...vector));
  const [u, v] = others.map((point) => unit(point.map((x, c) => x - origin[c])));
  if (!v) return [u, [-u[1], u[0]]];
  const w = unit(cross(u, v));
  return [u, cross(w, u), w];
}

/** How far a motion in space moves along its axis. R + Rᵀ - (tr R - 1) I = (3 - tr R) a aᵀ for the unit axis a. */
function slide(motion: Motion): number {
  const { rows, shift } = motion;
  if (shift.length < 3) return 0;
  const quadratic =
    2 *
      dot(
        shift,
        rows.map((row) => dot(row, shift)),
      ) -
    (trace(motion) - 1) * dot(shift, shift);
  return Math.sqrt(Math.abs(quadratic / (3 - trace(motion))));
}

function trace({ rows }: Motion): number {
  return rows.reduce((sum, row, i) => sum + row[i], 0);
}

function motionBetween(rows: number[][], from: readonly number[], to: readonly number[]): Motion {
  return { rows, shift: rows.map((row, i) => to[i] - dot(row, from)) };
}

function move({ rows, shift }: Motion, point: readonly number[]): number[] {
  return rows.map((row, i) => dot(row, point) + shift[i]);
}

function meanCentre(sides: readonly SideRecord[]): number[] {
  return sides[0].centre.map((_, c) => sides.reduce((sum, { centre }) => sum + centre[c], 0) / sides.length);
}
