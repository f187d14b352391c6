import {
  applyOperator,
  axpy,
  conjugateGradient,
  type GmresOptions,
  gmres,
  type LinearOperator,
  norm,
  type SolveResult,
} from "@knotwork/linalg";
import { cholesky, incompleteCholesky } from "@knotwork/sparse";
import type { SpaceTimeField } from "./field.js";
import { galerkinSystem } from "./galerkin.js";
import { leastSquaresSystem } from "./least-squares.js";
import type { HeatProblem } from "./problem.js";
import { decomposedSolver } from "./solvers/decomposed.js";
import { type DiagonalizationOptions, diagonalizationSolver } from "./solvers/diagonalization.js";
import type { HeatSolver, ModelInverse } from "./solvers/model.js";
import { type HeatSystem, holding } from "./system.js";

export type Stopping = Pick<GmresOptions, "tolerance" | "maxIterations" | "onIteration">;

export interface HeatResult extends SpaceTimeField, Omit<SolveResult, "solution"> {
  readonly unknowns: number;
  /** The time of the iteration, without assembly and the set-up of the preconditioner. */
  readonly solveSeconds: number;
}

/** GMRES. An exact inverse gives the first guess, which then only has to be checked. */
export function solveWith(
  operator: LinearOperator,
  inverse: ModelInverse,
  rhs: Float64Array,
  options: GmresOptions,
): SolveResult {
  if (!Number.isFinite(norm(rhs))) throw new RangeError("The data are too large for floating point. Rescale them.");
  const guess = inverse.isExact ? applyOperator(inverse, rhs) : undefined;
  const initialGuess = guess && Number.isFinite(norm(guess)) ? guess : undefined;
  return gmres(operator, rhs, { ...options, preconditioner: inverse, initialGuess });
}

function solveSystem<System extends HeatSystem>(
  system: System,
  build: (system: System) => ModelInverse,
  iterate: (inverse: ModelInverse) => SolveResult,
): HeatResult {
  return holding((hold, dispose) => {
    hold(system);
    const inverse = system.rhs.length > 0 ? hold(build(system)) : system.operator;
    const start = performance.now();
    const { solution, ...result } = iterate(inverse);
    const solveSeconds = (performance.now() - start) / 1000;
    dispose();
    return { ...result, ...system.expand(solution), unknowns: solution.length, solveSeconds };
  });
}

export interface GalerkinOptions extends Stopping, Pick<GmresOptions, "restart"> {
  /** By default `diagonalizationSolver()` on one patch, and `decomposedSolver({ shifted: "minres" })` on several. */
  readonly solver?: HeatSolver;
}

/** Solves `galerkinSystem` by restarted GMRES. */
export function solveGalerkin(problem: HeatProblem, { solver, ...options }: GalerkinOptions = {}): HeatResult {
  const isSingle = problem.space.domain.patches.length === 1;
  const build = solver ?? (isSingle ? diagonalizationSolver() : decomposedSolver({ shifted: "minres" }));
  const system = galerkinSystem(problem);
  return solveSystem(
    system,
    ({ model }) => build(model),
    (inverse) => solveWith(system.operator, inverse, system.rhs, options),
  );
}

export interface LeastSquaresOptions extends Stopping, DiagonalizationOptions {
  /** `fast-diagonalization` by default. The other two form the space-time matrix. */
  readonly solver?: "fast-diagonalization" | "incomplete-cholesky" | "direct";
}

export interface LeastSquaresResult extends HeatResult {
  /** About how far the unknowns are from the discrete solution: ‖P⁻¹(b − A x)‖ / ‖x‖, or what rounding allows. */
  readonly algebraicError: number;
}

/** By this factor the algebraic error may exceed the tolerance. */
const toleratedAmplification = 100;

/**
 * Solves `leastSquaresSystem` by conjugate gradients. Dirichlet data enter the right-hand side with a factor h⁻⁴, so on a fine
 * mesh a small residual can hide a large error. The iteration then goes on, as far as rounding allows.
 */
export function solveLeastSquares(problem: HeatProblem, options: LeastSquaresOptions = {}): LeastSquaresResult {
  const { solver = "fast-diagonalization", geometry, ...stopping } = options;
  const { tolerance = 1e-8, maxIterations = 10_000, onIteration } = stopping;
  const factor = { "fast-diagonalization": null, "incomplete-cholesky": incompleteCholesky, direct: cholesky }[solver];
  if (factor === undefined) throw new RangeError(`Least squares has no solver ${JSON.stringify(solver)}.`);
  const system = leastSquaresSystem(problem);
  const { operator, rhs } = system;
  let algebraicError = 0;
  const iterate = (preconditioner: LinearOperator): SolveResult => {
    const estimate = ({ solution }: SolveResult): void => {
      const residual = applyOperator(operator, solution);
      axpy(-1, rhs, residual);
      algebraicError = norm(applyOperator(preconditioner, residual)) / norm(solution) || 0;
    };
    const first = conjugateGradient(operator, rhs, { ...stopping, preconditioner });
    estimate(first);
    if (first.status !== "converged" || algebraicError <= toleratedAmplification * tolerance) return first;
    const further = conjugateGradient(operator, rhs, {
      preconditioner,
      initialGuess: first.solution,
      tolerance: Math.max(Number.EPSILON, (first.residual * 10 * tolerance) / algebraicError),
      maxIterations: maxIterations - first.iterations,
      onIteration: onIteration && ((iteration, residual) => onIteration(first.iterations + iteration, residual)),
    });
    if (!(further.residual <= tolerance)) return first;
    estimate(further);
    const history = [...first.history, ...further.history.slice(1)];
    return {
      ...first,
      solution: further.solution,
      residual: further.residual,
      iterations: history.length - 1,
      history,
    };
  };
  const result = solveSystem(
    system,
    () => (factor ? factor(system.toCsr()) : system.preconditioner({ geometry })),
    iterate,
  );
  // The rounding of the matrix, whose condition number is about (elements / π)⁴, does not show in the residual.
  const elements = Math.max(...problem.space.meshes[0].map(({ elementCount }) => elementCount));
  return { ...result, algebraicError: Math.max(algebraicError, Number.EPSILON * (elements / Math.PI) ** 4) };
}
