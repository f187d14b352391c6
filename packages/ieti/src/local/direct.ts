import type { Space } from "@knotwork/assembly";
import { requireMemory } from "@knotwork/kernels";
import { SingularMatrixError } from "@knotwork/linalg";
import type { SymbolicFactor } from "@knotwork/sparse";
import { patchSize, separatorSize } from "../core/deal.js";
import type { LocalSolver, LocalSolverFactory } from "../core/local-problem.js";
import { doubtful, requireRegular } from "../core/regularity.js";
import type { Subdomain } from "../core/subdomains.js";
import { definiteSolver } from "./definite.js";
import { generalSolver } from "./general.js";
import { symbolicSchur } from "./ordering.js";

/** Exact local solvers for one problem: Cholesky where it works, else LU. */
export function directLocalSolvers(): LocalSolverFactory {
  const storage = {};
  const analyses = new Map<string, SymbolicFactor>();
  return (problem, primals, isLastTry) => {
    const { operator } = problem;
    const matrix = operator.toCsr(storage);
    operator.dispose();
    let solver: LocalSolver | undefined;
    try {
      if (operator.symmetric)
        solver = definiteSolver(problem, matrix, primals, symbolicSchur(problem, matrix, analyses));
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
}

/** Refuses at once what cannot fit: three dense matrices on Γ, the first separator's block, and half of K's entries. */
export function requireRoomToFactor(space: Space, subdomains: readonly Subdomain[]): void {
  const entries = subdomains.reduce((total, { patch, shared: { length } }) => {
    const separator = separatorSize(space, patch);
    const row = space.meshes[patch].reduce((count, { degree }) => count * (degree + 1), 1);
    return total + 2 * length ** 2 + separator * (separator / 2 + length) + row * patchSize(space, patch);
  }, 0);
  requireMemory(
    8 * entries,
    `Factoring ${subdomains.length} subdomain(s)`,
    "Use split for smaller patches, an inexact local solver, or fewer subdivisions.",
  );
}
