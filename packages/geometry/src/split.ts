import { type SplineBasis, tensorSize } from "@knotwork/splines";
import { netOffsets } from "./control-net.js";
import { sidesOutside } from "./domain.js";
import { nearestFoot } from "./inversion.js";
import { flipInterface, fractionOf, matchSides, parameterAt } from "./match.js";
import type { Patch } from "./patch.js";
import { recordSides } from "./side-record.js";
import { netExtent } from "./side-width.js";
import {
  describeSide,
  sideDirection,
  sideIndices,
  sideIsUpper,
  sideNumber,
  sidePatch,
  tangentialDirections,
} from "./sides.js";
import { range, unravel } from "./small-matrix.js";
import { perDirection, restrictPatch } from "./transform.js";
import type { Domain, Interface, PatchSide } from "./types.js";

const MOST_PATCHES = 2 ** 18;

/** A cut across one direction of a patch, at a fraction of its parameter range. */
export interface Cut {
  readonly patch: number;
  readonly direction: number;
  readonly fraction: number;
}

/**
 * Cuts a patch into pieces, listed with direction 1 fastest. Parameters keep their values.
 * @param cuts - Per direction, the parameters at which to cut; by default the midpoints.
 */
export function splitPatch(patch: Patch, cuts?: readonly (readonly number[])[]): Patch[] {
  const lists = perDirection(patch, cuts ?? patch.bases.map((basis) => [snapToKnot(basis, 0.5, SAME_KNOT)]), "cuts");
  let pieces = [patch];
  for (let k = patch.dimension - 1; k >= 0; k--) {
    const ends = [patch.bases[k].start, ...lists[k].toSorted((a, b) => a - b), patch.bases[k].end];
    pieces = pieces.flatMap((piece) => ends.slice(1).map((end, i) => restrictPatch(piece, k, ends[i], end)));
  }
  return pieces;
}

/** Cuts every patch at its parameter midpoints into 2^d, `times` over. Boundaries keep their numbers and names. */
export function splitDomain(domain: Domain, times = 1): Domain {
  if (!Number.isInteger(times) || times < 0)
    throw new RangeError(`split must be a whole number from 0, found ${times}`);
  if (times === 0) return domain;
  checkPatchCount(domain.patches.length * 2 ** (domain.dimension * times));
  const fractions = range(2 ** times - 1).map((i) => (i + 1) / 2 ** times);
  const cuts = domain.patches.flatMap(({ bases }, patch) =>
    bases.flatMap((_, direction) => fractions.map((fraction) => ({ patch, direction, fraction }))),
  );
  return cutDomain(domain, cuts);
}

/** Cuts patches at the knots where their continuity is at most this. Cuts run on through the neighbours. */
export function splitAtKnots(domain: Domain, continuityAtMost = 0): Domain {
  const cuts = domain.patches.flatMap(({ bases }, patch) =>
    bases.flatMap((basis, direction) =>
      range(basis.elementCount)
        .filter((i) => i > 0 && basis.degree - basis.multiplicities[i] <= continuityAtMost)
        .map((i) => ({ patch, direction, fraction: fractionOf(basis, basis.breakpoints[i]) })),
    ),
  );
  return cuts.length > 0 ? cutDomain(domain, cuts) : domain;
}

/** Fractions of a range that differ by less are one knot, written with few digits. */
const SAME_KNOT = 1e-6;

/**
 * Makes the cuts, and those that they force on the neighbours, so that sides still meet whole. Everything that the
 * domain knows is handed down to the pieces; nothing is searched again.
 * @param mergeWithin - A length within which cuts are one with each other, with a knot or with a side.
 */
export function cutDomain(domain: Domain, requested: readonly Cut[], mergeWithin = 0): Domain {
  const d = domain.dimension;
  const cuts = spreadCuts(domain, requested, mergeWithin);
  const counts = cuts.map((lists) => lists.map((list) => list.length + 1));
  const firsts = [0];
  for (const sizes of counts) firsts.push(firsts[firsts.length - 1] + tensorSize(sizes));
  checkPatchCount(firsts[counts.length]);
  const patches = domain.patches.flatMap((patch, i) => splitPatch(patch, cuts[i]));
  const piecesOf = ({ patch, side }: PatchSide): PatchSide[] =>
    sideIndices(counts[patch], side).map((index) => ({ patch: firsts[patch] + index, side }));

  const inherited = domain.interfaces.flatMap((link) => {
    const [own, other] = [counts[link.first.patch], counts[link.second.patch]];
    if (link.directions.some((partner, k) => k !== sideDirection(link.first.side) && own[k] !== other[partner])) {
      throw cannotSplit(link, "their cuts come too close to each other");
    }
    const offsets = netOffsets(other);
    return piecesOf(link.first).map((first) => {
      const index = unravel(first.patch - firsts[link.first.patch], own).reduce((sum, i, k) => {
        const along = offsets[link.directions[k]];
        if (k === sideDirection(first.side)) return sum + along[sideIsUpper(link.second.side) ? along.length - 1 : 0];
        return sum + along[link.reversed[k] ? along.length - 1 - i : i];
      }, 0);
      const piece = { ...link, first, second: { patch: firsts[link.second.patch] + index, side: link.second.side } };
      return link.reparametrized && !link.periodic ? rematch(piece, link, patches, domain.tolerance) : piece;
    });
  });
  const [directions, reversed] = [range(d), range(d).map(() => false)];
  const inner = counts.flatMap((sizes, i) =>
    range(tensorSize(sizes)).flatMap((index) =>
      unravel(index, sizes).flatMap((position, k) => {
        if (position + 1 === sizes[k]) return [];
        const first = { patch: firsts[i] + index, side: sideNumber(k, true) };
        const second = { patch: first.patch + tensorSize(sizes.slice(0, k)), side: sideNumber(k, false) };
        return [{ first, second, directions, reversed }];
      }),
    ),
  );
  const interfaces = [...inherited, ...inner];
  return {
    ...domain,
    patches,
    origins: counts.flatMap((sizes, i) => range(tensorSize(sizes)).map(() => domain.origins[i])),
    interfaces,
    boundaries: domain.boundaries.map((boundary) => ({ ...boundary, sides: boundary.sides.flatMap(piecesOf) })),
    outerSides: sidesOutside(interfaces, patches),
    defects: domain.defects.map((defect) => ({ ...defect, sides: defect.sides.flatMap(piecesOf) })),
  };
}

