import type { SpatialSolver } from "@knotwork/control";
import { type MultigridOptions, multigridPreconditioner } from "@knotwork/multigrid";

/** One cycle with Galerkin coarse matrices, from 2^level elements a direction down to one. */
export const cycleToOneElement =
  (level: number, options: Pick<MultigridOptions, "smoother" | "steps" | "cycle">): SpatialSolver =>
  (space, form, { unknowns, operator }) =>
    multigridPreconditioner(space, form, {
      ...options,
      operator,
      unknowns,
      levels: level + 1,
      coarseOperator: "galerkin",
    });
