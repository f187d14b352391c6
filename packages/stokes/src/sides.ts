import { type Coefficient, expressionOf, integrate, type Space } from "@knotwork/assembly";
import { type Expression, multiply, sum, variable } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import type { StokesProblem } from "./problem.js";

/** Outer sides on which the same conditions act, with those joined. */
export interface SideGroup {
  readonly sides: readonly PatchSide[];
  readonly value: readonly (Coefficient | null)[];
  readonly penalty: number;
}

export const normal: readonly Expression[] = ["nx", "ny", "nz"].map(variable);

/** All outer sides, those without a condition too. */
export function sideGroups({ space, dirichlet }: StokesProblem): SideGroup[] {
  const { dimension, outerSides } = space.domain;
  const isSame = (a: PatchSide) => (b: PatchSide) => a.patch === b.patch && a.side === b.side;
  for (const { sides, value } of dirichlet) {
    if (value.length !== dimension)
      throw new RangeError(`The Dirichlet value has ${value.length} component(s), but the velocity has ${dimension}.`);
    const inner = sides.find((side) => !outerSides.some(isSame(side)));
    if (inner) throw new RangeError(`A condition is given on ${describeSide(inner)}, which is no outer side.`);
  }
  const groups = new Map<string, SideGroup & { sides: PatchSide[] }>();
  for (const side of outerSides) {
    const acting = dirichlet.filter(({ sides }) => sides.some(isSame(side)));
    const key = acting.map((condition) => dirichlet.indexOf(condition)).join();
    const value = Array.from({ length: dimension }, (_, r) => {
      const [given = null, other] = acting.map((condition) => condition.value[r]).filter((entry) => entry !== null);
      if (other === undefined) return given;
      throw new RangeError(`Component ${r + 1} of the velocity has two conditions on ${describeSide(side)}.`);
    });
    const penalty = acting.find((condition) => condition.penalty !== undefined)?.penalty ?? 1;
    if (!groups.has(key)) groups.set(key, { sides: [], value, penalty });
    groups.get(key)?.sides.push(side);
  }
  return [...groups.values()];
}

/** g·n, over the components that are given. */
export const normalPart = ({ value }: SideGroup): Expression =>
  sum(value.flatMap((entry, r) => (entry === null ? [] : [multiply(expressionOf(entry), normal[r])])));

/** A side that is parallel to an axis to four digits counts as parallel. */
const tiltTolerance = 1e-8;

/** Whether the given components decide u·n on all the sides, on none of them, or neither. */
export function holdOnNormal(space: Space, { sides, value }: SideGroup): "fixed" | "free" | "oblique" {
  if (!value.includes(null)) return "fixed";
  const freeShare = sum(value.flatMap((entry, r) => (entry === null ? [multiply(normal[r], normal[r])] : [])));
  const [free, area] = integrate(space, [freeShare, 1], { sides });
  if (free <= tiltTolerance * area) return "fixed";
  return free >= (1 - tiltTolerance) * area ? "free" : "oblique";
}