/** Per patch and direction, the parameters of the requested cuts and of their continuations across interfaces. */
function spreadCuts(domain: Domain, requested: readonly Cut[], mergeWithin: number): number[][][] {
  const links: Interface[][] = domain.patches.map(() => []);
  for (const link of domain.interfaces) {
    links[link.first.patch].push(link);
    links[link.second.patch].push(flipInterface(link));
  }
  const cuts = domain.patches.map(({ bases }) => bases.map((): number[] => []));
  const queue = requested.map((cut) => ({ ...cut, slack: mergeWithin }));
  const limit = 1000 * (requested.length + 1);
  let detours = 0;
  for (const { patch: index, direction, fraction, slack } of queue) {
    const patch = domain.patches[index];
    const basis = patch.bases[direction];
    const length = slack > 0 ? netExtent(patch.points, patch.sizes, direction, patch.spaceDimension) : 1;
    const near = Math.max(SAME_KNOT, slack / length);
    const u = snapToKnot(basis, fraction, near);
    const made = cuts[index][direction];
    const at = lowerBound(made, u);
    const [below, above] = [made[at - 1] ?? basis.start, made[at] ?? basis.end];
    if (Math.min(u - below, above - u) <= near * (basis.end - basis.start)) continue;
    made.splice(at, 0, u);
    for (const link of links[index]) {
      if (sideDirection(link.first.side) === direction) continue;
      const target = { patch: link.second.patch, direction: link.directions[direction] };
      const t = fractionOf(basis, u);
      if (!link.reparametrized) queue.push({ ...target, fraction: link.reversed[direction] ? 1 - t : t, slack });
      else if (link.periodic || detours++ > limit) throw cannotSplit(link, "they are parametrised at different speeds");
      else
        queue.push({
          ...target,
          fraction: fractionAcross(domain, link, direction, u),
          slack: Math.max(slack, domain.tolerance / 2),
        });
    }
  }
  return cuts;
}

/** Where a cut meets the second side of a reparametrized interface. */
function fractionAcross({ patches, dimension }: Domain, link: Interface, direction: number, u: number): number {
  const [own, other] = [link.first, link.second].map(({ patch, side }) => sidePatch(patches[patch], side));
  const from = tangentialDirections(dimension, link.first.side).indexOf(direction);
  const to = tangentialDirections(dimension, link.second.side).indexOf(link.directions[direction]);
  const foot = nearestFoot(
    other,
    own.evaluate(own.bases.map((basis, k) => (k === from ? u : parameterAt(basis, 0.5)))),
  );
  return fractionOf(other.bases[to], foot?.parameters[to] ?? Number.NaN);
}

function rematch(piece: Interface, whole: Interface, patches: readonly Patch[], tolerance: number): Interface {
  const [a, b] = [piece.first, piece.second].map(({ patch, side }) => recordSides(patches[patch], patch)[side - 1]);
  const link = matchSides(a, b, tolerance);
  if (!link) throw cannotSplit(whole, "the parameter lines of one do not follow those of the other");
  return link;
}

/** The parameter at a fraction of the range, or a knot within `near` of that, so that no sliver is left. */
function snapToKnot(basis: SplineBasis, fraction: number, near: number): number {
  const u = parameterAt(basis, fraction);
  const span = basis.findSpan(u);
  const [low, high] = [basis.knots[span], basis.knots[span + 1]];
  const knot = u - low <= high - u ? low : high;
  return Math.abs(knot - u) <= near * (basis.end - basis.start) ? knot : u;
}

/** The number of entries of an ascending list that are below a value. */
function lowerBound(list: readonly number[], value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function cannotSplit({ first, second }: Interface, cause: string): RangeError {
  return new RangeError(
    `cannot split ${describeSide(first)} and ${describeSide(second)} so that the pieces match: ${cause}`,
  );
}

function checkPatchCount(count: number): void {
  if (count > MOST_PATCHES) throw new RangeError(`splitting would give ${count} patches; the limit is ${MOST_PATCHES}`);
}
