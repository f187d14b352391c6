import { checkSquare } from "../compose.js";
import { axpyRange, maxAbs, powerOfTwoNear, scaleVector } from "../vector.js";
import { makeReflector, reflect } from "./householder.js";
import { checkMatrix, type DenseMatrix, denseMatrix, type Matrix, toDense, transposeMatrix } from "./matrix.js";

/** A = Q R Qᵀ with an orthogonal Q. */
export interface OrthogonalReduction {
  /** R. */
  readonly reduced: DenseMatrix;
  /** Q. */
  readonly vectors: DenseMatrix;
}

/** R and Qᵀ, row-major, while they are being computed. */
interface Work {
  readonly n: number;
  readonly r: Float64Array;
  readonly basis: Float64Array;
  readonly sums: Float64Array;
}

/** R ← H R H and Qᵀ ← H Qᵀ for H = I − v vᵀ on the indices from k. R is zero left of `column` and below `row` there. */
function applyReflector({ n, r, basis, sums }: Work, v: Float64Array, k: number, column: number, row: number): void {
  const fromLeft = (a: Float64Array, from: number): void => {
    sums.fill(0);
    for (let i = 0; i < v.length; i++) axpyRange(v[i], a, (k + i) * n + from, sums, 0, n - from);
    for (let i = 0; i < v.length; i++) axpyRange(-v[i], sums, 0, a, (k + i) * n + from, n - from);
  };
  fromLeft(r, column);
  fromLeft(basis, 0);
  for (let i = 0; i <= row; i++) reflect(v, 0, r, i * n + k, v.length);
}

/** Clears the `count` − 1 entries below (k, k − 1). */
function clearColumn(work: Work, k: number, count: number, row: number): void {
  const { n, r } = work;
  const v = new Float64Array(count).map((_, i) => r[(k + i) * n + k - 1]);
  const top = makeReflector(v, 0);
  applyReflector(work, v, k, k, row);
  for (let i = 0; i < count; i++) r[(k + i) * n + k - 1] = i === 0 ? top : 0;
}

function reduce(what: string, matrix: Matrix, further?: (work: Work) => void): OrthogonalReduction {
  checkMatrix(`${what}: the matrix`, matrix);
  checkSquare(`${what}: the matrix`, matrix);
  const reduced = toDense(matrix);
  const { rows: n, values: r } = reduced;
  const scale = powerOfTwoNear(maxAbs(r));
  scaleVector(1 / scale, r);
  const basis = denseMatrix(n, n, (i, j) => Number(i === j));
  const work = { n, r, basis: basis.values, sums: new Float64Array(n) };
  for (let k = 1; k < n - 1; k++) clearColumn(work, k, n - k, n - 1);
  further?.(work);
  scaleVector(scale, r);
  return { reduced, vectors: transposeMatrix(basis) };
}

/** R is zero below its first subdiagonal. */
export function hessenberg(matrix: Matrix): OrthogonalReduction {
  return reduce("hessenberg", matrix);
}

/** Makes the 2 × 2 block at k triangular if its eigenvalues are real, by turning one of its eigenvectors onto an axis. */
function splitRealBlock(work: Work, k: number): void {
  const { n, r } = work;
  const [a, b, c, d] = [0, 1, n, n + 1].map((offset) => r[k * n + k + offset]);
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  if (discriminant < 0) return;
  const v = Float64Array.of(half + (half < 0 ? -1 : 1) * Math.sqrt(discriminant), c);
  makeReflector(v, 0);
  applyReflector(work, v, k, k, k + 1);
  r[(k + 1) * n + k] = 0;
}

/** One double-shift step on the rows low..high, with the shifts' sum and product. */
function francisStep(work: Work, low: number, high: number, sum: number, product: number): void {
  const entry = (i: number, j: number): number => work.r[(low + i) * work.n + low + j];
  const v = Float64Array.of(
    entry(0, 0) * (entry(0, 0) - sum) + product + entry(0, 1) * entry(1, 0),
    entry(1, 0) * (entry(0, 0) + entry(1, 1) - sum),
    entry(1, 0) * entry(2, 1),
  );
  makeReflector(v, 0);
  applyReflector(work, v, low, low, Math.min(low + 3, high));
  for (let k = low + 1; k < high; k++) clearColumn(work, k, Math.min(3, high - k + 1), Math.min(k + 3, high));
}

/**
 * The real Schur form, by Francis's QR algorithm in about 25 n³ operations. R is upper triangular but for a 2 × 2 block
 * on its diagonal for each pair of complex eigenvalues.
 */
export function realSchur(matrix: Matrix): OrthogonalReduction {
  return reduce("realSchur", matrix, (work) => {
    const { n, r } = work;
    const entry = (i: number, j: number): number => r[i * n + j];
    const isNegligible = (k: number): boolean =>
      Math.abs(entry(k, k - 1)) <= Number.EPSILON * (Math.abs(entry(k, k)) + Math.abs(entry(k - 1, k - 1)) + 1 / n);
    for (let high = n - 1, steps = 0; high > 0; ) {
      let low = high;
      while (low > 0 && !isNegligible(low)) low--;
      if (low > 0) r[low * n + low - 1] = 0;
      if (high - low < 2) {
        if (low < high) splitRealBlock(work, low);
        [high, steps] = [low - 1, 0];
        continue;
      }
      if (++steps > 300) throw new Error("The QR iteration did not converge");
      const [a, b, c, d] = [entry(high - 1, high - 1), entry(high - 1, high), entry(high, high - 1), entry(high, high)];
      // Every tenth step takes other shifts, which breaks cycles.
      const odd = Math.abs(c) + Math.abs(entry(high - 1, high - 2));
      if (steps % 10 === 0) francisStep(work, low, high, 2 * d + 1.5 * odd, (d + 0.75 * odd) ** 2 + 0.4375 * odd ** 2);
      else francisStep(work, low, high, a + d, a * d - b * c);
    }
  });
}
