import type { Form } from "@knotwork/assembly";
import type { LinearOperator, RowBandMatrix } from "@knotwork/linalg";
import type { CsrMatrix } from "@knotwork/sparse";

/**
 * The misfit ½ yᵀM_O y − yᵀ load + constant, on all functions of the state.
 * Vectors are the rank's window, and `operator` and `load` give its own rows.
 */
export interface Observation {
  /** M_O. */
  readonly operator: LinearOperator;
  matrix(): CsrMatrix;
  readonly load: Float64Array;
  misfit(state: Float64Array): number;
  /** M_q, a matrix in time such that M_O is like M_q ⊗ (φ, φ) where something is observed. */
  readonly inTime: RowBandMatrix;
  /**
   * `base` plus what is observed of one function of time: (mode ⊗ I)ᵀ M_O (mode ⊗ I), on the inner functions in space.
   * `base` has the pattern of their mass matrix, as the result has, and may be overwritten.
   */
  addMode(mode: Float64Array, base: CsrMatrix): CsrMatrix;
  /** The same as a form, if it is an integral. */
  formOfMode?(mode: Float64Array): Form;
}
