import { BoxTree, pointBox } from "./box-tree.js";
import { liesOpposite, matchSides } from "./match.js";
import type { Patch } from "./patch.js";
import { pairTolerance, type SideRecord } from "./side-record.js";
import { isCollapsed } from "./side-width.js";
import { describeSide } from "./sides.js";
import { formatPoint, range } from "./small-matrix.js";
import type { Defect, Interface } from "./types.js";

/**
 * Pairs the sides that coincide, and reports those that do so wrongly: three in one place, or two with both patches
 * on the same side. Only sides with the same mean of their corners are compared, so the time is near-linear.
 */
export function findInterfaces(
  records: readonly SideRecord[],
  tolerance: number,
): { interfaces: Interface[]; defects: Defect[] } {
  const sides = records.filter((side) => !side.collapsed);
  const boxes = sides.map((side) => pointBox(side.centre));
  const tree = new BoxTree(boxes);
  const taken = new Uint8Array(sides.length);
  const interfaces: Interface[] = [];
  const clashes: SideRecord[][] = [];
  sides.forEach((side, i) => {
    if (taken[i]) return;
    const group = [side];
    let link: Interface | undefined;
    for (const j of tree.near(boxes[i], tolerance)) {
      const found = j > i && !taken[j] && matchSides(side, sides[j], pairTolerance(side, sides[j], tolerance));
      if (!found) continue;
      link = found;
      taken[j] = 1;
      group.push(sides[j]);
    }
    if (!link) return;
    if (group.length === 2 && liesOpposite(link, side.owner, group[1].owner)) interfaces.push(link);
    else clashes.push(group);
  });
  return { interfaces, defects: describeClashes(clashes) };
}

function describeClashes(clashes: readonly SideRecord[][]): Defect[] {
  // A patch is a duplicate if each of its sides lies on a side of one earlier patch.
  const sharedSides = new Map<number, SideRecord[][]>();
  for (const group of clashes) {
    for (const { id } of group) sharedSides.set(id.patch, [...(sharedSides.get(id.patch) ?? []), group]);
  }
  const defects: Defect[] = [];
  const explained = new Set<SideRecord[]>();
  for (const [patch, groups] of sharedSides) {
    const { owner } = groups[0].find(({ id }) => id.patch === patch) as SideRecord;
    const twin = groups[0].find(
      ({ id }) => id.patch < patch && groups.every((group) => group.some((other) => other.id.patch === id.patch)),
    );
    if (!twin || groups.length < properSideCount(owner)) continue;
    for (const group of groups) explained.add(group);
    const sides = groups.flatMap((group) =>
      group.map(({ id }) => id).filter((id) => id.patch === patch || id.patch === twin.id.patch),
    );
    defects.push({
      kind: "duplicate",
      sides,
      message: `patch ${patch} covers the same region as patch ${twin.id.patch}; remove one of them`,
    });
  }
  for (const group of clashes.filter((group) => !explained.has(group))) {
    const sides = group.map(({ id }) => id);
    const names = sides.slice(0, 4).map(describeSide).join(" and ") + (sides.length > 4 ? " and more" : "");
    const cause =
      group.length > 2
        ? "but only two sides can meet in one place"
        : "with both patches on the same side, so they overlap";
    defects.push({
      kind: "overlap",
      sides,
      message: `${names} coincide near ${formatPoint(group[0].centre)}, ${cause}`,
    });
  }
  return defects;
}

/** The number of sides that are not collapsed. */
function properSideCount(patch: Patch): number {
  return range(2 * patch.dimension).filter((i) => !isCollapsed(patch, i + 1)).length;
}
