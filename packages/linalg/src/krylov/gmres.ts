import type { LinearOperator } from "../operator.js";
import { axpy, maxAbs, scaleVector } from "../vector.js";
import { euclidean } from "./products.js";
import {
  checkCount,
  NOT_FINITE,
  precondition,
  type RunCycle,
  type SolveOptions,
  type SolveResult,
  type SpreadOptions,
  solveInCycles,
  workVectors,
} from "./solve.js";
import { solveTriangle, type Triangle, triangleCondition } from "./triangle.js";

export interface GmresOptions extends SolveOptions {
  /** Iterations between restarts. Default: as many basis vectors as fit in 512 MiB, but from 20 to 200. */
  readonly restart?: number;
}

/**
 * Restarted GMRES (Saad and Schultz) for any square operator, preconditioned from the right, with modified
 * Gram–Schmidt. Basis vectors are allocated as needed. `condition` comes from the Hessenberg matrix's singular values.
 */
export function gmres(operator: LinearOperator, rhs: Float64Array, options: GmresOptions = {}): SolveResult {
  return solveInCycles("gmres", operator, rhs, options, gmresCycle(operator, options));
}

/** On spread vectors `restart` must be given, as the default differs from rank to rank. */
export function gmresCycle(operator: LinearOperator, options: GmresOptions & SpreadOptions): RunCycle {
  const { preconditioner, restart = Math.max(20, Math.min(200, Math.floor(2 ** 26 / operator.rows))) } = options;
  const { dot, axpyDot, axpyNorm } = options.products ?? euclidean;
  if (restart !== Infinity) checkCount("gmres: restart", restart, 1);
  const work = workVectors(operator.rows);
  return ({ x, r, residualNorm, scale, proceed, reached }) => {
    const basis = (k: number) => (k === 0 ? r : work(k));
    const spare = () => work(0);
    const triangle: Triangle = [];
    const rotations: [number, number][] = [];
    const g = [residualNorm];
    let breakdown: string | undefined;
    let size = 0;
    for (let k = 0, length = residualNorm; k < restart; k++) {
      scaleVector(1 / length, basis(k));
      const w = basis(k + 1);
      operator.apply(precondition(preconditioner, basis(k), spare), w);
      const h = new Float64Array(k + 1);
      h[0] = dot(w, r);
      for (let i = 0; i < k; i++) h[i + 1] = axpyDot(-h[i], basis(i), w, basis(i + 1));
      length = axpyNorm(-h[k], basis(k), w);
      if (!Number.isFinite(length)) {
        breakdown = NOT_FINITE;
        break;
      }
      size = Math.max(size, maxAbs(h), length);
      rotations.forEach(([c, s], i) => {
        [h[i], h[i + 1]] = [c * h[i] + s * h[i + 1], c * h[i + 1] - s * h[i]];
      });
      const pivot = Math.hypot(h[k], length);
      const noise = 4 * Number.EPSILON * size;
      if (pivot <= noise) break;
      const [c, s] = [h[k] / pivot, length / pivot];
      rotations.push([c, s]);
      h[k] = pivot;
      triangle.push(h);
      g.push(-s * g[k]);
      g[k] *= c;
      if (!proceed(Math.abs(g[k + 1])) || length <= noise) break;
    }
    const steps = triangle.length;
    if (steps > 0) {
      const y = Float64Array.from(g);
      solveTriangle(triangle, y);
      scaleVector(y[0], r);
      for (let k = 1; k < steps; k++) axpy(y[k], basis(k), r);
      axpy(scale, precondition(preconditioner, r, spare), x);
    }
    const planned = steps === restart && !reached(Math.abs(g[steps]));
    // Near the rounding level the basis loses its independence, and the last columns say nothing about the operator.
    const sound = g.findLastIndex((value, k) => k < steps && Math.abs(value) > 1e-10 * residualNorm) + 1;
    return { breakdown, planned, condition: triangleCondition(triangle.slice(0, sound)) };
  };
}
