// CG and GMRES for vectors that are spread over ranks. Unlike those of linalg they take the whole inner product:
// it weighs the entries that several ranks hold, and sums patch by patch, so that no bit depends on the number of ranks.
import { axpy, type SolveResult, scaleVector } from "@knotwork/linalg";
import { triangleCondition, tridiagonalEigenvalues } from "@knotwork/linalg/internal";
import type { IetiOptions } from "../problem.js";
import type { InnerProduct } from "./interfaces.js";

export type Iteration = SolveResult;
export type Action = (x: Float64Array, y: Float64Array) => void;

export interface SpreadSystem {
  readonly operator: Action;
  readonly preconditioner: Action;
  readonly rhs: Float64Array;
  readonly dot: InnerProduct;
  /** What residuals are relative to; by default the norm of `rhs`. */
  readonly referenceNorm?: number | undefined;
  /** Whether a condition holds on some rank. */
  anywhere(condition: boolean): boolean;
}

/**
 * One run of a recurrence, which adds to x the solution for the residual r, and may overwrite r.
 * @param proceed - Counts an iteration that left this residual norm, and says whether to make another.
 */
export type Recurrence = (
  system: SpreadSystem,
  x: Float64Array,
  r: Float64Array,
  proceed: (residualNorm: number) => boolean,
) => { readonly condition?: number; readonly breakdown?: string };

export const spreadConjugateGradient: Recurrence = ({ operator, preconditioner, dot }, x, r, proceed) => {
  const [p, q, z] = [0, 1, 2].map(() => new Float64Array(r.length));
  const [diagonal, offDiagonal]: number[][] = [[], []];
  let breakdown: string | undefined;
  for (let rho = 0, alpha = 1; ; ) {
    preconditioner(r, z);
    const next = dot(r, z);
    const beta = rho && next / rho;
    for (let i = 0; i < p.length; i++) p[i] = z[i] + beta * p[i];
    operator(p, q);
    const curvature = dot(p, q);
    if (!(next > 0 && curvature > 0 && Number.isFinite(next + curvature))) {
      breakdown = `the ${next > 0 ? "operator" : "preconditioner"} on the interfaces is not positive definite`;
      break;
    }
    if (rho) offDiagonal.push(Math.sqrt(beta) / alpha);
    diagonal.push(curvature / next + beta / alpha);
    [rho, alpha] = [next, next / curvature];
    axpy(alpha, p, x);
    axpy(-alpha, q, r);
    if (!proceed(Math.sqrt(dot(r, r)))) break;
  }
  if (diagonal.length === 0) return { breakdown };
  const values = tridiagonalEigenvalues(Float64Array.from(diagonal), Float64Array.from(offDiagonal));
  const greatest = values[values.length - 1];
  return { breakdown, condition: greatest / Math.max(values[0], greatest * Number.EPSILON) };
};

const restart = 300;

