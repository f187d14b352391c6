import { axpy, type LinearOperator, transposedOperator } from "@knotwork/linalg";
import { checkLength, checkSquare } from "@knotwork/linalg/internal";
import { checkChoice, checkCount, computeResidual, type Level } from "./level.js";

/** `full` starts on the coarsest level and makes a V-cycle on each; it is not symmetric. On two levels V is the two-grid method. */
export type CycleShape = "v" | "w" | "full";

export interface CycleOptions {
  /** `v` by default. */
  readonly cycle?: CycleShape;
  /** Smoothing steps before the coarse correction, and after it; 1 by default. Unequal numbers are not symmetric. */
  readonly steps?: number | readonly [pre: number, post: number];
}

export function readCycleOptions({ cycle = "v", steps = 1 }: CycleOptions): [CycleShape, number, number] {
  checkChoice("cycle", cycle, ["v", "w", "full"]);
  const [pre, post] = typeof steps === "number" ? [steps, steps] : steps;
  for (const count of [pre, post]) checkCount("steps", count, pre > 0 || post > 0 ? 0 : 1);
  return [cycle, pre, post];
}

/**
 * One cycle from a zero start, as an approximate inverse of the first level's operator. `levels` run from fine to coarse,
 * and `coarseSolver` inverts the operator below the last. All are borrowed.
 */
export function multigridCycle(
  levels: readonly Level[],
  coarseSolver: LinearOperator,
  options: CycleOptions = {},
): LinearOperator {
  const [shape, preSteps, postSteps] = readCycleOptions(options);
  const sizes = [...levels.map(({ operator }) => operator.rows), coarseSolver.rows];
  const stages = levels.map((level, depth) => {
    const { operator, prolongation, restriction = transposedOperator(prolongation) } = level;
    const [size, coarseSize] = sizes.slice(depth);
    checkSquare(`The operator of level ${depth}`, operator);
    if (
      [prolongation.rows, prolongation.columns, restriction.columns, restriction.rows].some(
        (n, k) => n !== sizes[depth + (k % 2)],
      )
    )
      throw new RangeError(
        `The transfers of level ${depth} must join its ${size} unknowns to the ${coarseSize} below.`,
      );
    const [work, coarseRhs, coarseX] = [size, coarseSize, coarseSize].map((count) => new Float64Array(count));
    return { ...level, restriction, work, coarseRhs, coarseX };
  });

  const improve = (depth: number, rhs: Float64Array, x: Float64Array, fromZero: boolean): void => {
    if (depth === stages.length) {
      coarseSolver.apply(rhs, x);
      return;
    }
    const { operator, smoother, prolongation, restriction, work, coarseRhs, coarseX } = stages[depth];
    if (fromZero) x.fill(0);
    for (let step = 0; step < preSteps; step++) smoother.pre(rhs, x, fromZero && step === 0);
    restriction.apply(fromZero && preSteps === 0 ? rhs : computeResidual(operator, rhs, x, work), coarseRhs);
    improve(depth + 1, coarseRhs, coarseX, true);
    if (shape === "w" && depth + 1 < stages.length) improve(depth + 1, coarseRhs, coarseX, false);
    prolongation.apply(coarseX, work);
    axpy(1, work, x);
    for (let step = 0; step < postSteps; step++) smoother.post(rhs, x);
  };

  const climb = (depth: number, rhs: Float64Array, x: Float64Array): void => {
    if (depth < stages.length) {
      const { prolongation, restriction, coarseRhs, coarseX } = stages[depth];
      restriction.apply(rhs, coarseRhs);
      climb(depth + 1, coarseRhs, coarseX);
      prolongation.apply(coarseX, x);
    }
    improve(depth, rhs, x, false);
  };

  return {
    rows: sizes[0],
    columns: sizes[0],
    apply(rhs, x) {
      checkLength("The right-hand side", rhs, sizes[0]);
      checkLength("The result", x, sizes[0]);
      if (shape === "full") climb(0, rhs, x);
      else improve(0, rhs, x, true);
    },
  };
}
