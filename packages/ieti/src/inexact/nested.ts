// Local solvers for the iteration on the multipliers, which needs the Neumann problems and the loads solved accurately
// (Hofer, "Fast Multipatch Isogeometric Analysis Solvers", chapter 6).
import {
  applyOperator,
  conjugateGradient,
  type LinearOperator,
  operatorFromFunction,
  type SolveResult,
} from "@knotwork/linalg";
import { concatenate } from "../core/coarse.js";
import type { Action } from "../core/krylov.js";
import type { LocalProblem, LocalSolver } from "../core/local-problem.js";
import type { Extension } from "./extension.js";
import { energiesOf, type NeumannProblem, stiffnessOf } from "./neumann.js";
import type { PatchInverses } from "./patch-inverses.js";
import { ascending } from "./patch-model.js";
import { solveForBasis } from "./schoeberl-zulehner.js";

/** y = Eᵀ K E w. It lies above the Schur complement, by the square of the error of E. */
export function inexactSchur(operator: LinearOperator, extension: Extension): Action {
  const forces = new Float64Array(operator.rows);
  return (w, y) => {
    operator.apply(extension.extend(w), forces);
    extension.condense(forces, y);
  };
}

/** An inner solve that rounding stops short of its aim, but below this, is good enough. */
const roundingLevel = 1e-9;

/**
 * @param outerTolerance - The inner ones follow from it.
 * @param isExact - Whether the approximate inverse of the Neumann problem is exact.
 */
export function nestedSolver(
  problem: LocalProblem,
  { interior, extension }: PatchInverses,
  neumann: NeumannProblem,
  outerTolerance: number,
  isExact: boolean,
): Omit<LocalSolver, "dispose"> {
  const { operator, interiorCount, rhs, patch } = problem;
  const size = operator.rows;
  const tolerance = Math.max(5e-4 * outerTolerance, 1e-13);
  const solutionOf = ({ solution, residual, reason }: SolveResult): Float64Array => {
    if (residual <= Math.max(tolerance, roundingLevel)) return solution;
    throw new RangeError(
      `An inner iteration on patch ${patch.space.domain.origins[0]} failed: ${reason}. Use the variant minres, or local: direct.`,
    );
  };
  const solveBy = (matrix: LinearOperator, preconditioner: LinearOperator, forces: Float64Array): Float64Array =>
    solutionOf(conjugateGradient(matrix, forces, { preconditioner, tolerance, maxIterations: 1000 }));

  const block = operator.restrict(ascending(interiorCount));
  const unbalanced = (v: Float64Array): Float64Array => applyOperator(operator, v).map((force, i) => rhs[i] - force);
  const extend = (w: Float64Array): Float64Array => {
    const v = concatenate([new Float64Array(interiorCount), w]);
    v.set(solveBy(block, interior, unbalanced(v).subarray(0, interiorCount)));
    return v;
  };
  const basis = isExact
    ? neumann.basis
    : solveForBasis(neumann, stiffnessOf(problem), Math.max(tolerance / 100, 1e-13)).map((result, j) =>
        neumann.project(solutionOf(result).subarray(0, size), j),
      );
  const constrained = operatorFromFunction(size, size, neumann.projected);
  const forces = new Float64Array(size);
  return {
    isDefinite: true,
    load: unbalanced(extend(new Float64Array(size - interiorCount))).slice(interiorCount),
    basis: basis.map((vector) => vector.slice(interiorCount)),
    coarse: energiesOf(operator, basis),
    solve(g, v) {
      forces.set(g, interiorCount);
      // Twice, so that no rounding error is left along the primals where they take nearly all of g.
      neumann.project(neumann.project(forces));
      const solution = isExact ? applyOperator(neumann.inverse, forces) : solveBy(constrained, neumann.inverse, forces);
      v.set(solution.subarray(interiorCount));
    },
    schur: inexactSchur(operator, extension),
    extend,
  };
}
