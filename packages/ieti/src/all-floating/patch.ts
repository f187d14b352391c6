import { gatherValues } from "@knotwork/assembly/internal";
import type { LinearOperator } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { ascending } from "../core/arrays.js";
import { flagsOf } from "../core/core.js";
import type { LocalProblem } from "../core/local-problem.js";
import { softMotions } from "../inexact/motions.js";
import { stiffnessOf } from "../inexact/neumann.js";
import { functionsOnSide } from "../inexact/patch-model.js";
import { type FloatingLocal, type FloatingSolvers, floatingSolvers } from "./local.js";

/** A patch with all its functions: first the interior ones, then those of its rim, of which the shared ones come last. */
export interface FloatingPatch extends FloatingSolvers {
  readonly patch: number;
  /** Their numbers in the space. */
  readonly dofs: Int32Array;
  readonly interiorCount: number;
  readonly operator: LinearOperator;
  readonly load: Float64Array;
  /** √ρ. */
  readonly scale: number;
  /** R: an orthonormal basis of the rigid motions below a limit of energy. */
  motionsBelow(limit: number): Float64Array[];
}

/** @param problem - With none of its functions prescribed. */
export function floatingPatch(
  problem: LocalProblem,
  isFree: Uint8Array,
  local: FloatingLocal,
  owner: Owner,
): FloatingPatch {
  const { patch } = problem;
  owner.own(problem.operator);
  const { space } = patch;
  const onSides = flagsOf(
    Int32Array.from(space.domain.outerSides.flatMap(({ side }) => functionsOnSide(space, side))),
    space.size,
  );
  const isInside = (i: number): boolean =>
    i < problem.interiorCount && !onSides[problem.unknowns[i]] && isFree[patch.dofs[problem.unknowns[i]]] === 1;
  const all = ascending(problem.unknowns.length);
  const inside = all.filter(isInside);
  const interiorCount = inside.length;
  const order = new Int32Array(all.length);
  order.set(inside);
  order.set(
    all.filter((i) => !isInside(i)),
    interiorCount,
  );
  const unknowns = order.map((i) => problem.unknowns[i]);
  const operator = problem.operator.restrict(order);
  const sorted = { patch, unknowns, interiorCount, operator, diagonal: gatherValues(problem.diagonal, order) };
  const isBox = unknowns.subarray(interiorCount).every((unknown) => onSides[unknown]);
  return {
    ...floatingSolvers(sorted, local, isBox, owner),
    patch: problem.subdomain.patch,
    dofs: unknowns.map((i) => patch.dofs[i]),
    interiorCount,
    operator,
    load: gatherValues(problem.rhs, order),
    scale: Math.sqrt(stiffnessOf(problem)),
    motionsBelow: (limit) => softMotions(sorted, limit),
  };
}
