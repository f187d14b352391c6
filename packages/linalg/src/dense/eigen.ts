import { checkSquare } from "../compose.js";
import { axpyRange, dotRange, maxAbs, powerOfTwoNear, scaleVector } from "../vector.js";
import { cholesky } from "./cholesky.js";
import { makeReflector, reflect } from "./householder.js";
import {
  checkSymmetric,
  type DenseMatrix,
  denseMatrix,
  type Matrix,
  type RowBandMatrix,
  toDense,
  transposeMatrix,
} from "./matrix.js";
import { diagonalizeTridiagonal } from "./tridiagonal.js";

export interface EigenDecomposition {
  /** Ascending. */
  readonly values: Float64Array;
  /** U: column j belongs to values[j]. */
  readonly vectors: DenseMatrix;
}

/** A = U Λ Uᵀ with UᵀU = I, by Householder tridiagonalization and implicit QL; about 9 n³ operations. */
export function symmetricEigen(matrix: Matrix): EigenDecomposition {
  checkSymmetric("symmetricEigen: the matrix", matrix);
  return decompose(toDense(matrix));
}

/**
 * K U = M U Λ with UᵀMU = I, for symmetric K and positive definite M: M = L Lᵀ, L⁻¹ K L⁻ᵀ = Q Λ Qᵀ, U = L⁻ᵀ Q.
 * The eigenvalues are accurate relative to the largest one.
 * @throws SingularMatrixError if M is not positive definite.
 */
export function generalizedEigen(stiffness: Matrix, mass: Matrix): EigenDecomposition {
  checkSymmetric("generalizedEigen: the stiffness matrix", stiffness);
  checkSquare("generalizedEigen: the mass matrix", mass, stiffness.rows);
  const { lower } = cholesky(mass, "generalizedEigen: the mass matrix");
  const result = decompose(solveLower(lower, transposeMatrix(solveLower(lower, toDense(stiffness)))));
  const { rows: n, width, first, values } = lower;
  const u = result.vectors.values;
  for (let r = n - 1; r >= 0; r--) {
    const row = r * width - first[r];
    scaleVector(1 / values[row + r], u.subarray(r * n, (r + 1) * n));
    for (let c = first[r]; c < r; c++) axpyRange(-values[row + c], u, r * n, u, c * n, n);
  }
  return result;
}

/** B ← L⁻¹ B. */
function solveLower({ rows: n, width, first, values }: RowBandMatrix, matrix: DenseMatrix): DenseMatrix {
  const b = matrix.values;
  for (let r = 0; r < n; r++) {
    const row = r * width - first[r];
    for (let c = first[r]; c < r; c++) axpyRange(-values[row + c], b, c * n, b, r * n, n);
    scaleVector(1 / values[row + r], b.subarray(r * n, (r + 1) * n));
  }
  return matrix;
}

/** Reads the lower triangle and destroys it. Every inner loop runs along a row. */
function decompose({ rows: n, values: a }: DenseMatrix): EigenDecomposition {
  const largest = maxAbs(a);
  if (!Number.isFinite(largest)) throw new RangeError("The eigenvalues are too large for double precision");
  const scale = powerOfTwoNear(largest);
  scaleVector(1 / scale, a);
  const d = new Float64Array(n);
  const e = new Float64Array(n);
  tridiagonalize(a, d, e);
  // Qᵀ = H_2 ⋯ H_(n−1), row by row; H_k leaves the unit rows from k on alone.
  const basis = new Float64Array(n * n);
  for (let r = 0; r < n; r++) {
    basis[r * n + r] = 1;
    for (let k = Math.max(2, r + 1); k < n; k++) reflect(a, k * n, basis, r * n, k);
  }
  diagonalizeTridiagonal(d, e, basis);
  const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
  return {
    values: Float64Array.from(order, (i) => d[i] * scale),
    vectors: denseMatrix(n, n, (r, c) => basis[order[c] * n + r]),
  };
}

/** From the last row up: H_k = I − v vᵀ clears row k left of its sub-diagonal, and v takes that row's place. */
function tridiagonalize(a: Float64Array, d: Float64Array, e: Float64Array): void {
  const n = d.length;
  const w = new Float64Array(n);
  for (let k = n - 1; k >= 2; k--) {
    const v = a.subarray(k * n, k * n + k);
    e[k - 1] = makeReflector(v, k - 1);
    // H A H = A − v wᵀ − w vᵀ with w = A v − (vᵀA v / 2) v.
    for (let r = 0; r < k; r++) {
      w[r] = dotRange(a, r * n, v, 0, r + 1);
      axpyRange(v[r], a, r * n, w, 0, r);
    }
    axpyRange(-dotRange(v, 0, w, 0, k) / 2, v, 0, w, 0, k);
    for (let r = 0; r < k; r++) {
      const vr = v[r];
      const wr = w[r];
      for (let c = 0, i = r * n; c <= r; c++, i++) a[i] -= vr * w[c] + wr * v[c];
    }
  }
  if (n > 1) e[0] = a[n];
  for (let k = 0; k < n; k++) d[k] = a[k * n + k];
}
