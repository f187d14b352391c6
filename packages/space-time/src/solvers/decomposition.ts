// M⁻¹W = X Z X⁻¹ in real arithmetic: a complex number a + iβ is the block [a −β; β a].
import type { TimePair } from "@knotwork/kronecker";
import {
  type DenseMatrix,
  denseMatrix,
  lu,
  type Matrix,
  matrixEntry,
  multiplyMatrices,
  toDense,
  transposeMatrix,
} from "@knotwork/linalg";
import { realSchur } from "@knotwork/linalg/internal";

export const decompositions = ["real-schur", "complex-schur", "diagonalization"] as const;
export type DecompositionName = (typeof decompositions)[number];

/** A block on the diagonal of Z from row `index`: [real] if `imaginary` is 0, and else [real −imaginary; imaginary real]. */
export interface Shift {
  readonly index: number;
  readonly real: number;
  readonly imaginary: number;
}

/** (W + a M)⁻¹ = right (Z + a I)⁻¹ left for every a, with Z block upper triangular. */
export interface TimeDecomposition {
  readonly left: DenseMatrix;
  readonly triangle: DenseMatrix;
  readonly right: DenseMatrix;
  readonly shifts: readonly Shift[];
}

/** A = right · triangle · left. */
type Similarity = TimeDecomposition;

const product = (...matrices: Matrix[]): DenseMatrix => toDense(matrices.reduce(multiplyMatrices));
const identity = (n: number): DenseMatrix => denseMatrix(n, n, (i, j) => Number(i === j));

function shiftsOf(triangle: DenseMatrix): Shift[] {
  const shifts: Shift[] = [];
  for (let index = 0; index < triangle.rows; index++) {
    const entry = (i: number, j: number): number => matrixEntry(triangle, index + i, index + j);
    if (index + 1 === triangle.rows || entry(1, 0) === 0) shifts.push({ index, real: entry(0, 0), imaginary: 0 });
    else {
      const square = -entry(0, 1) * entry(1, 0) - ((entry(0, 0) - entry(1, 1)) / 2) ** 2;
      shifts.push({
        index,
        real: (entry(0, 0) + entry(1, 1)) / 2,
        imaginary: Math.sqrt(Math.max(square, Number.MIN_VALUE)),
      });
      index++;
    }
  }
  return shifts;
}

function schurForm(matrix: Matrix): Similarity {
  const { reduced, vectors } = realSchur(matrix);
  return { left: transposeMatrix(vectors), triangle: reduced, right: vectors, shifts: shiftsOf(reduced) };
}

function changeBasis(
  { left, triangle, right }: Similarity,
  basis: Matrix,
  inverse: Matrix,
  shifts: readonly Shift[],
): Similarity {
  return {
    left: product(inverse, left),
    triangle: product(inverse, triangle, basis),
    right: product(right, basis),
    shifts,
  };
}

/** The eigenvector (p, q + i r) of a 2 × 2 block for its eigenvalue with the positive imaginary part, of length 1. */
function blockEigenvector(triangle: DenseMatrix, { index, real, imaginary }: Shift): number[] {
  const parts = [matrixEntry(triangle, index, index + 1), real - matrixEntry(triangle, index, index), imaginary];
  return parts.map((part) => part / Math.hypot(...parts));
}

/** Brings each 2 × 2 block to the form of a complex number. */
function standardBlocks(schur: Similarity): Similarity {
  const n = schur.triangle.rows;
  const basis = identity(n);
  for (const shift of schur.shifts.filter(({ imaginary }) => imaginary !== 0)) {
    const [p, q, r] = blockEigenvector(schur.triangle, shift);
    basis.values[shift.index * (n + 1)] = p;
    basis.values.set([q, -r], shift.index * (n + 1) + n);
  }
  return changeBasis(schur, basis, toDense(lu(basis)), schur.shifts);
}

