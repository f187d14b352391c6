import { applyOperator, type LinearOperator, randomVector, type SolveResult } from "@knotwork/linalg";

export type Iteration = (
  operator: LinearOperator,
  rhs: Float64Array,
  options: { preconditioner: LinearOperator; maxIterations: number },
) => SolveResult;

/** The steps that reduce the residual of a random start by 1e-8. The start swamps any load, so the error alone is iterated. */
export function stepsFromRandomStart(
  iterate: Iteration,
  operator: LinearOperator,
  preconditioner: LinearOperator,
): number {
  const rhs = applyOperator(operator, randomVector(operator.rows));
  const { status, reason, iterations } = iterate(operator, rhs, { preconditioner, maxIterations: 20_000 });
  if (status !== "converged") throw new Error(`${status}: ${reason}`);
  return iterations;
}
