// Multigrid over the slabs (Hofer, Fast Multipatch Isogeometric Analysis Solvers, chapter 7).
// A coarse slab joins two fine ones and has as many functions. Space is not coarsened.
import {
  applyOperator,
  axpy,
  gmres,
  type LinearOperator,
  type Matrix,
  multiplyMatrices,
  norm,
  type SolveResult,
  transposeMatrix,
} from "@knotwork/linalg";
import { rescale, restrict, type SplineBasis, transferMatrix } from "@knotwork/splines";
import { addAlongTime, layerOf } from "../layers.js";
import type { Stopping } from "../solve.js";
import type { HeatSolver, ModelInverse } from "../solvers/model.js";
import { holding } from "../system.js";
import type { Chain } from "./chain.js";
import { substituteForward } from "./forward.js";
import type { SlabSystem } from "./system.js";

interface Level {
  readonly chain: Chain;
  /** A, and its inverse. A rank without slabs on the level has neither. */
  readonly slab?: { readonly operator: LinearOperator; readonly inverse: ModelInverse };
}

const damping = 0.5;
const smoothingSteps = 2;
/** For a slab solver that is only a preconditioner. */
const innerStopping = { tolerance: 1e-4, maxIterations: 200 };

/** The two matrices that write a slab's splines, on its first and on its second half, in those of a slab half as long. */
function halvings(basis: SplineBasis): Matrix[] {
  const { start, end } = basis;
  return [start, (start + end) / 2].map((from) => {
    const half = restrict(basis, from, from + (end - start) / 2);
    return multiplyMatrices(transferMatrix(rescale(half.basis, start, end), basis), half.transfer);
  });
}

class TimeMultigrid {
  readonly #system: SlabSystem;
  readonly #levels: readonly Level[];
  readonly #prolongations: readonly Matrix[];
  readonly #restrictions: readonly Matrix[];

  constructor(system: SlabSystem, levels: readonly Level[], basis: SplineBasis) {
    this.#system = system;
    this.#levels = levels;
    this.#prolongations = halvings(basis);
    this.#restrictions = this.#prolongations.map(transposeMatrix);
  }

  /** f_n − A u_n + B u_(n−1). */
  residual({ chain, slab }: Level, rhs: Float64Array, u: Float64Array): Float64Array {
    const { layerSize, slabSize, addInflow } = this.#system;
    const [residual, before] = [rhs.slice(), new Float64Array(layerSize)];
    chain.pass({ toNext: u.subarray(-layerSize), fromPrevious: before });
    for (let n = 0; slab && n < chain.to - chain.from; n++) {
      const own = layerOf(residual, slabSize, n);
      axpy(-1, applyOperator(slab.operator, layerOf(u, slabSize, n)), own);
      addInflow(0, n === 0 ? before : u.subarray(n * slabSize - layerSize, n * slabSize), own);
    }
    return residual;
  }

