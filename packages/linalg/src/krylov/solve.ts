import { checkSquare } from "../compose.js";
import type { LinearOperator } from "../operator.js";
import { checkFinite, checkLength, powerOfTwoNear, scaleVector } from "../vector.js";
import { euclidean, type Products } from "./products.js";

export type SolveStatus = "converged" | "not-converged" | "breakdown";

export interface SolveOptions {
  /** Applies an approximate inverse of the operator. */
  readonly preconditioner?: LinearOperator;
  /** The bound on ‖b − Ax‖₂ / ‖b‖₂. Default 1e-8. */
  readonly tolerance?: number;
  /** Default: ten times the size, but at least 100 and at most 10,000. */
  readonly maxIterations?: number;
  /** Not changed. Default zero. */
  readonly initialGuess?: Float64Array;
  /** Called after each iteration with the recurrence's residual. Returning false stops the solve. */
  readonly onIteration?: (iteration: number, relativeResidual: number) => boolean | undefined;
}

/** With `spreadProducts` all ranks solve together, and `onIteration` must answer alike on all. */
export interface SpreadOptions extends SolveOptions {
  /** Euclidean by default. */
  readonly products?: Products | undefined;
  /** What residuals are relative to; by default the norm of the right-hand side. */
  readonly referenceNorm?: number | undefined;
}

export interface SolveResult {
  readonly status: SolveStatus;
  /** The last iterate; always finite. */
  readonly solution: Float64Array;
  readonly iterations: number;
  /** ‖b − Ax‖₂ / ‖b‖₂, computed from `solution`. */
  readonly residual: number;
  /** The relative residual at the start and after each iteration. */
  readonly history: number[];
  /** An estimate of the preconditioned operator's condition number, if an iteration was made. */
  readonly condition?: number;
  /** Why the status is not `converged`. */
  readonly reason?: string;
}

/** One run of a recurrence. It approximates A d = r and adds `scale` · d to x. */
export interface Cycle {
  readonly x: Float64Array;
  /** The true residual divided by `scale`, so that its norm is near one. The method may overwrite it. */
  readonly r: Float64Array;
  readonly residualNorm: number;
  readonly scale: number;
  /** Whether a norm of r − A d ends the cycle. */
  reached(residualNorm: number): boolean;
  /** Counts an iteration that left this norm of r − A d, and says whether to make another. */
  proceed(residualNorm: number): boolean;
}

export interface CycleEnd {
  readonly condition?: number;
  readonly breakdown?: string;
  /** The cycle ended by design and not by rounding, so that even a small gain justifies another. */
  readonly planned?: boolean;
}

export type RunCycle = (cycle: Cycle) => CycleEnd;

export const NOT_FINITE = "the operator or the preconditioner gave a value that is not finite";

/** The reason for a breakdown at a value of a quadratic form that should have been positive. */
export function notPositive(what: "operator" | "preconditioner", value: number): string {
  return Number.isFinite(value) ? `the ${what} is not positive definite` : NOT_FINITE;
}

/** Throws a RangeError unless `value` is a whole number of at least `least`. */
export function checkCount(what: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new RangeError(`${what} is ${value}, but must be a whole number of at least ${least}`);
}

export function checkStopping(method: string, tolerance: number, maxIterations: number): void {
  if (maxIterations !== Infinity) checkCount(`${method}: maxIterations`, maxIterations, 0);
  if (tolerance >= 0 && tolerance < Infinity) return;
  throw new RangeError(`${method}: the tolerance is ${tolerance}, but must be finite and not negative`);
}

