// The stable splitting of Hofreither and Takacs, "Robust multigrid for isogeometric analysis based on stable splittings
// of spline spaces": a large subspace with an inverse inequality that does not depend on the degree, and a few outliers.
import {
  axpy,
  cholesky,
  type DenseMatrix,
  denseMatrix,
  dot,
  generalizedEigen,
  type Matrix,
  multiplyMatrices,
  norm,
  scaleVector,
  toDense,
  transposeMatrix,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { collocate, createRowBand, type RowBandMatrix, type SplineBasis } from "@knotwork/splines";
import { bandPart, congruence } from "../bands.js";

export interface SplittingOptions {
  /** How many functions are left out at the lower and the upper end: 1 at a Dirichlet end. */
  readonly removed: readonly [number, number];
  /** The order m of the energy ∫ u⁽ᵐ⁾v⁽ᵐ⁾. In S₀ the derivatives m, m + 2, … below the degree vanish at both ends. 1 by default. */
  readonly order?: number;
}

/** The n functions that are left, as S₀ ⊕ S₁, orthogonal in L². */
export interface Splitting {
  /** M and the energy's matrix K, n × n. */
  readonly mass: RowBandMatrix;
  readonly stiffness: RowBandMatrix;
  /** P₀, n × n₀. It has no columns if the two ends touch. */
  readonly smooth: RowBandMatrix;
  /** M₀ = P₀ᵀ M P₀. */
  readonly smoothMass: RowBandMatrix;
  /** V, n × n₁, a basis of S₁ with Vᵀ M V = I and Vᵀ K V = diag(eigenvalues). */
  readonly outliers: DenseMatrix;
  readonly eigenvalues: Float64Array;
}

/** Makes x a unit vector that is orthogonal to the unit vectors `basis`, and returns the share of its length that was left. */
function orthonormalize(x: Float64Array, basis: readonly Float64Array[]): number {
  const before = norm(x);
  for (const other of [...basis, ...basis]) axpy(-dot(other, x), other, x);
  const after = norm(x);
  scaleVector(1 / after, x);
  return after / before;
}

function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  for (const [k, vector] of vectors.entries()) orthonormalize(vector, vectors.slice(0, k));
  return [...vectors];
}

/** Orthonormal bases of the row space of the derivatives at one end, on the `count` functions from `from`, and of its complement. */
function endSpaces(basis: SplineBasis, end: number, orders: readonly number[], from: number, count: number) {
  const rows = orthonormal(
    orders.map((order) => {
      const { first, values } = collocate(basis, Float64Array.of(end), order);
      return values.slice(from - first[0], from - first[0] + count);
    }),
  );
  const kernel: Float64Array[] = [];
  while (rows.length + kernel.length < count) {
    const candidates = Array.from({ length: count }, (_, i) => new Float64Array(count).fill(1, i, i + 1));
    const shares = candidates.map((unit) => orthonormalize(unit, [...rows, ...kernel]));
    kernel.push(candidates[shares.indexOf(Math.max(...shares))]);
  }
  return { rows, kernel };
}

/** blockdiag(lower, I, upper), where the two are lists of columns of the given lengths. */
function smoothBasis(size: number, lengths: readonly number[], [lower, upper]: Float64Array[][]): RowBandMatrix {
  const inner = size - lengths[0] - lengths[1];
  const columns = lower.length + inner + upper.length;
  const matrix = createRowBand(size, columns, Math.max(1, lower.length, upper.length));
  for (let i = 0; i < size; i++) {
    const k = i - lengths[0];
    const [start, entries] =
      k < 0
        ? [0, lower.map((column) => column[i])]
        : [lower.length + Math.min(k, inner), k < inner ? [1] : upper.map((column) => column[k - inner])];
    matrix.first[i] = Math.min(start, columns - matrix.width);
    matrix.values.set(entries, i * matrix.width + start - matrix.first[i]);
  }
  return matrix;
}

/** Pᵀ A P for a dense P of few columns, symmetric to the last digit. */
function projected(matrix: Matrix, basis: DenseMatrix): DenseMatrix {
  const { rows, values } = toDense(multiplyMatrices(transposeMatrix(basis), multiplyMatrices(matrix, basis)));
  return denseMatrix(rows, rows, (i, j) => (values[i * rows + j] + values[j * rows + i]) / 2);
}

export function splitBasis(basis: SplineBasis, { removed, order = 1 }: SplittingOptions): Splitting {
  const { degree } = basis;
  const [from, to] = [removed[0], basis.size - removed[1]];
  const size = to - from;
  const [mass, stiffness] = [0, order].map((m) =>
    bandPart(splineIntegrals(basis, { testOrder: m, trialOrder: m }), from, to),
  );
  const lengths = removed.map((count) => Math.max(0, degree - count));
  let smooth = createRowBand(size, 0, 0);
  let complement: DenseMatrix;
  if (size > lengths[0] + lengths[1]) {
    const orders = Array.from({ length: Math.max(0, Math.ceil((degree - order) / 2)) }, (_, k) => order + 2 * k);
    const starts = [0, size - lengths[1]];
    const ends = [basis.start, basis.end].map((end, k) => endSpaces(basis, end, orders, from + starts[k], lengths[k]));
    smooth = smoothBasis(
      size,
      lengths,
      ends.map(({ kernel }) => kernel),
    );
    const inverse = cholesky(mass, "The mass matrix");
    const columns = ends.flatMap(({ rows }, k) =>
      rows.map((row) => {
        const padded = new Float64Array(size);
        padded.set(row, starts[k]);
        return inverse.solve(padded);
      }),
    );
    orthonormal(columns);
    complement = denseMatrix(size, columns.length, (i, j) => columns[j][i]);
  } else complement = denseMatrix(size, size, (i, j) => Number(i === j));
  const split = { mass, stiffness, smooth, smoothMass: congruence(mass, smooth) };
  if (complement.columns === 0) return { ...split, outliers: complement, eigenvalues: new Float64Array(0) };
  const { values, vectors } = generalizedEigen(projected(stiffness, complement), projected(mass, complement));
  return { ...split, outliers: toDense(multiplyMatrices(complement, vectors)), eigenvalues: values };
}
