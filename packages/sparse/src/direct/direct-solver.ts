import { checkSquare } from "../checks.js";
import { factorSymmetric } from "../cholesky/cholesky.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { lu } from "../lu/lu.js";
import { findAsymmetry } from "../symmetry.js";
import { type FactorOptions, symbolicFor } from "./analyze.js";
import type { SparseFactorization } from "./factorization.js";
import { NotDefiniteError } from "./singularity.js";

export interface DirectSolverOptions extends FactorOptions {
  /** False goes straight to LU. Symmetry is checked in any case, so a wrong `true` does no harm. */
  readonly symmetric?: boolean;
}

/**
 * Factors any regular matrix: by Cholesky if it is symmetric and positive definite, else by LU.
 * @throws SingularMatrixError if the matrix is singular to working precision.
 */
export function directSolver(matrix: CsrMatrix, options: DirectSolverOptions = {}): SparseFactorization {
  checkSquare(matrix, "A direct solver");
  const diagonal = matrix.diagonal();
  if (options.symmetric === false || findAsymmetry(matrix, diagonal)) return lu(matrix, options);
  const symbolic = symbolicFor(matrix, options);
  try {
    return factorSymmetric(matrix, diagonal, symbolic, options)[0];
  } catch (error) {
    // Only a failed pivot leaves open whether the matrix is singular or indefinite.
    if (error instanceof NotDefiniteError) return lu(matrix, { ...options, symbolic });
    throw error;
  }
}
