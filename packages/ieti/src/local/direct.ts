import { SingularMatrixError } from "@knotwork/linalg";
import type { LocalSolver, LocalSolverFactory } from "../core/local-problem.js";
import { doubtful, requireRegular } from "../core/regularity.js";
import { definiteSolver } from "./definite.js";
import { generalSolver } from "./general.js";

/** Exact local solvers: Cholesky where it works, else LU. */
export const directLocalSolver: LocalSolverFactory = (problem, primals, isLastTry) => {
  const { operator } = problem;
  const matrix = operator.toCsr();
  operator.dispose();
  let solver: LocalSolver | undefined;
  try {
    if (operator.symmetric) solver = definiteSolver(problem, matrix, primals);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  solver ??= generalSolver(problem, matrix, primals);
  try {
    if (!isLastTry) requireRegular(solver.solve, problem.diagonal.subarray(problem.interiorCount), doubtful);
    return solver;
  } catch (error) {
    solver.dispose();
    throw error;
  }
};
