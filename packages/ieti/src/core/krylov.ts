// The Krylov methods of linalg on vectors that are spread over ranks. The inner product weighs the entries that
// several ranks hold, and sums patch by patch, so that no bit depends on the number of ranks.
import type { LinearOperator, SolveResult } from "@knotwork/linalg";
import {
  type Cycle,
  type CycleEnd,
  conjugateGradientCycle,
  gmresCycle,
  type InnerProduct,
  solveInCycles,
  spreadProducts,
} from "@knotwork/linalg/internal";
import type { IetiOptions } from "../problem.js";

export type Action = (x: Float64Array, y: Float64Array) => void;

export interface SpreadSystem {
  readonly operator: Action;
  readonly preconditioner: Action;
  readonly rhs: Float64Array;
  /** Gives the norm of residuals. */
  readonly dot: InnerProduct;
  /** What residuals are relative to; by default the norm of `rhs`. */
  readonly referenceNorm?: number | undefined;
  /** Whether a condition holds on some rank. */
  anywhere(condition: boolean): boolean;
}

export type Recurrence = (system: SpreadSystem, cycle: Cycle) => CycleEnd;

const onVectors = ({ length }: Float64Array, apply: Action): LinearOperator => ({
  rows: length,
  columns: length,
  apply,
});

/** @param pairing - Of a residual with a solution, if that is not the system's `dot`. */
export const spreadConjugateGradient =
  (pairing?: InnerProduct): Recurrence =>
  ({ operator, preconditioner, rhs, dot }, cycle) =>
    conjugateGradientCycle(onVectors(rhs, operator), {
      preconditioner: onVectors(rhs, preconditioner),
      products: spreadProducts(dot, pairing),
    })(cycle);

export const spreadGmres: Recurrence = ({ operator, preconditioner, rhs, dot }, cycle) =>
  gmresCycle(onVectors(rhs, operator), {
    preconditioner: onVectors(rhs, preconditioner),
    products: spreadProducts(dot),
    restart: 300,
  })(cycle);

/** Iterates from zero until the true residual meets the tolerance. A callback on any rank stops all. */
export function iterate(recurrence: Recurrence, system: SpreadSystem, options: IetiOptions): SolveResult {
  const { tolerance, maxIterations = 1000 } = options;
  const { operator, rhs, dot, referenceNorm } = system;
  const onIteration = (step: number, residual: number): boolean =>
    !system.anywhere(options.onIteration?.(step, residual) === false);
  const settings = { tolerance, maxIterations, onIteration, referenceNorm, products: spreadProducts(dot) };
  // A restart begins with rounding errors, whose part in the preconditioner's kernel would spoil the estimate.
  let condition: number | undefined;
  return solveInCycles("IETI", onVectors(rhs, operator), rhs, settings, (cycle) => {
    const end = recurrence(system, cycle);
    condition ??= end.condition;
    return { ...end, condition };
  });
}
