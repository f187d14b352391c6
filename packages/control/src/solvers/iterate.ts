import {
  applyOperator,
  axpy,
  conjugateGradient,
  type LinearOperator,
  minres,
  norm,
  randomVector,
  type SolveResult,
} from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";
import type { ControlOptions } from "../problem.js";
import { sumOverRanks } from "../resources.js";
import type { Formulation } from "./system.js";

function residualOf({ operator, rhs }: Formulation, x: Float64Array): Float64Array {
  const residual = rhs.slice();
  axpy(-1, applyOperator(operator, x), residual);
  return residual;
}

function solveDirectly(formulation: Formulation, inverse: LinearOperator, tolerance = 1e-8): SolveResult {
  const solution = applyOperator(inverse, formulation.rhs);
  const residual = norm(residualOf(formulation, solution)) / (norm(formulation.rhs) || 1);
  const result = { solution, residual, iterations: 0, history: [residual] };
  if (residual <= tolerance) return { ...result, status: "converged" };
  return { ...result, status: "not-converged", reason: `the residual stalls at ${residual.toExponential(1)}` };
}

/** A stalled residual is put down to rounding if the correction that it asks for is this small beside the solution. */
const negligibleCorrection = 1e-7;

/** Solves a formulation. All ranks hold the same vectors and take the same steps. */
export function iterate(
  formulation: Formulation,
  preconditioner: LinearOperator,
  options: ControlOptions,
  communicator: Communicator,
): SolveResult & { readonly warnings: string[] } {
  const { system = "reduced", tolerance, maxIterations = 2000 } = options;
  const start = options.start === "random" ? randomVector(formulation.rhs.length) : undefined;
  const { operator } = formulation;
  const rhs = start ? residualOf(formulation, start) : formulation.rhs;
  const onIteration = (iteration: number, residual: number): boolean =>
    sumOverRanks(communicator, Number(options.onIteration?.(iteration, residual) === false)) === 0;
  const method = system === "reduced" ? conjugateGradient : minres;
  const result =
    system === "direct"
      ? solveDirectly({ operator, rhs }, preconditioner, tolerance)
      : method(operator, rhs, { preconditioner, tolerance, maxIterations, onIteration });
  const { solution, residual, reason } = result;
  if (start) axpy(1, start, solution);
  // The reduced operator is of fourth order, so rounding the state alone leaves a residual that grows like h⁻⁴.
  const isRounding =
    tolerance === undefined &&
    reason?.startsWith("the residual stalls") &&
    norm(applyOperator(preconditioner, residualOf(formulation, solution))) <= negligibleCorrection * norm(solution);
  if (!isRounding) return { ...result, warnings: [] };
  const warning = `rounding allows no residual below ${residual.toExponential(1)} here, so that stands in for the default tolerance of 1e-8; the solution's coefficients are settled to about seven digits.`;
  return { ...result, status: "converged", reason: undefined, warnings: [warning] };
}
