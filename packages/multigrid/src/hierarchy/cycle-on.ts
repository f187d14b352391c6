import { assemble } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";
import type { CsrMatrix } from "@knotwork/sparse";
import { coarseSolver } from "../coarse-solver.js";
import { type CycleOptions, multigridCycle, readCycleOptions } from "../cycle.js";
import type { Level, LevelDescription, SmootherFactory } from "../level.js";
import type { Hierarchy } from "./hierarchy.js";
import { coarseSolution, largestCoarseShare } from "./initial-guess.js";

/** A cycle that owns its parts. */
export interface Multigrid extends LinearOperator {
  /** The unknowns of each level, from fine to coarse. */
  readonly levelSizes: readonly number[];
  /** Whether it is symmetric for a symmetric operator, so that CG may be used. Otherwise use GMRES or BiCGStab. */
  readonly symmetric: boolean;
  /** Factorizations that failed, and what took their place. */
  readonly warnings: readonly string[];
  dispose(): void;
}

/** A cycle in h. */
export interface MeshMultigrid extends Multigrid {
  /**
   * A start for CG on the unknowns: the solution on a level with about a tenth of them, if there is one. For a symmetric form.
   * @param load - On the whole space, as are the prescribed `values`.
   */
  initialGuess(load: Float64Array, values: Float64Array): Float64Array | undefined;
}

/** What the smoothers and the shape of a cycle say of it. */
export function traitsOf(levels: readonly Level[], options: CycleOptions): Pick<Multigrid, "symmetric" | "warnings"> {
  const [shape, preSteps, postSteps] = readCycleOptions(options);
  return {
    symmetric:
      preSteps === postSteps && shape !== "full" && levels.every(({ smoother }) => smoother.symmetric !== false),
    warnings: levels.flatMap(({ operator, smoother: { curedBy } }) =>
      curedBy ? [`The smoother broke down on ${operator.rows} unknowns; ${curedBy} took its place.`] : [],
    ),
  };
}

function matrixOf({ space, form, unknowns, operator }: LevelDescription): CsrMatrix {
  if (!operator.isMatrixFree) return operator.toCsr();
  const stored = assemble(space, form);
  try {
    return stored.restrict(unknowns).toCsr();
  } finally {
    stored.dispose();
  }
}

/** Puts a smoother on each level of a hierarchy and a direct solver on the coarsest. It takes the hierarchy over. */
export function cycleOn(hierarchy: Hierarchy, factory: SmootherFactory, options: CycleOptions = {}): MeshMultigrid {
  const owned: { dispose?(): void }[] = [hierarchy];
  const own = <T extends (typeof owned)[number]>(part: T): T => {
    owned.push(part);
    return part;
  };
  const dispose = (): void => {
    for (const part of owned) part.dispose?.();
  };
  try {
    const levels: Level[] = [];
    for (const [depth, prolongation] of [...hierarchy.prolongations.entries()].reverse()) {
      const level = hierarchy.levels[depth];
      const smoother = own(factory.create(level));
      levels.unshift({
        operator: level.operator,
        smoother,
        prolongation,
        restriction: hierarchy.restrictions?.[depth],
      });
    }
    const solver = own(coarseSolver(matrixOf(hierarchy.levels[levels.length])));
    const levelSizes = hierarchy.levels.map(({ unknowns }) => unknowns.length);
    const initialGuess: MeshMultigrid["initialGuess"] = (load, values) => {
      const depth = hierarchy.levels.findIndex(
        ({ whole }, k) => whole && levelSizes[k] <= largestCoarseShare * levelSizes[0],
      );
      const { space, whole } = hierarchy.levels[depth] ?? {};
      if (!space || !whole) return undefined;
      const preconditioner = (): LinearOperator => multigridCycle(levels.slice(depth), solver, options);
      return coarseSolution(hierarchy.levels[0], { space, whole, preconditioner }, load, values);
    };
    return {
      ...multigridCycle(levels, solver, options),
      ...traitsOf(levels, options),
      levelSizes,
      initialGuess,
      dispose,
    };
  } catch (error) {
    dispose();
    throw error;
  }
}
