import { boundingBox, diagonal } from "./bounds.js";
import { reconcileBoundaries, reconcileInterfaces } from "./declared.js";
import { findInterfaces } from "./interfaces.js";
import { findEncounters, judgeEncounters } from "./junctions.js";
import { embed } from "./make-patch.js";
import { findOverlaps, findTears } from "./overlaps.js";
import type { Patch } from "./patch.js";
import { rootPiece } from "./piece.js";
import { defaultTolerance, recordSides, sideKey } from "./side-record.js";
import { range } from "./small-matrix.js";
import type { Boundary, Domain, DomainOptions, Interface, PatchSide } from "./types.js";

/**
 * Finds how patches meet, from their geometry alone, and checks what a file declares against that.
 * Faults in the geometry become `defects` and faults in the records `warnings`; folds are for `checkRegularity`.
 */
export function createDomain(given: readonly Patch[], options: DomainOptions = {}): Domain {
  const patches = alignDimensions(given);
  const { dimension, spaceDimension } = patches[0];
  if (options.tolerance !== undefined && !(options.tolerance > 0 && options.tolerance < Infinity)) {
    throw new RangeError(`the tolerance must be a positive length, found ${options.tolerance}`);
  }
  const sides = patches.flatMap(recordSides);
  const tolerance = options.tolerance ?? defaultTolerance(patches, sides);
  const { declaredInterfaces, boundaries: declaredBoundaries = [] } = options;
  const listed = new Set(
    declaredBoundaries.flatMap((boundary) => boundary.sides.map(({ patch, side }) => `${patch} ${side}`)),
  );
  const isListed = ({ patch, side }: PatchSide): boolean => listed.has(`${patch} ${side}`);

  let warnings: string[] = [];
  let { interfaces, defects } = findInterfaces(sides, tolerance);
  if (declaredInterfaces) interfaces = reconcileInterfaces(interfaces, declaredInterfaces, isListed, sides, warnings);
  const outerSides = sidesOutside(interfaces, patches);
  const outer = outerSides.map((side) => sides[sideKey(dimension, side)]);
  const origins = range(patches.length);

  defects = defects.concat(patches.flatMap((patch, index) => findTears(patch, index, tolerance)));
  if (spaceDimension === dimension && (patches.length > 1 || !rootPiece(patches[0]).isGentle)) {
    // An opening is meant if the file's topology says so, or if it is far wider than a tolerance that the user set.
    const isMeant = (a: PatchSide, b: PatchSide, width: number): boolean =>
      width > 1000 * (options.tolerance ?? Infinity) || (!!declaredInterfaces?.length && isListed(a) && isListed(b));
    const encounters = findEncounters(outer, tolerance, diagonal(boundingBox(patches)));
    const judged = judgeEncounters(encounters, outer, { tolerance, origins, isMeant });
    warnings = warnings.concat(judged.warnings);
    defects = defects.concat(judged.defects);
    defects = defects.concat(findOverlaps(patches, outer, tolerance, defects));
  }
  const boundaries =
    declaredBoundaries.length > 0
      ? reconcileBoundaries(declaredBoundaries, sides, new Set(outer), warnings)
      : defaultBoundaries(patches, outerSides);
  return {
    dimension,
    spaceDimension,
    patches,
    origins,
    interfaces,
    boundaries,
    outerSides,
    defects,
    warnings,
    tolerance,
  };
}

/** The sides that are in none of the interfaces, in patch order. */
export function sidesOutside(interfaces: readonly Interface[], patches: readonly Patch[]): PatchSide[] {
  const d = patches[0].dimension;
  const joined = new Uint8Array(2 * d * patches.length);
  for (const { first, second } of interfaces) joined[sideKey(d, first)] = joined[sideKey(d, second)] = 1;
  const outer: PatchSide[] = [];
  joined.forEach((isJoined, key) => {
    if (!isJoined) outer.push({ patch: Math.floor(key / (2 * d)), side: (key % (2 * d)) + 1 });
  });
  return outer;
}

/** The domain with more interfaces, whose sides leave the boundaries and the outer sides. */
export function addInterfaces(domain: Domain, added: readonly Interface[]): Domain {
  const joined = new Set(
    added.flatMap(({ first, second }) => [sideKey(domain.dimension, first), sideKey(domain.dimension, second)]),
  );
  const isOuter = (side: PatchSide): boolean => !joined.has(sideKey(domain.dimension, side));
  return {
    ...domain,
    interfaces: [...domain.interfaces, ...added],
    boundaries: domain.boundaries.map((boundary) => ({ ...boundary, sides: boundary.sides.filter(isOuter) })),
    outerSides: domain.outerSides.filter(isOuter),
  };
}

function defaultBoundaries(patches: readonly Patch[], outerSides: readonly PatchSide[]): Boundary[] {
  if (patches.length > 1) return outerSides.map((side, i) => ({ number: i + 1, sides: [side] }));
  return range(2 * patches[0].dimension).map((i) => ({
    number: i + 1,
    sides: outerSides.filter(({ side }) => side === i + 1),
  }));
}

function alignDimensions(patches: readonly Patch[]): Patch[] {
  if (patches.length === 0) throw new RangeError("a domain needs at least one patch");
  const odd = patches.findIndex((patch) => patch.dimension !== patches[0].dimension);
  if (odd >= 0) {
    const [first, other] = [0, odd].map((i) => ["a curve", "a surface", "a volume"][patches[i].dimension - 1]);
    throw new RangeError(
      `patch 0 is ${first} but patch ${odd} is ${other}; the patches of a domain must be of one kind`,
    );
  }
  const spaceDimension = patches.reduce((most, patch) => Math.max(most, patch.spaceDimension), 1);
  return patches.map((patch) => embed(patch, spaceDimension));
}
