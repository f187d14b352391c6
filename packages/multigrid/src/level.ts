import type { Form, FormOperator, Space } from "@knotwork/assembly";
import type { LinearOperator } from "@knotwork/linalg";

/** Improves x towards the solution of A x = rhs, in place. For CG, `post` must be the adjoint of `pre`. */
export interface Smoother {
  /** With `fromZero`, x holds zeros, so that the residual is `rhs` and needs no product. */
  pre(rhs: Float64Array, x: Float64Array, fromZero: boolean): void;
  post(rhs: Float64Array, x: Float64Array): void;
  /** False if `post` is not the adjoint of `pre` even for a symmetric operator. */
  readonly symmetric?: boolean;
  /** What took the place of a factorization that broke down. */
  readonly curedBy?: string;
  dispose?(): void;
}

/** A discrete problem: what a smoother is built from. */
export interface LevelDescription {
  readonly space: Space;
  readonly form: Form;
  /** The functions of the space that are not prescribed. */
  readonly unknowns: Int32Array;
  /** The form's operator, restricted to the unknowns. */
  readonly operator: FormOperator;
  /** @internal On a coarse level in h: the operator before that restriction. */
  readonly whole?: FormOperator;
  /** @internal On a coarse level: the space whose mesh gave the operator its penalties. */
  readonly finest?: Space;
  /** How many elements of a direction one element of the next level covers; 2 by default. */
  readonly meshRatio?: number;
  /** @internal Shared by levels that differ only in the mesh: the spectral radii that their smoothers have found so far, coarsest first. */
  readonly radii?: number[];
}

/** A kind of smoother, with its settings. */
export interface SmootherFactory {
  /** Whether it reads the entries of the operator, which then cannot be matrix-free. */
  readonly needsMatrix: boolean;
  create(level: LevelDescription): Smoother;
}

/** A level of a cycle, other than the coarsest. */
export interface Level {
  readonly operator: LinearOperator;
  readonly smoother: Smoother;
  /** From the next coarser level to this one. */
  readonly prolongation: LinearOperator;
  /** By default the transpose of the prolongation. */
  readonly restriction?: LinearOperator;
}

/** A smoother cannot be built for an operator, or would not reduce the error. */
export class SmootherBreakdownError extends RangeError {
  override readonly name = "SmootherBreakdownError";
}

/** residual = rhs − A x. */
export function computeResidual(
  operator: LinearOperator,
  rhs: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): Float64Array {
  operator.apply(x, residual);
  for (let i = 0; i < residual.length; i++) residual[i] = rhs[i] - residual[i];
  return residual;
}

export function checkPositive(name: string, value: number | undefined): void {
  if (value === undefined || (value > 0 && value < Number.POSITIVE_INFINITY)) return;
  throw new RangeError(`${name} must be a positive number, not ${value}.`);
}