  /** One V-cycle from zero. */
  cycle(index: number, rhs: Float64Array): Float64Array {
    const level = this.#levels[index];
    const { slabSize } = this.#system;
    const u = new Float64Array(rhs.length);
    const solveSlab = (own: Float64Array): Float64Array => {
      const { operator, inverse } = level.slab as NonNullable<Level["slab"]>;
      if (inverse.isExact) return applyOperator(inverse, own);
      return gmres(operator, own, { preconditioner: inverse, ...innerStopping }).solution;
    };
    if (index === this.#levels.length - 1) {
      substituteForward(this.#system, level.chain, rhs, u, (_, own) => solveSlab(own));
      return u;
    }
    const smooth = (fromZero: boolean): void => {
      for (let step = 0; step < smoothingSteps; step++) {
        const residual = fromZero && step === 0 ? rhs : this.residual(level, rhs, u);
        for (let n = 0; n * slabSize < u.length; n++)
          axpy(damping, solveSlab(layerOf(residual, slabSize, n)), layerOf(u, slabSize, n));
      }
    };
    smooth(true);
    const coarse = this.#levels[index + 1].chain;
    const correction = this.cycle(index + 1, this.#restrict(level.chain, coarse, this.residual(level, rhs, u)));
    this.#prolong(level.chain, coarse, correction, u);
    smooth(false);
    return u;
  }

  /** A rank's first slab, if odd, belongs to a coarse slab of the rank before; so does the one after its last. */
  #restrict(fine: Chain, coarse: Chain, residual: Float64Array): Float64Array {
    const { slabSize } = this.#system;
    const [result, beyond] = [coarse.to - coarse.from, 1].map((slabs) => new Float64Array(slabs * slabSize));
    fine.pass({
      toPrevious: fine.from % 2 === 1 ? layerOf(residual, slabSize, 0) : undefined,
      fromNext: fine.to % 2 === 1 ? beyond : undefined,
    });
    for (let n = 2 * coarse.from; n < 2 * coarse.to; n++) {
      const own = n < fine.to ? layerOf(residual, slabSize, n - fine.from) : beyond;
      addAlongTime(this.#restrictions[n % 2], own, layerOf(result, slabSize, (n >> 1) - coarse.from));
    }
    return result;
  }

  #prolong(fine: Chain, coarse: Chain, correction: Float64Array, u: Float64Array): void {
    const { slabSize } = this.#system;
    const before = new Float64Array(slabSize);
    fine.pass({
      fromPrevious: fine.from % 2 === 1 ? before : undefined,
      toNext: fine.to % 2 === 1 ? correction.subarray(-slabSize) : undefined,
    });
    for (let n = fine.from; n < fine.to; n++) {
      const parent = n >> 1 < coarse.from ? before : layerOf(correction, slabSize, (n >> 1) - coarse.from);
      addAlongTime(this.#prolongations[n % 2], parent, layerOf(u, slabSize, n - fine.from));
    }
  }
}

/** V-cycles until the residual of all slabs meets the tolerance. Coarsening ends at an odd number of slabs. */
export function solveByMultigrid(
  system: SlabSystem,
  chain: Chain,
  basis: SplineBasis,
  solver: HeatSolver,
  options: Stopping,
): SolveResult {
  const { tolerance = 1e-8, maxIterations = 100, onIteration } = options;
  const { rhs } = system;
  const solution = new Float64Array(rhs.length);
  const scale = chain.norm(norm(rhs));
  if (!Number.isFinite(scale)) throw new RangeError("The data are too large for floating point. Rescale them.");
  if (scale === 0) return { status: "converged", solution, iterations: 0, residual: 0, history: [0] };
  return holding((hold, dispose) => {
    const levels: Level[] = [];
    for (let own = chain; ; own = own.coarsened()) {
      const { operator, model } = system.slabAt(0, 2 ** levels.length);
      levels.push({ chain: own, slab: own.from < own.to ? { operator, inverse: hold(solver(model())) } : undefined });
      if (own.count % 2 === 1) break;
    }
    const multigrid = new TimeMultigrid(system, levels, basis);
    const history = [1];
    let failure: Pick<SolveResult, "status" | "reason"> | undefined;
    for (let residual = rhs; !failure && !(history[history.length - 1] <= tolerance); ) {
      axpy(1, multigrid.cycle(0, residual), solution);
      residual = multigrid.residual(levels[0], rhs, solution);
      const now = chain.norm(norm(residual)) / scale;
      const cycles = history.push(now) - 1;
      const stopped = chain.norm(Number(onIteration?.(cycles, now) === false)) > 0;
      const stop = (reason: string) => (now <= tolerance ? undefined : { status: "not-converged" as const, reason });
      if (!(now < 1e8)) failure = { status: "breakdown", reason: "the cycles diverge" };
      else if (stopped) failure = stop("stopped by onIteration");
      else if (cycles >= maxIterations) failure = stop(`the limit of ${maxIterations} cycles was reached`);
      else if (cycles > 4 && now > 0.9 * history[cycles - 4])
        failure = stop(`the residual stalls at ${now.toExponential(1)}`);
    }
    dispose();
    if (failure?.status === "breakdown") solution.fill(0);
    const iterations = history.length - 1;
    return { status: "converged", ...failure, solution, iterations, residual: history[iterations], history };
  });
}
