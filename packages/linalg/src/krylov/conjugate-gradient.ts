import { tridiagonalExtremes } from "../dense/tridiagonal.js";
import type { LinearOperator } from "../operator.js";
import { axpy, powerOfTwoNear, scaleVector } from "../vector.js";
import { advance, twoDots } from "./passes.js";
import { euclidean } from "./products.js";
import {
  notPositive,
  precondition,
  type RunCycle,
  type SolveOptions,
  type SolveResult,
  type SpreadOptions,
  solveInCycles,
  workVectors,
} from "./solve.js";

/**
 * Conjugate gradients, for a symmetric positive definite operator and preconditioner; a semidefinite operator will do
 * if the system has a solution. Holds five vectors. `condition` is the ratio of the extreme Lanczos values.
 * Each direction is made A-orthogonal to the last explicitly (Notay's flexible form). That changes nothing in the
 * symmetric case, and keeps the method converging when the operator or the preconditioner is slightly unsymmetric.
 */
export function conjugateGradient(
  operator: LinearOperator,
  rhs: Float64Array,
  options: SolveOptions = {},
): SolveResult {
  return solveInCycles("conjugateGradient", operator, rhs, options, conjugateGradientCycle(operator, options));
}

/** On spread vectors it takes the classical form, which saves a sum over the ranks in each step. */
export function conjugateGradientCycle(
  operator: LinearOperator,
  { preconditioner, products = euclidean }: SpreadOptions,
): RunCycle {
  const isFlexible = products === euclidean;
  const work = workVectors(operator.rows);
  return ({ x, r, scale, proceed }) => {
    const p = work(0);
    const q = work(1);
    const diagonal: number[] = [];
    const offDiagonal: number[] = [];
    let breakdown: string | undefined;
    // x lags by step · p, so that its update shares a pass with that of p.
    let step = 0;
    // P is used as gain · P, which is of order one, so that pᵀA p cannot overflow.
    let gain = 0;
    for (let rho = 0, alpha = 1, curvature = 1; ; ) {
      const z = precondition(preconditioner, r, () => work(2));
      const [product, coupling] = isFlexible ? twoDots(z, r, gain, q) : [products.dot(z, r), 0];
      gain ||= 1 / powerOfTwoNear(product);
      const next = gain * product;
      if (!(next > 0 && next < Infinity)) {
        breakdown = notPositive("preconditioner", next);
        break;
      }
      const beta = rho && next / rho;
      if (rho) advance(step, gain, isFlexible ? -coupling / curvature : beta, z, p, x);
      else scaleVector(gain, z, p);
      step = 0;
      operator.apply(p, q);
      curvature = products.dot(p, q);
      if (!(curvature > 0 && curvature < Infinity)) {
        breakdown = notPositive("operator", curvature);
        break;
      }
      if (rho) offDiagonal.push(Math.sqrt(beta) / alpha);
      diagonal.push(curvature / next + beta / alpha);
      rho = next;
      alpha = rho / curvature;
      step = alpha * scale;
      if (!proceed(products.axpyNorm(-alpha, q, r))) break;
    }
    if (step !== 0) axpy(step, p, x);
    if (diagonal.length === 0 || ![...diagonal, ...offDiagonal].every(Number.isFinite)) return { breakdown };
    const [least, greatest] = tridiagonalExtremes(diagonal, offDiagonal);
    return { breakdown, condition: greatest / Math.max(least, greatest * Number.EPSILON) };
  };
}
