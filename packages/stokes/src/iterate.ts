import { integrate } from "@knotwork/assembly";
import { dot, multiply } from "@knotwork/expressions";
import type { minres, SolveOptions, SolveResult } from "@knotwork/linalg";
import { flowFields } from "./forms.js";
import type { StokesSpace } from "./space.js";
import type { StokesSystem } from "./system.js";
import { lengthOf } from "./units.js";

/** ‖div u‖ / (‖∇u‖ + ‖u‖/L) in L², with L the size of the domain; 0 for a fluid at rest. */
function relativeDivergence(space: StokesSpace, field: Float64Array): number {
  const { velocity, gradient, divergence } = flowFields(space);
  const squares = [multiply(divergence, divergence), dot(gradient.flat(), gradient.flat()), dot(velocity, velocity)];
  const [defect, slope, speed] = integrate(space, squares, { field }).map(Math.sqrt);
  return defect === 0 ? 0 : defect / (slope + speed / lengthOf(space.domain));
}

/** Below this, a residual is mostly rounding. */
const leastResidual = 1e-14;

/**
 * Runs a Krylov method. In the residual of Raviart-Thomas, Nitsche's penalty outweighs the divergence a hundredfold and
 * more, so there the iteration goes on until the relative divergence meets the tolerance too, as far as rounding allows.
 */
export function iterate(system: StokesSystem, method: typeof minres, options: SolveOptions): SolveResult {
  const { operator, rhs, problem } = system;
  const { tolerance = 1e-8, maxIterations = 10_000, onIteration } = options;
  const first = method(operator, rhs, { ...options, maxIterations });
  if (problem.space.element !== "raviart-thomas" || first.status !== "converged") return first;
  const excess = relativeDivergence(problem.space, system.expand(first.solution)) / tolerance;
  if (!(excess > 1)) return first;
  const second = method(operator, rhs, {
    ...options,
    initialGuess: first.solution,
    tolerance: Math.max(first.residual / (4 * excess), leastResidual),
    maxIterations: Math.min(maxIterations - first.iterations, 2 * first.iterations),
    onIteration: onIteration && ((iteration, residual) => onIteration(first.iterations + iteration, residual)),
  });
  if (!(second.residual < first.residual)) return first;
  const history = [...first.history, ...second.history.slice(1)];
  return { ...first, solution: second.solution, residual: second.residual, iterations: history.length - 1, history };
}
