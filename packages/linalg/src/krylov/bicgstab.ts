import type { LinearOperator } from "../operator.js";
import { axpy, dot, norm, randomVector } from "../vector.js";
import { axpyNorm, combine } from "./passes.js";
import { NOT_FINITE, precondition, type SolveOptions, type SolveResult, solveInCycles, workVectors } from "./solve.js";
import { spectralRadius } from "./triangle.js";

/**
 * BiCGStab (van der Vorst) for any square operator, preconditioned from the right. An iteration takes two products;
 * seven vectors are held. `condition` is the ratio of the extreme moduli of BiCG's Ritz values, a rough guide only.
 */
export function bicgstab(operator: LinearOperator, rhs: Float64Array, options: SolveOptions = {}): SolveResult {
  const work = workVectors(rhs.length);
  let seed = 0;
  return solveInCycles("bicgstab", operator, rhs, options, ({ x, r, scale, proceed, reached }) => {
    const [shadow, p, v, t] = [0, 1, 2, 3].map(work);
    const spare = () => work(4);
    const alphas: number[] = [];
    const betas: number[] = [];
    const end = (breakdown?: string) => ({ breakdown, condition: ritzRatio(alphas, betas) });
    // The usual shadow vector, r itself, breaks down on skew operators and on loads with a small support.
    shadow.set(randomVector(r.length, ++seed + 0x5eed));
    p.set(r);
    for (let rho = dot(shadow, r); ; ) {
      const direction = precondition(options.preconditioner, p, spare);
      operator.apply(direction, v);
      const sigma = dot(shadow, v);
      if (!Number.isFinite(sigma)) return end(NOT_FINITE);
      const alpha = rho / sigma;
      // A cycle that has made steps is restarted with another shadow vector.
      if (!Number.isFinite(alpha) || alpha === 0) return end(alphas.length ? undefined : "the operator is singular");
      alphas.push(alpha);
      axpy(alpha * scale, direction, x);
      const halfway = axpyNorm(-alpha, v, r);
      if (reached(halfway)) {
        proceed(halfway);
        return end();
      }
      const correction = precondition(options.preconditioner, r, spare);
      operator.apply(correction, t);
      const length = norm(t);
      if (!Number.isFinite(length)) return end(NOT_FINITE);
      if (length === 0) return end("the operator is singular");
      // The minimizing ω is cosine ‖r‖ / ‖t‖. A tiny one ruins the next ρ (Sleijpen and van der Vorst).
      const cosine = dot(t, r) / length / halfway;
      const omega = ((cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), 0.1) * halfway) / length;
      axpy(omega * scale, correction, x);
      if (!proceed(axpyNorm(-omega, t, r))) return end();
      const next = dot(shadow, r);
      const beta = (next / rho) * (alpha / omega);
      betas.push(beta);
      rho = next;
      combine(1, r, -beta * omega, v, beta, p);
    }
  });
}

/** BiCG's tridiagonal matrix is T = L D⁻¹ U, with D = diag(α), −1 below L's unit diagonal and −β above U's. */
function ritzRatio(alphas: number[], betas: number[]): number | undefined {
  // Later coefficients are mostly rounding.
  const n = Math.min(alphas.length, 30);
  if (n === 0) return undefined;
  const largest = spectralRadius(n, (x) => {
    for (let k = 0; k < n; k++) x[k] = (x[k] - (k + 1 < n ? betas[k] * x[k + 1] : 0)) / alphas[k];
    for (let k = n - 1; k > 0; k--) x[k] -= x[k - 1];
  });
  const inverseOfSmallest = spectralRadius(n, (x) => {
    for (let k = 1; k < n; k++) x[k] += x[k - 1];
    for (let k = n - 1; k >= 0; k--) x[k] = x[k] * alphas[k] + (k + 1 < n ? betas[k] * x[k + 1] : 0);
  });
  return largest * inverseOfSmallest;
}
