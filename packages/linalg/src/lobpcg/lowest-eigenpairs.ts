import { applyOperator, checkSquare } from "../compose.js";
import { toDense } from "../dense/matrix.js";
import { axpyNorm } from "../krylov/passes.js";
import { checkStopping, NOT_FINITE, type SolveStatus } from "../krylov/solve.js";
import type { LinearOperator } from "../operator.js";
import { checkCount } from "../option-checks.js";
import { maxAbs, norm, randomVector, scaleVector } from "../vector.js";
import { SearchSpace } from "./search-space.js";
import { Breakdown, INDEFINITE_MASS, orthonormalize, rayleighRitz, ritzPairs } from "./steps.js";

export interface EigenOptions {
  /** How many pairs, from 1 to the size. */
  readonly count: number;
  /** Positive definite or semidefinite, near the inverse of K, or of K + σ M if K is singular. */
  readonly preconditioner?: LinearOperator;
  /** The bound on `residual`. Default 1e-8. A pair whose residual is only the rounding of K x has converged too. */
  readonly tolerance?: number;
  /** Default 1000. */
  readonly maxIterations?: number;
  /** Called after each iteration. Returning false stops. */
  readonly onIteration?: (iteration: number, residual: number) => boolean | undefined;
}

export interface EigenResult {
  readonly status: SolveStatus;
  /** Ascending; empty after a breakdown. */
  readonly values: Float64Array;
  /** M-orthonormal, one for each value. */
  readonly vectors: Float64Array[];
  /** The largest ‖K x − λ M x‖₂ / (|λ| ‖M x‖₂), where |λ| counts as at least 1 % of the largest value in the block. */
  readonly residual: number;
  readonly iterations: number;
  /** Why the status is not `converged`. */
  readonly reason?: string;
}

/** The images under K and M are carried along, and gather rounding. They are computed anew this often. */
const refreshPeriod = 16;
/** Iterations without a better residual after which it is given up. */
const patience = 150;

/**
 * The lowest eigenpairs of K x = λ M x for symmetric K and positive definite M, by Knyazev's block LOBPCG with guard
 * vectors and soft locking. Multiple and zero eigenvalues are found. Holds about 11 · count + 27 vectors.
 */
export function lowestEigenpairs(stiffness: LinearOperator, mass: LinearOperator, options: EigenOptions): EigenResult {
  const what = "lowestEigenpairs";
  const { count, preconditioner, tolerance = 1e-8, maxIterations = 1000 } = options;
  const n = stiffness.rows;
  checkSquare(`${what}: the stiffness operator`, stiffness);
  checkSquare(`${what}: the mass operator`, mass, n);
  if (preconditioner) checkSquare(`${what}: the preconditioner`, preconditioner, n);
  checkStopping(what, tolerance, maxIterations);
  checkCount(`${what}: count`, count, 1);
  if (count > n) throw new RangeError(`${what}: count is ${count}, but there are only ${n} unknowns`);

  const width = Math.min(n, count + Math.max(3, Math.ceil(count / 5)));
  const space = new SearchSpace(n, n <= 4 * width ? width : 3 * width);
  const progress = { iterations: 0 };
  try {
    return iterate(space, stiffness, mass, width, { ...options, tolerance, maxIterations }, progress);
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error;
    return {
      status: "breakdown",
      values: new Float64Array(0),
      vectors: [],
      residual: Infinity,
      ...progress,
      reason: error.message,
    };
  } finally {
    space.dispose();
  }
}

function iterate(
  space: SearchSpace,
  stiffness: LinearOperator,
  mass: LinearOperator,
  width: number,
  {
    count,
    preconditioner,
    tolerance,
    maxIterations,
    onIteration,
  }: EigenOptions & { tolerance: number; maxIterations: number },
  progress: { iterations: number },
): EigenResult {
  const n = stiffness.rows;
  const dense = n <= 4 * width;
  const x = (j: number) => space.vector(space.basis, j);
  const start = dense ? ritzPairs(toDense(stiffness), toDense(mass)).rows : undefined;
  for (let j = 0; j < width; j++) x(j).set(start?.[j] ?? randomVector(n, j + 1));
  if (!dense && orthonormalize(space, mass, [0, width]) < width) throw new Breakdown(INDEFINITE_MASS);

  const r = new Float64Array(n);
  const signs = randomVector(n, 0).map(Math.sign);
  // ε ‖K (± x)‖, where random signs undo the cancellation in K x: the rounding level of a residual.
  const noise = new Float64Array(width);
  let values: Float64Array = new Float64Array(width);
  let kept = width;
  const refresh = (): void => {
    for (let j = 0; j < kept; j++) {
      stiffness.apply(x(j), space.vector(space.stiffness, j));
      mass.apply(x(j), space.vector(space.mass, j));
    }
    // The steps stay M-orthogonal to the Ritz vectors, which this only turns among themselves.
    values = rayleighRitz(space, width, width, []).values;
    for (let j = 0; j < width; j++)
      noise[j] =
        Number.EPSILON *
        norm(
          applyOperator(
            stiffness,
            x(j).map((value, i) => value * signs[i]),
          ),
        );
  };
  /** Leaves the residual of pair j in r. */
  const measure = (j: number) => {
    const image = space.vector(space.mass, j);
    r.set(space.vector(space.stiffness, j));
    const absolute = axpyNorm(-values[j], image, r);
    if (!Number.isFinite(absolute)) throw new Breakdown(NOT_FINITE);
    const relative = absolute && absolute / norm(image) / Math.max(Math.abs(values[j]), maxAbs(values) / 100);
    return { absolute, relative, converged: relative <= tolerance || absolute <= 16 * noise[j] };
  };

  let reason = dense ? "rounding allows no smaller residual" : undefined;
  let [best, bestAt] = [Infinity, 0];
  refresh();
  for (let fresh = true; ; ) {
    const { iterations } = progress;
    const pairs = Array.from(values, (_, j) => measure(j));
    const residual = Math.max(...pairs.slice(0, count).map((pair) => pair.relative));
    const converged = pairs.slice(0, count).every((pair) => pair.converged);
    if (residual < 0.99 * best) [best, bestAt] = [residual, iterations];
    if (!fresh && onIteration?.(iterations, residual) === false) reason = "stopped by onIteration";
    if (iterations >= maxIterations) reason ??= `the limit of ${maxIterations} iterations was reached`;
    if (iterations > 2 * bestAt + patience)
      reason ??= `the residual stalls at ${residual.toExponential(1)}: the preconditioner is poor, or the operators are not symmetric`;
    if (!fresh && (converged || reason || iterations % refreshPeriod === 0)) {
      refresh();
      fresh = true;
      continue;
    }
    if (converged || reason) {
      const vectors = Array.from({ length: count }, (_, j) => x(j).slice());
      const result = { values: values.slice(0, count), vectors, residual, iterations };
      return converged ? { status: "converged", ...result } : { status: "not-converged", ...result, reason };
    }

    const active = [...pairs.keys()].filter((j) => !pairs[j].converged);
    active.forEach((j, k) => {
      const direction = x(kept + k);
      scaleVector(1 / measure(j).absolute, r);
      if (preconditioner) preconditioner.apply(r, direction);
      else direction.set(r);
      scaleVector(1 / (norm(direction) || 1), direction);
    });
    const size = orthonormalize(space, mass, [kept, kept + active.length]);
    for (let j = kept; j < size; j++) stiffness.apply(x(j), space.vector(space.stiffness, j));
    ({ values, kept } = rayleighRitz(space, size, width, active));
    progress.iterations++;
    fresh = false;
  }
}
