import { tridiagonalExtremes } from "../dense/tridiagonal.js";
import type { LinearOperator } from "../operator.js";
import { axpy, dot, powerOfTwoNear, scaleVector } from "../vector.js";
import { advance, axpyNorm, twoDots } from "./passes.js";
import {
  notPositive,
  precondition,
  type SolveResult,
  type SpreadOptions,
  solveInCycles,
  wholeNorm,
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
  options: SpreadOptions = {},
): SolveResult {
  const { total = (share: number): number => share } = options;
  const work = workVectors(rhs.length);
  return solveInCycles("conjugateGradient", operator, rhs, options, ({ x, r, scale, proceed }) => {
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
      const z = precondition(options.preconditioner, r, () => work(2));
      const [product, coupling] = twoDots(z, r, gain, q).map((share) => total(share));
      gain ||= 1 / powerOfTwoNear(product);
      const next = gain * product;
      if (!(next > 0 && next < Infinity)) {
        breakdown = notPositive("preconditioner", next);
        break;
      }
      const beta = rho && next / rho;
      if (rho) advance(step, gain, -coupling / curvature, z, p, x);
      else scaleVector(gain, z, p);
      step = 0;
      operator.apply(p, q);
      curvature = total(dot(p, q));
      if (!(curvature > 0 && curvature < Infinity)) {
        breakdown = notPositive("operator", curvature);
        break;
      }
      if (rho) offDiagonal.push(Math.sqrt(beta) / alpha);
      diagonal.push(curvature / next + beta / alpha);
      rho = next;
      alpha = rho / curvature;
      step = alpha * scale;
      if (!proceed(wholeNorm(options, axpyNorm(-alpha, q, r)))) break;
    }
    if (step !== 0) axpy(step, p, x);
    if (diagonal.length === 0 || ![...diagonal, ...offDiagonal].every(Number.isFinite)) return { breakdown };
    const [least, greatest] = tridiagonalExtremes(diagonal, offDiagonal);
    return { breakdown, condition: greatest / Math.max(least, greatest * Number.EPSILON) };
  });
}
