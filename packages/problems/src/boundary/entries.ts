import type { PatchSide } from "@knotwork/geometry";
import { sideId } from "@knotwork/geometry/internal";
import type { Place } from "../place.js";
import { type Keys, mapping, oneOrMore } from "../schema/collections.js";
import { refine, type Schema } from "../schema/values.js";
import { type Selector, type SideFinder, selectorsSchema } from "./selectors.js";

/** One item of `boundary`: a periodic pair, or a condition in the keys of the equation. */
export interface BoundaryEntry<Condition> {
  readonly on: readonly Selector[];
  readonly periodic: readonly Selector[] | undefined;
  readonly condition: Condition;
  readonly place: Place;
}

export function boundarySchema<Condition extends object>(
  conditions: Keys<Condition>,
): Schema<BoundaryEntry<Condition>[]> {
  type Written = Condition & { on: Selector[]; periodic?: Selector[] };
  const selectors = selectorsSchema();
  const keys = mapping({ on: selectors, ...conditions, periodic: selectors } as Keys<Written>, ["on"]);
  const entry = refine(keys, ({ on, periodic, ...condition }, place) => {
    const [other] = Object.keys(condition);
    if (periodic && other) throw place.at(other).error("periodic sides take no other condition");
    return { on, periodic, condition: condition as Condition, place };
  });
  return { ...oneOrMore(entry, 0), expected: "a list of entries such as {on: all, dirichlet: 0}" };
}

export interface SidesWith<Condition> {
  readonly sides: readonly PatchSide[];
  readonly condition: Condition;
  readonly place: Place;
}

/**
 * Finds the sides of each entry that is not periodic, and refuses two conditions on one component of one side.
 * @param componentsOf - The components of the solution that a condition binds.
 */
export function resolveBoundary<Condition>(
  entries: readonly BoundaryEntry<Condition>[],
  finder: SideFinder,
  componentsOf: (condition: Condition, place: Place) => readonly number[],
): SidesWith<Condition>[] {
  const conditions = entries.filter(({ periodic }) => !periodic);
  const isRest = ({ value }: Selector): boolean => value === "rest";
  const named = conditions.map(({ on }) => finder.find(on.filter((selector) => !isRest(selector))));
  const taken = new Set(named.flat().map(sideId));
  const rest = finder.open.filter((side) => !taken.has(sideId(side)));
  const owners = new Map<string, Place>();
  return conditions.map(({ on, condition, place }, i) => {
    const sides = [...named[i], ...finder.find(on.filter(isRest), rest)];
    for (const component of componentsOf(condition, place)) {
      for (const side of sides) {
        const key = `${sideId(side)} ${component}`;
        const owner = owners.get(key);
        owners.set(key, place);
        if (!owner) continue;
        const cause = `two conditions on ${finder.describe(side)}: ${owner.keys} already gives it one`;
        throw place.error(`${cause}; "on: rest" takes only the sides that no other entry does`);
      }
    }
    return { sides, condition, place };
  });
}
