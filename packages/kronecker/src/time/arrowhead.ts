import {
  cholesky,
  type DenseMatrix,
  denseMatrix,
  forEachEntry,
  lu,
  type Matrix,
  matrixEntry,
  multiplyMatrices,
  symmetricEigen,
  toDense,
  transposeMatrix,
} from "@knotwork/linalg";
import { checkSquare, hessenberg } from "@knotwork/linalg/internal";

/** The matrices of the time direction: W[i][j] = ∫ b_j′ b_i and M[i][j] = ∫ b_j b_i, or relatives of these. */
export interface TimePair {
  readonly derivative: Matrix;
  readonly mass: Matrix;
}

/**
 * UᵀM U = I, and UᵀW U = [D g; −gᵀ σ], where D has the blocks [0 θ_j; −θ_j 0] and, if its size is odd, a last zero.
 */
export interface Arrowhead {
  /** U. */
  readonly vectors: DenseMatrix;
  /** θ. */
  readonly frequencies: Float64Array;
  /** g, followed by σ. */
  readonly lastColumn: Float64Array;
}

/** Whether M is symmetric, and W + Wᵀ vanishes but for its last entry. */
export function hasArrowhead({ derivative, mass }: TimePair): boolean {
  const last = mass.rows - 1;
  const mirrors = (matrix: Matrix, sign: number): boolean => {
    const noise = 1e-10 * Math.abs(matrixEntry(matrix, last, last));
    let holds = true;
    forEachEntry(matrix, (i, j, value) => {
      holds &&= i + j === 2 * last || Math.abs(value - sign * matrixEntry(matrix, j, i)) <= noise;
    });
    return holds;
  };
  return mirrors(derivative, -1) && mirrors(mass, 1);
}

/** An orthogonal basis in which a skew tridiagonal matrix has 2 × 2 blocks, from the symmetric one with its upper band. */
function skewModes(skew: DenseMatrix): DenseMatrix {
  const m = skew.rows;
  const band = denseMatrix(m, m, (i, j) =>
    Math.abs(i - j) === 1 ? matrixEntry(skew, Math.min(i, j), Math.max(i, j)) : 0,
  );
  const { vectors } = symmetricEigen(band);
  // Each eigenvector of a θ ≥ 0 gives a column from its even entries and, unless θ = 0, one from its odd entries.
  return denseMatrix(m, m, (i, column) => {
    if ((i - column) % 2 !== 0) return 0;
    const length = column === m - 1 && m % 2 === 1 ? 1 : Math.SQRT2;
    return (-1) ** (i >> 1) * length * matrixEntry(vectors, i, m - 1 - (column >> 1));
  });
}

/**
 * The stable substitute for the eigenvectors of (W, M), which are nearly dependent: cond(U) = √cond(M). It is computed
 * in real arithmetic, in O(n³).
 * @see Montardini, Preconditioners for Isogeometric Analysis, chapter 5.
 */
export function arrowheadFactorization(pair: TimePair): Arrowhead {
  const { derivative, mass } = pair;
  const n = mass.rows;
  checkSquare("arrowheadFactorization: the derivative matrix", derivative, n);
  const { lower } = cholesky(mass, "arrowheadFactorization: the mass matrix");
  if (!hasArrowhead(pair))
    throw new RangeError("arrowheadFactorization: the derivative matrix must be skew-symmetric but for its last entry");
  const inverse = toDense(lu(lower));
  const congruent = (left: Matrix) => multiplyMatrices(left, multiplyMatrices(derivative, transposeMatrix(left)));
  const whole = congruent(inverse);
  const m = n - 1;
  const skew = hessenberg(denseMatrix(m, m, (i, j) => (matrixEntry(whole, i, j) - matrixEntry(whole, j, i)) / 2));
  const modes = multiplyMatrices(skew.vectors, skewModes(skew.reduced));
  const bordered = denseMatrix(n, n, (i, j) => (i < m && j < m ? matrixEntry(modes, j, i) : Number(i === j)));
  const transposed = multiplyMatrices(bordered, inverse);
  const arrow = congruent(transposed);
  return {
    vectors: transposeMatrix(transposed),
    frequencies: new Float64Array(m >> 1).map((_, j) => matrixEntry(arrow, 2 * j, 2 * j + 1)),
    lastColumn: new Float64Array(n).map((_, i) => matrixEntry(arrow, i, m)),
  };
}
