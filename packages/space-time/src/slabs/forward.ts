import { norm, type SolveResult, type SolveStatus } from "@knotwork/linalg";
import { layerOf } from "../layers.js";
import { type GalerkinOptions, solveWith } from "../solve.js";
import type { HeatSolver, ModelInverse } from "../solvers/model.js";
import type { Chain } from "./chain.js";
import type { SlabSystem } from "./system.js";

const statuses: readonly SolveStatus[] = ["converged", "not-converged", "breakdown"];

/** With coefficients that change, the solver is built anew once a slab takes so many more iterations than its first. */
const toleratedGrowth = 8;
/** After a slab that misses the tolerance but reaches this, the others are still worth solving. */
const usableResidual = 1e-5;

/** Calls `solve` for each of the rank's slabs in turn, with f_n + B_n u_(n−1), and stores its result in `solution`. */
export function substituteForward(
  system: SlabSystem,
  chain: Chain,
  rhs: Float64Array,
  solution: Float64Array,
  solve: (n: number, rhs: Float64Array) => Float64Array,
): void {
  const { layerSize, slabSize } = system;
  let last: Float64Array = new Float64Array(layerSize);
  chain.pass({ fromPrevious: last });
  for (let n = 0; n < chain.to - chain.from; n++) {
    const own = layerOf(rhs, slabSize, n).slice();
    system.addInflow(n, last, own);
    solution.set(solve(n, own), n * slabSize);
    last = solution.subarray((n + 1) * slabSize - layerSize, (n + 1) * slabSize);
  }
  chain.pass({ toNext: last });
}

/**
 * Solves each slab to the tolerance, relative to its own right-hand side. `iterations` and `residual` are the largest
 * of any slab, and `history` has the residual of each of this rank's. Ranks take turns, so they share only the memory.
 */
export function solveForward(
  system: SlabSystem,
  chain: Chain,
  solver: HeatSolver,
  options: GalerkinOptions,
): SolveResult {
  const { onIteration, ...stopping } = options;
  const solution = new Float64Array(system.rhs.length);
  const history: number[] = [];
  let inverse: ModelInverse | undefined;
  let [iterations, whenFresh, largest] = [0, 0, 0];
  let hasEnded = false;
  let failure: { status: SolveStatus; reason: string } | undefined;
  try {
    substituteForward(system, chain, system.rhs, solution, (n, rhs) => {
      const size = norm(rhs);
      largest = Math.max(largest, size);
      // What has decayed this far would underflow before it met a relative tolerance.
      if (hasEnded || size <= 1e-150 * largest) return rhs.fill(0);
      const { operator, model } = system.slabAt(n);
      const isFresh = !inverse;
      inverse ??= solver(model());
      const result = solveWith(operator, inverse, rhs, stopping);
      if (isFresh) whenFresh = result.iterations;
      if (!system.isSteady && result.iterations > whenFresh + toleratedGrowth) {
        inverse.dispose?.();
        inverse = undefined;
      }
      iterations = Math.max(iterations, result.iterations);
      history.push(result.residual);
      const slab = chain.from + n + 1;
      const isStopped = onIteration?.(slab, result.residual) === false && slab < chain.count;
      if (result.status !== "converged")
        failure ??= { status: result.status, reason: `in slab ${slab}, ${result.reason}` };
      if (isStopped) failure = { status: "not-converged", reason: "stopped by onIteration" };
      hasEnded = isStopped || (result.status !== "converged" && !(result.residual < usableResidual));
      return result.solution;
    });
  } finally {
    inverse?.dispose?.();
  }
  const residual = history.reduce((most, own) => Math.max(most, own), hasEnded ? 1 : 0);
  const worst = Float64Array.of(statuses.indexOf(failure?.status ?? "converged"), iterations, residual);
  chain.communicator.allReduce(worst, "max");
  const reason = worst[0] > 0 ? (failure?.reason ?? "a slab of another rank failed") : undefined;
  return {
    status: statuses[worst[0]],
    iterations: worst[1],
    residual: worst[2],
    solution,
    history,
    ...(reason && { reason }),
  };
}
