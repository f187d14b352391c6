import type { Form, FormOperator, Space } from "@knotwork/assembly";
import type { TimePair } from "@knotwork/kronecker";
import type { LinearOperator, RowBandMatrix } from "@knotwork/linalg";
import { combineBands, trailingBlock } from "../time-matrices.js";

/** A spatial matrix, restricted to the unknowns. It is borrowed. */
export interface SpatialMatrix {
  readonly form: Form;
  readonly operator: FormOperator;
}

/** One product T ⊗ S of the system. */
export interface KroneckerTerm {
  readonly time: RowBandMatrix;
  /** The diagonal of S. */
  readonly diagonal: Float64Array;
}

/**
 * time.derivative ⊗ mass + time.mass ⊗ stiffness. That is the system itself if each coefficient is a product of a function
 * of the position and one of time, and otherwise the nearest such.
 */
export interface HeatModel {
  readonly space: Space;
  readonly unknowns: Int32Array;
  readonly time: TimePair;
  readonly mass: SpatialMatrix;
  readonly stiffness: SpatialMatrix;
  /** All products of the system, for diagonal scaling. */
  readonly terms: Readonly<Record<"mass" | "stiffness", readonly KroneckerTerm[]>>;
}

export interface ModelInverse extends LinearOperator {
  /** It solves the model's system to about the tolerance, so that an iteration only has to check the result. */
  readonly isExact?: boolean;
}

/** Builds the inverse of a model, or a preconditioner for it. */
export type HeatSolver = (model: HeatModel) => ModelInverse;

/** One snapshot of a form, as a matrix on the unknowns. */
export interface AssembledSnapshot extends SpatialMatrix {
  readonly diagonal: Float64Array;
}

/**
 * The snapshot that weighs most in Σ_r T_r ⊗ S_r, and the time matrix that keeps the trace of the sum at all times.
 * The time matrices lose their rows and columns before `firstLayer`.
 */
export function condense(
  snapshots: readonly AssembledSnapshot[],
  factors: readonly RowBandMatrix[],
  firstLayer: number,
): { spatial: SpatialMatrix; time: RowBandMatrix; terms: KroneckerTerm[] } {
  const total = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);
  const blocks = factors.map((factor) => trailingBlock(factor, firstLayer));
  const traces = snapshots.map(({ diagonal }) => total(diagonal));
  const weights = blocks.map(({ values }, r) => total(values) * traces[r]);
  const chosen = weights.indexOf(Math.max(...weights));
  return {
    spatial: snapshots[chosen],
    time: combineBands(
      blocks,
      traces.map((trace) => trace / traces[chosen]),
    ),
    terms: blocks.map((time, r) => ({ time, diagonal: snapshots[r].diagonal })),
  };
}