/** What all Krylov methods share: checks, scaling, stopping on the true residual, and restarts from it. */
export function solveInCycles(
  method: string,
  operator: LinearOperator,
  rhs: Float64Array,
  options: SpreadOptions,
  runCycle: RunCycle,
): SolveResult {
  const n = operator.rows;
  const { preconditioner, initialGuess, onIteration, tolerance = 1e-8, products = euclidean } = options;
  const { maxIterations = Math.max(100, Math.min(10 * n, 10_000)) } = options;
  checkSquare(`${method}: the operator`, operator);
  if (preconditioner) checkSquare(`${method}: the preconditioner`, preconditioner, n);
  checkStopping(method, tolerance, maxIterations);
  checkLength(`${method}: the right-hand side`, rhs, n);
  const rhsNorm = products.norm(rhs);
  if (!Number.isFinite(rhsNorm)) {
    checkFinite(`${method}: the right-hand side`, rhs);
    throw new RangeError(`${method}: the norm of the right-hand side is too large for double precision`);
  }
  if (initialGuess) {
    checkLength(`${method}: the initial guess`, initialGuess, n);
    checkFinite(`${method}: the initial guess`, initialGuess);
  }
  const x = new Float64Array(n);
  if (rhsNorm === 0) return { status: "converged", solution: x, iterations: 0, residual: 0, history: [0] };

  const reference = options.referenceNorm || rhsNorm;
  const r = new Float64Array(n);
  const trueResidual = () => {
    operator.apply(x, r);
    return products.subtractFrom(rhs, r);
  };
  if (initialGuess) x.set(initialGuess);
  let absolute = initialGuess ? trueResidual() : rhsNorm;
  const history = [absolute / reference];
  let condition: number | undefined;
  let stopped = false;
  let stalled = false;
  let end: CycleEnd = {};
  const finish = (status: SolveStatus, reason?: string): SolveResult => {
    const iterations = history.length - 1;
    history[iterations] = absolute / reference;
    const result = { status, solution: x, iterations, residual: history[iterations], history };
    return { ...result, ...(condition !== undefined && { condition }), ...(reason && { reason }) };
  };

  for (let source = initialGuess ? r : rhs; ; source = r) {
    if (!Number.isFinite(absolute / reference) || (source === r && !Number.isFinite(products.norm(x)))) {
      x.fill(0);
      absolute = rhsNorm;
      return finish("breakdown", NOT_FINITE);
    }
    if (absolute / reference <= tolerance) return finish("converged");
    // Near the rounding level, a semidefinite operator or preconditioner can look indefinite.
    if (end.breakdown && end.breakdown !== NOT_FINITE && absolute < 1e-12 * reference) stalled = true;
    else if (end.breakdown) return finish("breakdown", end.breakdown);
    if (stopped) return finish("not-converged", "stopped by onIteration");
    if (history.length > maxIterations) {
      return finish("not-converged", `the limit of ${maxIterations} iterations was reached`);
    }
    if (stalled) {
      const cause = end.planned
        ? "restarts gain nothing; the system may have no solution, or need a better preconditioner or a longer restart"
        : "rounding allows no less, or the system has no solution";
      return finish("not-converged", `the residual stalls at ${(absolute / reference).toExponential(1)}: ${cause}`);
    }

    const before = absolute;
    const scale = powerOfTwoNear(before);
    scaleVector(1 / scale, source, r);
    // A restart aims lower than the tolerance, so that it either succeeds or shows that nothing is to be gained.
    const aim = source === rhs || history.length === 1 || end.planned ? Infinity : before / scale / 4;
    const target = Math.max(Math.min(tolerance * (reference / scale), aim), Number.EPSILON / 4);
    const reached = (residualNorm: number) => residualNorm <= target;
    const proceed = (residualNorm: number) => {
      if (!Number.isFinite(residualNorm)) return false;
      const relative = residualNorm * (scale / reference);
      history.push(relative);
      stopped = onIteration?.(history.length - 1, relative) === false;
      const diverged = residualNorm * Number.EPSILON > 1;
      return !(stopped || diverged || reached(residualNorm) || history.length > maxIterations);
    };
    end = runCycle({ x, r, residualNorm: before / scale, scale, reached, proceed });
    if (Number.isFinite(end.condition)) condition = Math.max(condition ?? 1, end.condition as number);
    absolute = trueResidual();
    history[history.length - 1] = absolute / reference;
    stalled = !(absolute < (end.planned ? 0.999 : 0.7) * before);
  }
}

/** Work vectors by number, allocated on first use and kept from cycle to cycle. */
export function workVectors(size: number): (index: number) => Float64Array {
  const vectors: Float64Array[] = [];
  return (index) => {
    vectors[index] ??= new Float64Array(size);
    return vectors[index];
  };
}

/** P x, written to the vector that `target` gives; without a preconditioner, x itself. */
export function precondition(
  preconditioner: LinearOperator | undefined,
  x: Float64Array,
  target: () => Float64Array,
): Float64Array {
  if (!preconditioner) return x;
  const y = target();
  preconditioner.apply(x, y);
  return y;
}
