// The steps and the stopping rules of linalg's conjugateGradient, for vectors of which each rank has a part.
// Every decision rests on numbers that all ranks have alike.
import {
  axpy,
  dot,
  type LinearOperator,
  type SolveOptions,
  type SolveResult,
  scaleVector,
  tridiagonalEigenvalues,
} from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";
import { normOverRanks, sumOverRanks } from "../resources.js";

type Settings = Required<Omit<SolveOptions, "initialGuess">>;

export function spreadConjugateGradient(
  communicator: Communicator,
  operator: LinearOperator,
  rhs: Float64Array,
  { preconditioner, tolerance, maxIterations, onIteration }: Settings,
): SolveResult {
  const rhsNorm = normOverRanks(communicator, rhs);
  if (!Number.isFinite(rhsNorm)) throw new RangeError("The right-hand side is too large for double precision.");
  const [solution, z, p, q] = [0, 1, 2, 3].map(() => new Float64Array(rhs.length));
  const r = rhs.slice();
  const history = [rhsNorm > 0 ? 1 : 0];
  let condition: number | undefined;
  let [stopped, brokeDown] = [false, false];

  /** Reduces the relative residual from `start` to `aim`. r is scaled to norm 1, so that no product overflows. */
  const cycle = (start: number, aim: number): void => {
    const [diagonal, offDiagonal]: number[][] = [[], []];
    scaleVector(1 / (start * rhsNorm), r);
    for (let rho = 0, alpha = 1, curvature = 1; ; ) {
      preconditioner.apply(r, z);
      const products = Float64Array.of(dot(z, r), rho && dot(z, q));
      communicator.allReduce(products);
      const [next, share] = [products[0], -products[1] / curvature];
      for (let i = 0; i < p.length; i++) p[i] = z[i] + share * p[i];
      operator.apply(p, q);
      curvature = sumOverRanks(communicator, dot(p, q));
      brokeDown = !(next > 0 && curvature > 0 && next + curvature < Infinity);
      if (brokeDown) break;
      const beta = rho && next / rho;
      if (rho) offDiagonal.push(Math.sqrt(beta) / alpha);
      diagonal.push(curvature / next + beta / alpha);
      [rho, alpha] = [next, next / curvature];
      axpy(alpha * start * rhsNorm, p, solution);
      axpy(-alpha, q, r);
      const residual = start * normOverRanks(communicator, r);
      history.push(residual);
      stopped = onIteration(history.length - 1, residual) === false;
      if (stopped || !(residual > aim) || history.length > maxIterations) break;
    }
    if (diagonal.length === 0) return;
    const values = tridiagonalEigenvalues(Float64Array.from(diagonal), Float64Array.from(offDiagonal));
    const greatest = values[values.length - 1];
    condition = Math.max(condition ?? 1, greatest / Math.max(values[0], greatest * Number.EPSILON));
  };

  for (let before = Infinity; ; ) {
    const iterations = history.length - 1;
    const residual = history[iterations];
    const result = { solution, iterations, residual, history, condition };
    const failure = (reason: string): SolveResult => ({ ...result, status: "not-converged", reason });
    if (residual <= tolerance) return { ...result, status: "converged" };
    if (brokeDown && !(residual < 1e-12))
      return { ...result, status: "breakdown", reason: "the operator or the preconditioner is not positive definite" };
    if (stopped) return failure("stopped by onIteration");
    if (iterations >= maxIterations) return failure(`the limit of ${maxIterations} iterations was reached`);
    if (brokeDown || !(residual < 0.7 * before)) return failure(`the residual stalls at ${residual.toExponential(1)}`);
    before = residual;
    // A restart aims lower than the tolerance, so that it either succeeds or shows that nothing is to be gained.
    const aim = iterations > 0 ? Math.min(tolerance, residual / 4) : tolerance;
    cycle(residual, Math.max(aim, (residual * Number.EPSILON) / 4));
    operator.apply(solution, r);
    for (let i = 0; i < r.length; i++) r[i] = rhs[i] - r[i];
    history[history.length - 1] = normOverRanks(communicator, r) / rhsNorm;
  }
}