/** Preconditioned from the right, with modified Gram-Schmidt. */
export const spreadGmres: Recurrence = ({ operator, preconditioner, dot }, x, r, proceed) => {
  const basis = [r];
  const z = new Float64Array(r.length);
  const g = [Math.sqrt(dot(r, r))];
  const [columns, rotations]: number[][][] = [[], []];
  let breakdown: string | undefined;
  for (let k = 0, length = g[0]; k < restart && length > 0; k++) {
    scaleVector(1 / length, basis[k]);
    const w = new Float64Array(r.length);
    preconditioner(basis[k], z);
    operator(z, w);
    const h = basis.map((v) => {
      const entry = dot(v, w);
      axpy(-entry, v, w);
      return entry;
    });
    length = Math.sqrt(dot(w, w));
    for (const [i, [c, s]] of rotations.entries())
      [h[i], h[i + 1]] = [c * h[i] + s * h[i + 1], c * h[i + 1] - s * h[i]];
    const pivot = Math.hypot(h[k], length);
    if (!(pivot > 0 && Number.isFinite(pivot))) {
      breakdown = "the operator on the interfaces is singular or not finite";
      break;
    }
    const [c, s] = [h[k] / pivot, length / pivot];
    rotations.push([c, s]);
    columns.push(h.with(k, pivot));
    basis.push(w);
    g.splice(k, 1, c * g[k], -s * g[k]);
    if (!proceed(Math.abs(g[k + 1]))) break;
  }
  // Near the rounding level the last columns say nothing about the operator.
  const sound = g.findLastIndex((value, k) => k < columns.length && Math.abs(value) > 1e-10 * Math.hypot(...g)) + 1;
  const sum = new Float64Array(r.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    const y = g[k] / columns[k][k];
    for (let i = 0; i < k; i++) g[i] -= y * columns[k][i];
    axpy(y, basis[k], sum);
  }
  preconditioner(sum, z);
  axpy(1, z, x);
  return {
    breakdown,
    condition: triangleCondition(columns.slice(0, sound).map((column) => Float64Array.from(column))),
  };
};

/** Iterates from zero until the true residual meets the tolerance, restarting from it if the recurrence has drifted. */
export function iterate(recurrence: Recurrence, system: SpreadSystem, options: IetiOptions): Iteration {
  const { tolerance = 1e-8, maxIterations = 1000, onIteration } = options;
  const { operator, dot } = system;
  // Squares of very large or very small data would leave the range of floating point, and the latter pass for zero.
  const squares = dot(system.rhs, system.rhs);
  const scale = squares < 1e-200 ? 2 ** 500 : squares > 1e200 ? 2 ** -500 : 1;
  const rhs = system.rhs.map((value) => value * scale);
  const solution = new Float64Array(rhs.length);
  const r = rhs.slice();
  const firstNorm = Math.sqrt(dot(r, r));
  const rhsNorm = system.referenceNorm || firstNorm;
  const history = [firstNorm === 0 ? 0 : firstNorm / rhsNorm];
  let condition: number | undefined;
  const finish = (status: Iteration["status"], reason?: string): Iteration => ({
    status,
    solution: solution.map((value) => value / scale),
    iterations: history.length - 1,
    residual: history[history.length - 1],
    history,
    ...(condition !== undefined && { condition }),
    ...(reason && { reason }),
  });
  if (!Number.isFinite(rhsNorm)) return finish("breakdown", "the right-hand side on the interfaces is not finite");
  for (let stopped = false, before = Number.POSITIVE_INFINITY, breakdown: string | undefined; ; ) {
    const residual = history[history.length - 1];
    if (residual <= tolerance) return finish("converged");
    if (breakdown && !(residual < 1e-12)) return finish("breakdown", breakdown);
    if (stopped) return finish("not-converged", "stopped by onIteration");
    if (history.length > maxIterations)
      return finish("not-converged", `the limit of ${maxIterations} iterations was reached`);
    if (!(residual < 0.7 * before))
      return finish("not-converged", `the residual stalls at ${residual.toExponential(1)}`);
    before = residual;
    // A restart aims lower than the tolerance, so that it either succeeds or shows that nothing is to be gained.
    const aim = Math.max(history.length > 1 ? Math.min(tolerance, residual / 4) : tolerance, residual * 1e-15);
    const end = recurrence(system, solution, r, (residualNorm) => {
      history.push(residualNorm / rhsNorm);
      stopped = system.anywhere(onIteration?.(history.length - 1, residualNorm / rhsNorm) === false);
      return !stopped && residualNorm > aim * rhsNorm && history.length <= maxIterations;
    });
    condition ??= end.condition;
    breakdown = end.breakdown;
    operator(solution, r);
    for (let i = 0; i < r.length; i++) r[i] = rhs[i] - r[i];
    history[history.length - 1] = Math.sqrt(dot(r, r)) / rhsNorm;
  }
}
