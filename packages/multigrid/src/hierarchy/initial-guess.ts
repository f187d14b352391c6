// Nested iteration. Splines of high degree converge so fast that the solution on a much coarser mesh is most of the answer.
import { eliminate, type FormOperator, fastDiagonalizationPreconditioner, type Space } from "@knotwork/assembly";
import { applyOperator, conjugateGradient, type LinearOperator, transposedOperator } from "@knotwork/linalg";
import { Owner } from "@knotwork/linalg/internal";
import { allIndices, gather } from "../indices.js";
import type { LevelDescription } from "../level.js";
import { coarseOperatorOf, hasRoughCoefficients } from "./coarse-operator.js";
import { coarseValues } from "./coarse-values.js";
import { coarsenSpace } from "./coarsen.js";
import { nestedTransfer } from "./transfer.js";

/** A coarse solution is worth its price on a level with at most this share of the unknowns. */
export const largestCoarseShare = 0.1;

/** A coarse problem: the operator on its whole space, and a preconditioner for that on the unknowns. */
export interface CoarseProblem {
  readonly space: Space;
  readonly whole: FormOperator;
  preconditioner(operator: FormOperator, unknowns: Int32Array): LinearOperator;
}

function fixedFunctions({ space, unknowns }: LevelDescription): Float64Array {
  const isFixed = new Float64Array(space.size).fill(1);
  for (let i = 0; i < unknowns.length; i++) isFixed[unknowns[i]] = 0;
  return isFixed;
}

/**
 * The solution of a coarse problem, as coefficients of the fine unknowns.
 * @param load - On the whole fine space, as are the prescribed `values`.
 */
export function coarseSolution(
  fine: LevelDescription,
  { space, whole, preconditioner }: CoarseProblem,
  load: Float64Array,
  values: Float64Array,
): Float64Array {
  const { prolongation } = nestedTransfer(space, fine.space);
  try {
    const restriction = transposedOperator(prolongation);
    const isFixed = fixedFunctions(fine);
    const touched = applyOperator(restriction, isFixed);
    const unknowns = allIndices(space.size).filter((dof) => !(touched[dof] > 0));
    const constraints = { unknowns, values: coarseValues(space, fine.space, isFixed, values) };
    const { operator, rhs, expand } = eliminate(whole, applyOperator(restriction, load), constraints);
    const { solution } = conjugateGradient(operator, rhs, {
      preconditioner: preconditioner(operator, unknowns),
      tolerance: 1e-8,
      maxIterations: 40,
    });
    const guess = new Float64Array(fine.unknowns.length);
    gather(fine.unknowns, applyOperator(prolongation, expand(solution)), guess);
    return guess;
  } finally {
    prolongation.dispose?.();
  }
}

/**
 * A start for CG without a hierarchy: the solution on a mesh four times as coarse, by fast diagonalization.
 * For a symmetric form. There is none where the coefficients are rough or the mesh has too few knots to remove.
 */
export function coarseStart(
  fine: LevelDescription,
  load: Float64Array,
  values: Float64Array,
): Float64Array | undefined {
  const space = hasRoughCoefficients(fine.form) ? undefined : coarsenSpace(fine.space, 2);
  if (!space || space.size > largestCoarseShare * fine.space.size) return undefined;
  const owner = new Owner();
  const preconditioner: CoarseProblem["preconditioner"] = (operator, unknowns) =>
    owner.own(fastDiagonalizationPreconditioner(space, fine.form, { unknowns, diagonal: operator.diagonal() }));
  try {
    const whole = owner.own(coarseOperatorOf(space, fine, fine, "rediscretized", false));
    return coarseSolution(fine, { space, whole, preconditioner }, load, values);
  } finally {
    owner.dispose();
  }
}
