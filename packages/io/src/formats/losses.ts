import type { Boundary, Domain, Interface, PatchSide } from "@knotwork/geometry";
import { sideId } from "@knotwork/geometry/internal";
import { plural, quote } from "../errors.js";

/** What every writer returns. */
export interface WrittenText {
  lines: string[];
  warnings: string[];
}

/** Whether the boundaries are just those that a file without any records would get. */
export function hasDefaultBoundaries({ boundaries, outerSides, patches, dimension }: Domain): boolean {
  const outer = outerSides.map(sideId).sort((a, b) => a - b);
  const defaults =
    patches.length > 1
      ? outer.map((key) => [key])
      : Array.from({ length: 2 * dimension }, (_, key) => (outer.includes(key) ? [key] : []));
  return (
    boundaries.length === defaults.length &&
    boundaries.every(
      ({ number, name, sides }, i) => number === i + 1 && !name && `${sides.map(sideId)}` === `${defaults[i]}`,
    )
  );
}

/** No format can pair sides that lie apart: theirs count as outer sides. */
export function withoutPeriodicPairs({ interfaces, outerSides }: Domain): {
  interfaces: Interface[];
  outerSides: PatchSide[];
} {
  const opened = interfaces.flatMap(({ periodic, first, second }) => (periodic ? [first, second] : []));
  return { interfaces: interfaces.filter(({ periodic }) => !periodic), outerSides: [...outerSides, ...opened] };
}

/** The first few items, for a message. */
export const someOf = (items: readonly string[]): string =>
  items.slice(0, 5).join(", ") + (items.length > 5 ? ` and ${items.length - 5} more` : "");

/** Losses that all formats share. */
export function commonLosses({ interfaces, origins, defects }: Domain): string[] {
  const periodic = interfaces.filter((record) => record.periodic).length;
  return [
    ...(periodic > 0 ? [`dropping ${plural(periodic, "periodic pair")} of sides, which the file cannot hold`] : []),
    ...(origins.some((origin, i) => origin !== i)
      ? ["each piece of a split patch gets a patch number of its own"]
      : []),
    ...(defects.length > 0
      ? [`the geometry is written as it is, with ${plural(defects.length, "defect")}: ${defects[0].message}`]
      : []),
  ];
}

export function lostNames(format: string, boundaries: readonly Boundary[]): string[] {
  const names = boundaries.flatMap(({ name }) => (name ? [quote(name)] : []));
  return names.length > 0 ? [`${format} cannot hold the boundary names ${someOf(names)}`] : [];
}

/** For formats that hold nothing but patches. */
export function lostTopology(format: string, domain: Domain): string[] {
  const interfaces = `${format} has no interface records; they will be found from the geometry on reading`;
  const numbers = `${format} cannot hold boundary numbers; the sides will be numbered anew on reading`;
  return [
    ...(domain.interfaces.length > 0 ? [interfaces] : []),
    ...(hasDefaultBoundaries(domain) ? [] : [numbers]),
    ...lostNames(format, domain.boundaries),
  ];
}

/** @param numbers - The number that each boundary has in the file. */
export function changedNumbers(boundaries: readonly Boundary[], numbers: readonly number[]): string[] {
  const changes = boundaries.flatMap(({ number }, i) =>
    number === numbers[i] ? [] : [`${number} becomes ${numbers[i]}`],
  );
  return changes.length > 0 ? [`boundary numbers change: ${someOf(changes)}`] : [];
}
