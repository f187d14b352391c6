// Coarsening by knot removal. Directions that are glued along conforming sides form a family, which is coarsened as one.
import type { Space } from "@knotwork/assembly";
import { spaceWithBases } from "@knotwork/assembly/internal";
import { type Domain, tangentialDirections } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";

interface Member {
  readonly patch: number;
  readonly direction: number;
  /** Whether it runs against the family's first member. */
  readonly reversed: boolean;
}

interface Family {
  readonly members: Member[];
  /** A direction meets itself reversed, so that the knots must stay symmetric. */
  isMirrored: boolean;
}

function familiesOf({ dimension, patches, interfaces }: Domain, conforming: readonly boolean[]): Family[] {
  const links = Array.from({ length: patches.length * dimension }, (): [number, boolean][] => []);
  for (const { first, second, directions, reversed } of interfaces.filter((_, index) => conforming[index])) {
    for (const k of tangentialDirections(dimension, first.side)) {
      const [a, b] = [first.patch * dimension + k, second.patch * dimension + directions[k]];
      links[a].push([b, reversed[k]]);
      links[b].push([a, reversed[k]]);
    }
  }
  const seen = new Map<number, boolean>();
  return links.flatMap((_, start) => {
    if (seen.has(start)) return [];
    const family: Family = { members: [], isMirrored: false };
    const queue: [number, boolean][] = [[start, false]];
    for (const [node, reversed] of queue) {
      if (seen.has(node)) family.isMirrored ||= seen.get(node) !== reversed;
      else {
        seen.set(node, reversed);
        family.members.push({ patch: Math.floor(node / dimension), direction: node % dimension, reversed });
        for (const [other, flips] of links[node]) queue.push([other, reversed !== flips]);
      }
    }
    return [family];
  });
}

/** Merges the elements between breakpoints `from` and `to` in pairs. Of an odd number, the longest that can stays single. */
function mergePairs(breakpoints: Float64Array, from: number, to: number, kept: boolean[]): void {
  const length = (e: number): number => breakpoints[e + 1] - breakpoints[e];
  let single = to;
  if ((to - from) % 2 === 1) {
    single = to - 1;
    for (let e = to - 3; e >= from; e -= 2) if (length(e) > 1.001 * length(single)) single = e;
  }
  for (let e = from; e + 1 < to; e += e === single ? 1 : 2) if (e !== single) kept[e + 1] = false;
}

/** Which breakpoints of the family's first member stay. Kinks and the geometry's knots do, while there are enough others to remove. */
function keptBreakpoints(domain: Domain, bases: readonly SplineBasis[][], { members, isMirrored }: Family): boolean[] {
  const { breakpoints, multiplicities, elementCount: count } = bases[members[0].patch][members[0].direction];
  const usual = multiplicities.reduce((least, repeats) => Math.min(least, repeats));
  const isAnchor = Array.from(multiplicities, (repeats, i) => repeats > usual || i === count);
  for (const { patch, direction, reversed } of members) {
    const ofGeometry = new Set(domain.patches[patch].bases[direction].breakpoints);
    for (const [i, u] of bases[patch][direction].breakpoints.entries())
      if (ofGeometry.has(u)) isAnchor[reversed ? count - i : i] = true;
  }
  const keptWith = (stays: (i: number) => boolean): boolean[] => {
    const kept = isAnchor.map(() => true);
    for (let from = 0, to = 1; to <= count; to++) {
      if (!stays(to)) continue;
      mergePairs(breakpoints, from, to, kept);
      from = to;
    }
    return isMirrored ? kept.map((_, i) => kept[Math.min(i, count - i)]) : kept;
  };
  const anchored = keptWith((i) => isAnchor[i]);
  return 4 * anchored.filter((stays) => !stays).length >= count ? anchored : keptWith((i) => i === count);
}

/** The subspace with about every other knot removed, so many times over, or undefined if no knot is left to remove. */
export function coarsenSpace(space: Space, times = 1): Space | undefined {
  // Equal bases stay one object, so that their tables are computed once.
  const made = new Map<string, SplineBasis>();
  const thinned = (basis: SplineBasis, kept: readonly boolean[]): SplineBasis => {
    const knots = kept.flatMap((stays, i) => new Array(stays ? basis.multiplicities[i] : 0).fill(basis.breakpoints[i]));
    const key = knots.join();
    if (!made.has(key)) made.set(key, new SplineBasis(basis.degree, knots));
    return made.get(key) as SplineBasis;
  };
  const coarse = spaceWithBases(space, (component) => {
    const bases = component.patches.map((patch) => [...patch.bases]);
    for (const family of familiesOf(space.domain, component.conforming)) {
      for (let time = 0; time < times; time++) {
        const kept = keptBreakpoints(space.domain, bases, family);
        for (const { patch, direction, reversed } of family.members)
          bases[patch][direction] = thinned(bases[patch][direction], reversed ? kept.toReversed() : kept);
      }
    }
    return bases;
  });
  return coarse.size < space.size ? coarse : undefined;
}
