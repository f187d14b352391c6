import { boundingBox, diagonal } from "./bounds.js";
import type { Facing } from "./contact.js";
import { addInterfaces } from "./domain.js";
import { findInterfaces } from "./interfaces.js";
import { nearestFoot } from "./inversion.js";
import { type Encounter, findEncounters, judgeEncounters } from "./junctions.js";
import { fractionOf } from "./match.js";
import { type MappedPoint, speed } from "./newton.js";
import { recordSides, type SideRecord, sideKey } from "./side-record.js";
import { tangentialDirections } from "./sides.js";
import { type Cut, cutDomain } from "./split.js";
import type { DefectKind, Domain, PatchSide } from "./types.js";

/** A cut can end in a new junction on the far side of its patch, which takes another round. */
const MOST_ROUNDS = 40;

/**
 * Repairs T-junctions by cutting patches along parameter lines until sides meet whole. Boundaries keep their numbers
 * and names, less the parts that became interfaces. What cannot be repaired stays in `defects`.
 */
export function splitAtJunctions(domain: Domain): Domain {
  const countJunctions = ({ defects }: Domain): number => defects.filter(({ kind }) => kind === "t-junction").length;
  const size = diagonal(boundingBox(domain));
  const mostPatches = 200 * domain.patches.length + 1000;
  let [best, current] = [domain, domain];
  for (
    let round = 0;
    round < MOST_ROUNDS && countJunctions(current) > 0 && current.patches.length < mostPatches;
    round++
  ) {
    const next = repairOnce(current, size);
    if (!next) break;
    current = next;
    if (countJunctions(current) < countJunctions(best)) best = current;
  }
  if (best === domain) return domain;
  const note = `patches were split at T-junctions, which makes ${best.patches.length} of ${domain.patches.length}`;
  return { ...best, warnings: [...best.warnings, note] };
}

function repairOnce(domain: Domain, size: number): Domain | undefined {
  const { tolerance, dimension } = domain;
  const { junctions } = findEncounters(recordsOf(domain, sidesIn(domain, "t-junction")), tolerance, size);
  const aligned = junctions.filter(({ facings }) => facings.every(followsParameterLines));
  const cuts = [...aligned.flatMap((pair) => cutsAtCorners(pair, tolerance)), ...aligned.flatMap(cutsAroundContact)];
  let cut: Domain;
  try {
    cut = cutDomain(domain, cuts, tolerance / 2);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  if (cut.patches.length === domain.patches.length) return undefined;

  const { interfaces, defects: clashes } = findInterfaces(recordsOf(cut, sidesIn(cut, "t-junction")), tolerance);
  if (interfaces.length === 0) return undefined;
  const joined = addInterfaces(cut, interfaces);
  // Gaps are judged again, because the pieces may show one to be a slot. Those that were accepted before stay so.
  const suspects = new Set(
    [...sidesIn(cut, "gap"), ...sidesIn(cut, "t-junction")].map((side) => sideKey(dimension, side)),
  );
  const isMeant = (a: PatchSide, b: PatchSide): boolean =>
    !suspects.has(sideKey(dimension, a)) || !suspects.has(sideKey(dimension, b));
  const outer = recordsOf(joined, joined.outerSides);
  const encounters = { ...findEncounters(outer, tolerance, size), crossings: [] };
  const { defects } = judgeEncounters(encounters, outer, { tolerance, origins: cut.origins, isMeant });
  const others = cut.defects.filter(({ kind }) => kind !== "t-junction" && kind !== "gap");
  return { ...joined, defects: [...others, ...clashes, ...defects] };
}

function sidesIn({ defects }: Domain, kind: DefectKind): PatchSide[] {
  return defects.flatMap((defect) => (defect.kind === kind ? defect.sides : []));
}

/** The records of these sides, each once, in patch order. */
function recordsOf({ patches, dimension }: Domain, sides: readonly PatchSide[]): SideRecord[] {
  const keys = new Set(sides.map((side) => sideKey(dimension, side)));
  const owners = [...new Set(sides.map(({ patch }) => patch))].sort((a, b) => a - b);
  return owners
    .flatMap((index) => recordSides(patches[index], index))
    .filter(({ id }) => keys.has(sideKey(dimension, id)));
}

/** Whether each parameter line of one side is parallel to one of the other. */
function followsParameterLines({ centres: [a, b] }: Facing): boolean {
  const n = a.parameters.length;
  const cosine = (k: number, l: number): number =>
    a.position.reduce((sum, _, i) => sum + a.jacobian[i * n + k] * b.jacobian[i * n + l], 0) /
    (speed(a, k) * speed(b, l));
  return n === 1 || a.parameters.every((_, k) => b.parameters.some((_, l) => Math.abs(cosine(k, l)) > 1 - 1e-5));
}

function cutsAtCorners({ a, b }: Encounter, tolerance: number): Cut[] {
  const onto = (side: SideRecord, other: SideRecord): Cut[] =>
    other.cornerPoints.flatMap((point) => {
      const foot = nearestFoot(side.surface, point, tolerance);
      // On a collapsed edge one parameter is arbitrary.
      const isFixed = (k: number, { start, end } = side.surface.bases[k]): boolean =>
        speed(foot as MappedPoint, k) * (end - start) > 10 * tolerance;
      return foot ? cutsThrough(side, foot.parameters).filter((_, k) => isFixed(k)) : [];
    });
  return [...onto(a, b), ...onto(b, a)];
}

/** Cuts along the edges of the region of contact, which need not end at a corner of either side. */
function cutsAroundContact({ a, b, facings }: Encounter): Cut[] {
  return [a, b].flatMap((side, which) => {
    const outline = facings.flatMap(({ outlines }) => outlines[which].map(({ parameters }) => parameters));
    return [Math.min, Math.max].flatMap((extreme) =>
      cutsThrough(
        side,
        outline.reduce((p, q) => p.map((u, k) => extreme(u, q[k]))),
      ),
    );
  });
}

function cutsThrough({ id, owner }: SideRecord, parameters: readonly number[]): Cut[] {
  return tangentialDirections(owner.dimension, id.side).map((direction, k) => ({
    patch: id.patch,
    direction,
    fraction: fractionOf(owner.bases[direction], parameters[k]),
  }));
}
