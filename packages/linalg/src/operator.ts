/** A linear map from `columns` numbers to `rows` numbers. Matrices, factorizations and preconditioners all are one. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** Overwrites `y` with A x. The two must not overlap. */
  apply(x: Float64Array, y: Float64Array): void;
  /** Overwrites `y` with Aᵀ x. */
  applyTranspose?(x: Float64Array, y: Float64Array): void;
  /** A new array with the entries A[i][i]. */
  diagonal?(): Float64Array;
  /** Returns the operator's memory now rather than at some later garbage collection. It cannot be used afterwards. */
  dispose?(): void;
}
