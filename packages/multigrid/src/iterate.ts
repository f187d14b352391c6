import {
  axpy,
  dot,
  type LinearOperator,
  norm,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
  scaleVector,
} from "@knotwork/linalg";
import { checkLength, checkSquare } from "@knotwork/linalg/internal";
import { checkCount, computeResidual } from "./level.js";

export interface IterationOptions extends SolveOptions {
  /** The cycle. */
  readonly preconditioner: LinearOperator;
  /** Scales each correction z by (A z · r) / (A z · A z), which makes the next residual least. */
  readonly minimizeResidual?: boolean;
}

/** A residual that has grown so much will not come back with any digits. */
const divergence = 1e10;
/** So many iterations without a new least residual end the iteration. */
const patience = 50;

/** Multigrid without a Krylov method: x += B (b − A x), until ‖b − A x‖ ≤ tolerance · ‖b‖. At most 1000 cycles by default. */
export function stationaryIteration(
  operator: LinearOperator,
  rhs: Float64Array,
  options: IterationOptions,
): SolveResult {
  const { preconditioner, tolerance = 1e-8, maxIterations = 1000, initialGuess, onIteration } = options;
  const size = operator.rows;
  checkSquare("stationaryIteration: the operator", operator);
  checkSquare("stationaryIteration: the preconditioner", preconditioner, size);
  for (const [name, vector] of Object.entries({ "right-hand side": rhs, "initial guess": initialGuess })) {
    if (vector) checkLength(`stationaryIteration: the ${name}`, vector, size);
    if (vector && !Number.isFinite(norm(vector)))
      throw new RangeError(`stationaryIteration: the ${name} is not finite`);
  }
  if (maxIterations !== Number.POSITIVE_INFINITY) checkCount("maxIterations", maxIterations, 0);
  if (!(tolerance >= 0)) throw new RangeError(`The tolerance is ${tolerance}, but must not be negative.`);

  let [x, next, residual] = [0, 1, 2].map(() => new Float64Array(size));
  const rhsNorm = norm(rhs);
  if (rhsNorm === 0) return { status: "converged", solution: x, iterations: 0, residual: 0, history: [0] };
  if (initialGuess) x.set(initialGuess);
  const image = options.minimizeResidual ? new Float64Array(size) : undefined;
  const history = [norm(computeResidual(operator, rhs, x, residual)) / rhsNorm];
  const finish = (status: SolveStatus, reason?: string): SolveResult => {
    const iterations = history.length - 1;
    return { status, solution: x, iterations, residual: history[iterations], history, ...(reason && { reason }) };
  };
  for (let done = 0, best = 0, stopped = false; ; done++) {
    if (history[done] <= tolerance) return finish("converged");
    if (history[done] < history[best]) best = done;
    if (history[done] > divergence * history[best] || (done - best >= patience && history[done] > 10 * history[best]))
      return finish("breakdown", "the cycle diverges; lower the damping, or use a Krylov method");
    if (done - best >= patience)
      return finish("not-converged", `the residual stalls at ${history[best].toExponential(1)}`);
    if (stopped) return finish("not-converged", "stopped by onIteration");
    if (done >= maxIterations) return finish("not-converged", `the limit of ${maxIterations} iterations was reached`);
    preconditioner.apply(residual, next);
    if (image) {
      operator.apply(next, image);
      const length = norm(image);
      if (length > 0) scaleVector(dot(image, residual) / length / length, next);
    }
    axpy(1, x, next);
    const relative = norm(computeResidual(operator, rhs, next, residual)) / rhsNorm;
    if (!Number.isFinite(relative)) return finish("breakdown", "the cycle gave a value that is not finite");
    [x, next] = [next, x];
    history.push(relative);
    stopped = onIteration?.(done + 1, relative) === false;
  }
}