/** Twice the size: each index has a real and an imaginary part, and a unitary 2 × 2 matrix makes each block triangular. */
function complexForm({ left, triangle, right, shifts }: Similarity): Similarity {
  const n = triangle.rows;
  const unitary = identity(2 * n);
  const doubled = shifts.flatMap((shift): Shift[] => {
    const { real, imaginary } = shift;
    const index = 2 * shift.index;
    if (imaginary === 0) return [0, 1].map((part) => ({ index: index + part, real, imaginary }));
    const [p, q, r] = blockEigenvector(triangle, shift);
    const rows = [
      [p, 0, -q, -r],
      [0, p, r, -q],
      [q, -r, p, 0],
      [r, q, 0, p],
    ];
    for (const [i, row] of rows.entries()) unitary.values.set(row, (index + i) * 2 * n + index);
    return [1, -1].map((sign) => ({ index: index + 1 - sign, real, imaginary: sign * imaginary }));
  });
  const embedded = {
    left: denseMatrix(2 * n, n, (i, j) => (i % 2 === 0 ? matrixEntry(left, i / 2, j) : 0)),
    triangle: denseMatrix(2 * n, 2 * n, (i, j) => ((i - j) % 2 === 0 ? matrixEntry(triangle, i >> 1, j >> 1) : 0)),
    right: denseMatrix(n, 2 * n, (i, j) => (j % 2 === 0 ? matrixEntry(right, i, j / 2) : 0)),
    shifts: doubled,
  };
  return changeBasis(embedded, unitary, transposeMatrix(unitary), doubled);
}

/** The columns Re v and −Im v for each eigenvector v of length 1, by back substitution in the complex form. */
function eigenvectors(schur: Similarity): DenseMatrix {
  const { triangle, right } = complexForm(schur);
  const n = right.rows;
  const vectors = denseMatrix(n, n);
  for (const { index, real, imaginary } of schur.shifts) {
    const v = new Float64Array(2 * n);
    v[2 * index] = 1;
    for (let i = 2 * index - 2; i >= 0; i -= 2) {
      let [x, y] = [0, 0];
      for (let j = i + 2; j <= 2 * index + 1; j++) {
        x += matrixEntry(triangle, i, j) * v[j];
        y += matrixEntry(triangle, i + 1, j) * v[j];
      }
      const [a, b] = [real - matrixEntry(triangle, i, i), imaginary - matrixEntry(triangle, i + 1, i)];
      v.set([(a * x + b * y) / (a * a + b * b), (a * y - b * x) / (a * a + b * b)], i);
    }
    // `right` takes the real part, and the real part of i v is −Im v.
    const turned = v.map((_, j) => (j % 2 === 0 ? -v[j + 1] : v[j - 1]));
    const scale = (imaginary === 0 ? 1 : Math.SQRT2) / Math.hypot(...v);
    for (const [k, values] of (imaginary === 0 ? [v] : [v, turned]).entries()) {
      const column = multiplyMatrices(right, { rows: 2 * n, columns: 1, values }).values;
      for (let i = 0; i < n; i++) vectors.values[i * n + index + k] = scale * column[i];
    }
  }
  return vectors;
}

/** Its `right` has the condition number of the complex matrix of eigenvectors of length 1. */
function diagonalForm(schur: Similarity): Similarity {
  const { shifts } = schur;
  const right = eigenvectors(schur);
  return { left: toDense(lu(right)), triangle: denseMatrix(right.rows, right.rows), right, shifts };
}

/**
 * Decomposes a pair of time matrices, in O(n³). The diagonal blocks of `triangle` are not to be read: `shifts` has them.
 * @see Hofer, Fast Multipatch Isogeometric Analysis Solvers, chapter 7.
 */
export function timeDecomposition(
  { derivative, mass }: TimePair,
  name: DecompositionName = "real-schur",
): TimeDecomposition {
  if (!decompositions.includes(name))
    throw new RangeError(`decomposition must be one of ${decompositions.join(", ")}, not ${JSON.stringify(name)}.`);
  const inverse = toDense(lu(mass));
  const finish = { "real-schur": standardBlocks, "complex-schur": complexForm, diagonalization: diagonalForm }[name];
  const similarity = finish(schurForm(multiplyMatrices(inverse, derivative)));
  return { ...similarity, left: multiplyMatrices(similarity.left, inverse) };
}
