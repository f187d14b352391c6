import { axpyRange, checkLength, dotRange, norm } from "../vector.js";
import { SingularMatrixError } from "./factorization.js";
import { checkMatrix, type Matrix, toDense } from "./matrix.js";

/** Overwrites x with v, |v|² = 2, such that (I − v vᵀ) x = β e_target, and returns β. A zero x stays zero. */
export function makeReflector(x: Float64Array, target: number): number {
  const length = norm(x);
  if (length === 0) return 0;
  const sign = x[target] < 0 ? -1 : 1;
  const root = Math.sqrt(1 + Math.abs(x[target]) / length);
  for (let i = 0; i < x.length; i++) x[i] = x[i] / length / root;
  x[target] = sign * root;
  return -sign * length;
}

/** y ← (I − v vᵀ) y on `count` entries that start at v[i] and y[j]. */
export function reflect(v: Float64Array, i: number, y: Float64Array, j: number, count: number): void {
  axpyRange(-dotRange(v, i, y, j, count), v, i, y, j, count);
}

/**
 * Returns the function rhs ↦ the shortest x with A x = rhs, for A with no more rows than columns, by Householder QR
 * of Aᵀ. Small pivots are kept, so a consistent system gets a small residual however ill-conditioned A is.
 * @throws SingularMatrixError if a pivot is exactly zero.
 */
export function leastNormSolver(matrix: Matrix): (rhs: Float64Array) => Float64Array {
  checkMatrix("leastNormSolver: the matrix", matrix);
  const { rows: m, columns: n, values: a } = toDense(matrix);
  if (m > n) throw new RangeError(`leastNormSolver: the matrix has more rows (${m}) than columns (${n})`);
  // A = [L 0] Q. Row k keeps L left of the diagonal and its reflector from the diagonal on.
  const diagonal = new Float64Array(m);
  for (let k = 0; k < m; k++) {
    diagonal[k] = makeReflector(a.subarray(k * n + k, (k + 1) * n), 0);
    if (diagonal[k] === 0) {
      throw new SingularMatrixError(`leastNormSolver: row ${k} is zero or depends on the rows before it`);
    }
    for (let r = k + 1; r < m; r++) reflect(a, k * n + k, a, r * n + k, n - k);
  }
  return (rhs) => {
    checkLength("leastNormSolver: the right-hand side", rhs, m);
    const x = new Float64Array(n);
    for (let k = 0; k < m; k++) x[k] = (rhs[k] - dotRange(a, k * n, x, 0, k)) / diagonal[k];
    for (let k = m - 1; k >= 0; k--) reflect(a, k * n + k, x, k, n - k);
    return x;
  };
}
