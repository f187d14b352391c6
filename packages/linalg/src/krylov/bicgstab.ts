import type { LinearOperator } from "../operator.js";
import { axpy, dot, norm, randomVector, scaleVector } from "../vector.js";
import { axpyNorm, combine } from "./passes.js";
import { NOT_FINITE, precondition, type SolveOptions, type SolveResult, solveInCycles, workVectors } from "./solve.js";
import { spectralRadius } from "./triangle.js";

/** A vector whose cosine with the shadow vector is below this counts as orthogonal to it. */
const orthogonal = 1e-14;

/**
 * BiCGStab (van der Vorst) for any square operator, preconditioned from the right. An iteration takes two products;
 * seven vectors are held. `condition` is the ratio of the extreme moduli of BiCG's Ritz values: CG's estimate for a
 * positive definite problem, and otherwise only a rough guide.
 */
export function bicgstab(operator: LinearOperator, rhs: Float64Array, options: SolveOptions = {}): SolveResult {
  const work = workVectors(rhs.length);
  let shadows = 0;
  return solveInCycles("bicgstab", operator, rhs, options, ({ x, r, residualNorm, scale, proceed, reached }) => {
    const [shadow, p, v, t] = [0, 1, 2, 3].map(work);
    const spare = () => work(4);
    const alphas: number[] = [];
    const betas: number[] = [];
    const end = (breakdown?: string) => ({ breakdown, condition: ritzRatio(alphas, betas) });
    let size = residualNorm;
    let rho = 0;
    let recorded = false;
    // The steps made with the present shadow vector.
    for (let steps = 0, failures = 0; ; ) {
      if (steps === 0) p.set(r);
      const direction = precondition(options.preconditioner, p, spare);
      if (steps === 0) {
        // P r makes BiCG equal CG where that applies. It fails on skew operators, and random vectors then take over.
        const start = shadows++ === 0 ? direction : randomVector(r.length, 0x5eed + shadows);
        scaleVector(1 / (norm(start) || 1), start, shadow);
        rho = dot(shadow, r);
      }
      operator.apply(direction, v);
      const sigma = dot(shadow, v);
      if (!Number.isFinite(sigma)) return end(NOT_FINITE);
      if (Math.abs(sigma) <= orthogonal * norm(v) || Math.abs(rho) <= orthogonal * size) {
        if (++failures > 3) return end("the operator or the preconditioner is singular");
        steps = 0;
        continue;
      }
      failures = 0;
      const alpha = rho / sigma;
      // Only the first unbroken run of coefficients forms a tridiagonal matrix.
      if (steps === 0) recorded = alphas.length === 0;
      if (recorded) alphas.push(alpha);
      axpy(alpha * scale, direction, x);
      size = axpyNorm(-alpha, v, r);
      if (reached(size)) {
        proceed(size);
        return end();
      }
      const correction = precondition(options.preconditioner, r, spare);
      operator.apply(correction, t);
      const length = norm(t);
      if (!Number.isFinite(length)) return end(NOT_FINITE);
      if (length === 0) return end("the operator or the preconditioner is singular");
      // The minimizing ω is cosine ‖r‖ / ‖t‖. A tiny one ruins the next ρ (Sleijpen and van der Vorst).
      const cosine = dot(t, r) / length / size;
      const omega = ((cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), 0.1) * size) / length;
      axpy(omega * scale, correction, x);
      size = axpyNorm(-omega, t, r);
      if (!proceed(size)) return end();
      const next = dot(shadow, r);
      const beta = (next / rho) * (alpha / omega);
      if (recorded) betas.push(beta);
      rho = next;
      combine(1, r, -beta * omega, v, beta, p);
      steps++;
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
