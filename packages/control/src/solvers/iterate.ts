import {
  applyOperator,
  axpy,
  conjugateGradient,
  dot,
  type LinearOperator,
  minres,
  norm,
  randomVector,
  type SolveResult,
} from "@knotwork/linalg";
import { conjugateGradientCycle, solveInCycles, spreadProducts } from "@knotwork/linalg/internal";
import type { Communicator } from "@knotwork/parallel";
import type { ControlOptions } from "../problem.js";
import { normOverRanks, sumOverRanks } from "../resources.js";
import type { Formulation } from "./system.js";

function residualOf({ operator, rhs }: Formulation, x: Float64Array): Float64Array {
  const residual = rhs.slice();
  axpy(-1, applyOperator(operator, x), residual);
  return residual;
}

const defaultTolerance = 1e-8;
/** The state counts as settled once the preconditioner would change it by less than this many tolerances. */
const settledChange = 100;
/** Where rounding leaves a larger change, the user is told. */
const doubtfulChange = 1e-4;

const hasStalled = ({ reason }: SolveResult): boolean => reason?.startsWith("the residual stalls") ?? false;

/** One step with the exact inverse. */
function solveDirectly(formulation: Formulation, inverse: LinearOperator, tolerance: number): SolveResult {
  const solution = applyOperator(inverse, formulation.rhs);
  const residual = norm(residualOf(formulation, solution)) / (norm(formulation.rhs) || 1);
  const result = { solution, residual, iterations: 0, history: [residual] };
  if (residual <= tolerance) return { ...result, status: "converged" };
  return { ...result, status: "not-converged", reason: `the residual stalls at ${residual.toExponential(1)}` };
}

/**
 * Solves a formulation whose first `states` unknowns are the state. Ranks have a part each, and take the same steps.
 *
 * The Euclidean residual alone is a poor judge. Where nothing is observed its entries carry the factor α, so it can be
 * small while the state there is wrong; and as the operator is of fourth order, rounding can keep it large while the
 * state is right. The change P⁻¹r that the residual asks of the state tells these cases apart.
 */
export function iterate(
  formulation: Formulation,
  preconditioner: LinearOperator,
  states: number,
  options: ControlOptions,
  communicator: Communicator,
): SolveResult & { readonly warnings: string[] } {
  const { system = "reduced", tolerance = defaultTolerance, maxIterations = 2000 } = options;
  const { operator } = formulation;
  /** Solves for a residual that is `share` of the first, after `done` iterations. */
  const run = (rhs: Float64Array, aim: number, done = 0, share = 1): SolveResult => {
    if (system === "direct") return solveDirectly({ operator, rhs }, preconditioner, aim);
    const onIteration = (iteration: number, residual: number): boolean =>
      sumOverRanks(communicator, Number(options.onIteration?.(done + iteration, share * residual) === false)) === 0;
    const settings = { preconditioner, tolerance: aim, maxIterations: maxIterations - done, onIteration };
    if (system !== "reduced") return minres(operator, rhs, settings);
    if (communicator.size === 1) return conjugateGradient(operator, rhs, settings);
    const spread = { ...settings, products: spreadProducts((x, y) => sumOverRanks(communicator, dot(x, y))) };
    return solveInCycles("conjugateGradient", operator, rhs, spread, conjugateGradientCycle(operator, spread));
  };
  if (options.experiment === "random-load") return { ...run(randomVector(operator.rows), tolerance), warnings: [] };
  if (options.experiment === "random-start") {
    const start = randomVector(operator.rows);
    const result = run(residualOf(formulation, start), tolerance);
    axpy(1, start, result.solution);
    return { ...result, warnings: [] };
  }

  const first = run(formulation.rhs, tolerance);
  const { solution, history } = first;
  let { condition } = first;
  const sizeOf = (part: Float64Array): number => normOverRanks(communicator, part);
  const rhsNorm = sizeOf(formulation.rhs) || 1;
  const target = settledChange * tolerance;
  for (let last = first, before = Number.POSITIVE_INFINITY; ; ) {
    const rest = residualOf(formulation, solution);
    const residual = sizeOf(rest) / rhsNorm;
    history[history.length - 1] = residual;
    const result = { ...first, condition, residual, iterations: history.length - 1 };
    if (last.status !== "converged" && !hasStalled(last)) {
      const reason =
        history.length > maxIterations ? `the limit of ${maxIterations} iterations was reached` : last.reason;
      return { ...result, status: last.status, reason, warnings: [] };
    }
    const change =
      sizeOf(applyOperator(preconditioner, rest).subarray(0, states)) / (sizeOf(solution.subarray(0, states)) || 1);
    if (change <= target || !(change < before / 2)) return judged(result, change, options);
    last = run(rest, Math.min(0.01, Math.max(defaultTolerance, (0.1 * target) / change)), result.iterations, residual);
    before = change;
    if (last.condition) condition = Math.max(condition ?? 1, last.condition);
    axpy(1, last.solution, solution);
    history.push(...last.history.slice(1).map((entry) => entry * residual));
  }
}

/** The verdict on an iteration that has gone as far as it needs to, or as rounding lets it. */
function judged(result: SolveResult, change: number, { tolerance }: ControlOptions) {
  const converged = (...warnings: string[]) => ({
    ...result,
    status: "converged" as const,
    reason: undefined,
    warnings,
  });
  const residual = result.residual.toExponential(1);
  if (result.residual <= (tolerance ?? defaultTolerance)) {
    if (change <= Math.max(doubtfulChange, settledChange * (tolerance ?? 0))) return converged();
    return converged(
      `rounding leaves the state uncertain by ${change.toExponential(0)} of its size; raise the regularization.`,
    );
  }
  if (tolerance === undefined && change <= settledChange * defaultTolerance)
    return converged(
      `rounding allows no residual below ${residual} here, so that stands in for the default tolerance of 1e-8; the state is settled to six digits or more.`,
    );
  const reason = `the residual stalls at ${residual}: rounding allows no less`;
  return { ...result, status: "not-converged" as const, reason, warnings: [] };
}
