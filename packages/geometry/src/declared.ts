import { flipInterface, sideDistance } from "./match.js";
import { type SideRecord, sideKey } from "./side-record.js";
import { describeSide, isSide, sideDirection, tangentialDirections } from "./sides.js";
import { formatLength } from "./small-matrix.js";
import type { Boundary, DeclaredBoundary, DeclaredInterface, Interface, PatchSide } from "./types.js";

/** Wrong records are described one by one up to this number, and then only counted. */
const MOST_DESCRIBED = 20;

/**
 * Checks a file's interface records against the interfaces found, and returns those to use: all of them, except
 * slits. A slit is a pair that a file with interface records leaves out, and lists as boundary on both sides.
 */
export function reconcileInterfaces(
  found: readonly Interface[],
  declared: readonly DeclaredInterface[],
  isDeclaredBoundary: (side: PatchSide) => boolean,
  sides: readonly SideRecord[],
  warnings: string[],
): Interface[] {
  const d = sides[0].owner.dimension;
  const bySide = new Map<number, Interface>();
  for (const link of found) bySide.set(sideKey(d, link.first), link).set(sideKey(d, link.second), link);
  const recorded = new Set<Interface>();
  /** Notes the interface that a record means, and returns what is wrong with it. Measuring a gap is slow, hence lazily. */
  const check = (record: DeclaredInterface): (() => string) | undefined => {
    const unknown = whyUnknown(record.first, sides) ?? whyUnknown(record.second, sides);
    if (unknown) return () => unknown;
    const [first, second] = [record.first, record.second].map((side) => sides[sideKey(d, side)]);
    const match = bySide.get(sideKey(d, first.id));
    const link = match && (match.first === first.id ? match : flipInterface(match));
    if (!match || link?.second !== second.id) {
      // Files do pair collapsed sides, such as those on the axis of a body of revolution. There is nothing to join.
      return first.collapsed && second.collapsed ? undefined : () => whyApart(first, second);
    }
    recorded.add(match);
    const fault = whyMisdirected(record, link);
    return fault ? () => fault : undefined;
  };
  let wrong = 0;
  for (const [i, record] of declared.entries()) {
    const cause = check(record);
    if (!cause || wrong++ >= MOST_DESCRIBED) continue;
    const label = record.label ?? `interface record ${i + 1}`;
    warnings.push(`${label} is wrong: ${cause()}; the interfaces found from the geometry are used`);
  }
  if (wrong > MOST_DESCRIBED) warnings.push(`${wrong - MOST_DESCRIBED} more interface records are wrong`);

  const unrecorded = found.filter((link) => !recorded.has(link));
  const isSlit = (link: Interface): boolean =>
    declared.length > 0 && isDeclaredBoundary(link.first) && isDeclaredBoundary(link.second);
  const slits = new Set(unrecorded.filter(isSlit));
  const added = unrecorded.filter((link) => !slits.has(link));
  const pairs = (links: Interface[]): string =>
    listSome(links.map(({ first, second }) => `${describeSide(first)} with ${describeSide(second)}`));
  if (slits.size > 0) {
    warnings.push(
      `sides that coincide are declared as boundary and not as an interface, so they are kept apart as a slit: ${pairs([...slits])}`,
    );
  }
  if (added.length > 0) {
    const count = added.length === 1 ? "1 interface that is" : `${added.length} interfaces that are`;
    warnings.push(`found ${count} not declared: ${pairs(added)}`);
  }
  return found.filter((link) => !slits.has(link));
}

/** The declared boundaries, less the sides that do not exist, are interfaces or are listed twice. */
export function reconcileBoundaries(
  declared: readonly DeclaredBoundary[],
  sides: readonly SideRecord[],
  outer: ReadonlySet<SideRecord>,
  warnings: string[],
): Boundary[] {
  const d = sides[0].owner.dimension;
  return declared.map(({ number: given, name, sides: listed }, i) => {
    const number = given ?? i + 1;
    const label = name === undefined ? `boundary ${number}` : `boundary ${number} (${name})`;
    const faults = listed.flatMap((side) => whyUnknown(side, sides) ?? []);
    if (faults.length > 0)
      warnings.push(`${label} lists sides that do not exist, which are left out: ${listSome(faults)}`);
    const known = [
      ...new Set(listed.filter((side) => !whyUnknown(side, sides)).map((side) => sides[sideKey(d, side)])),
    ];
    const inner = known.filter((side) => !outer.has(side)).map(({ id }) => describeSide(id));
    if (inner.length > 0)
      warnings.push(`${label} lists sides that are interfaces, which are left out: ${listSome(inner)}`);
    return {
      number,
      ...(name === undefined ? {} : { name }),
      sides: known.filter((side) => outer.has(side)).map(({ id }) => id),
    };
  });
}

export function whyUnknown({ patch, side }: PatchSide, sides: readonly SideRecord[]): string | undefined {
  const d = sides[0].owner.dimension;
  const count = sides.length / (2 * d);
  if (!Number.isInteger(patch) || patch < 0 || patch >= count)
    return `there is no patch ${patch} (they are 0 to ${count - 1})`;
  return isSide(d, side) ? undefined : `patch ${patch} has no side ${side} (they are 1 to ${2 * d})`;
}

function whyApart(a: SideRecord, b: SideRecord): string {
  if (a === b) return `it joins ${describeSide(a.id)} to itself`;
  const pair = `${describeSide(a.id)} and ${describeSide(b.id)}`;
  const gap = sideDistance(a, b);
  return gap > 1e-9 * a.feature
    ? `${pair} lie up to ${formatLength(gap)} apart`
    : `${pair} coincide, but cannot be joined corner to corner`;
}

function whyMisdirected(
  { first, second, directions, reversed }: DeclaredInterface,
  link: Interface,
): string | undefined {
  const d = link.directions.length;
  const tangential = tangentialDirections(d, first.side);
  if ((directions && directions.length !== d) || (reversed && reversed.length !== d))
    return `it needs ${d} directions and orientations`;
  const partners = tangential.map((k) => (directions ?? link.directions)[k]);
  if (!tangentialDirections(d, second.side).every((k) => partners.includes(k))) {
    return `the directions [${directions?.join(", ")}] are impossible, as ${describeSide(second)} is normal to direction ${sideDirection(second.side)} and each other one must occur once`;
  }
  const wrong = tangential.find(
    (k, j) => partners[j] !== link.directions[k] || (reversed && reversed[k] !== link.reversed[k]),
  );
  if (wrong === undefined) return undefined;
  const how = link.reversed[wrong] ? "against" : "along";
  return `its orientation does not fit, as ${"uvw"[wrong]} of ${describeSide(first)} runs ${how} ${"uvw"[link.directions[wrong]]} of ${describeSide(second)}`;
}

function listSome(items: readonly string[]): string {
  return items.slice(0, 3).join(", ") + (items.length > 3 ? ` and ${items.length - 3} more` : "");
}
