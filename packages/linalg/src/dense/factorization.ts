import { applyOperator, operatorFromFunction } from "../compose.js";
import type { LinearOperator } from "../operator.js";

/** A factored matrix A. As an operator it is A⁻¹. */
export interface Factorization extends LinearOperator {
  /** A⁻¹ rhs in a new array. */
  solve(rhs: Float64Array): Float64Array;
}

/** The matrix is singular to working precision, or not positive definite where it has to be. */
export class SingularMatrixError extends RangeError {
  override name = "SingularMatrixError";
}

/** A pivot that has cancelled to this share of its terms is rounding noise. */
export function pivotThreshold(size: number): number {
  return 2 * (size + 2) * Number.EPSILON;
}

type SolveInPlace = (x: Float64Array) => void;

export function factorization(size: number, solve: SolveInPlace, solveTranspose: SolveInPlace): Factorization {
  const copying = (action: SolveInPlace) => (x: Float64Array, y: Float64Array) => {
    y.set(x);
    action(y);
  };
  const inverse = operatorFromFunction(size, size, copying(solve), { applyTranspose: copying(solveTranspose) });
  return { ...inverse, solve: (rhs) => applyOperator(inverse, rhs) };
}
