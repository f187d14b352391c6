import { checkLength } from "@knotwork/linalg/internal";
import { checkCount, checkSquare } from "../checks.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { type FactorOptions, type SymbolicFactor, symbolicFor } from "../direct/analyze.js";
import { type SparseFactorization, sparseFactorization } from "../direct/factorization.js";
import { NotDefiniteError } from "../direct/singularity.js";
import { requireSymmetric } from "../symmetry.js";
import { PanelFactor } from "./panel-factor.js";

/** What is left of A = [A₁₁ A₁₂; A₂₁ A₂₂] once the leading unknowns are eliminated. */
export interface SchurComplement {
  /** S = A₂₂ − A₂₁ A₁₁⁻¹ A₁₂, dense and symmetric. It may be singular or indefinite. */
  readonly complement: Float64Array;
  /** A₁₁⁻¹. */
  readonly leading: SparseFactorization;
  /** The right-hand side for S, b₂ − A₂₁ A₁₁⁻¹ b₁, from a whole one. */
  condense(rhs: Float64Array): Float64Array;
  /** The whole solution that has these trailing values x₂: x₁ = A₁₁⁻¹ (b₁ − A₁₂ x₂). */
  expand(rhs: Float64Array, trailingValues: Float64Array): Float64Array;
  /** Frees `leading`; `complement` stays. */
  dispose(): void;
}

/** Factors a matrix that is known to be symmetric. */
export function factorSymmetric(
  matrix: CsrMatrix,
  diagonal: Float64Array,
  symbolic: SymbolicFactor,
  options: FactorOptions,
): [SparseFactorization, PanelFactor] {
  const unknown = diagonal.subarray(0, symbolic.size - symbolic.trailing).findIndex((entry) => entry <= 0);
  if (unknown >= 0) throw new NotDefiniteError(unknown);
  const factor = new PanelFactor(matrix, diagonal, symbolic, options.workspaceBytes);
  const [solve, dispose] = [factor.solve.bind(factor), factor.dispose.bind(factor)];
  return [sparseFactorization({ method: "cholesky", symbolic, solve, dispose }), factor];
}

function checkAndFactor(matrix: CsrMatrix, options: FactorOptions, trailing: number) {
  checkSquare(matrix, "Cholesky");
  const diagonal = matrix.diagonal();
  requireSymmetric(matrix, diagonal, "Cholesky");
  return factorSymmetric(matrix, diagonal, symbolicFor(matrix, options, trailing), options);
}

/**
 * Factors a symmetric positive definite matrix, of which both triangles are stored.
 * @throws SingularMatrixError if it is not positive definite, or singular to working precision.
 */
export function cholesky(matrix: CsrMatrix, options: FactorOptions = {}): SparseFactorization {
  return checkAndFactor(matrix, options, 0)[0];
}

/** Eliminates all but the last `trailing` unknowns of a symmetric matrix whose leading block is positive definite. */
export function schurComplement(matrix: CsrMatrix, trailing: number, options: FactorOptions = {}): SchurComplement {
  checkCount(trailing, "The number of trailing unknowns");
  const [leading, factor] = checkAndFactor(matrix, options, trailing);
  const size = matrix.rows;
  return {
    complement: factor.complement(),
    leading,
    condense(rhs) {
      checkLength("The right-hand side", rhs, size);
      return factor.condense(rhs);
    },
    expand(rhs, trailingValues) {
      checkLength("The right-hand side", rhs, size);
      checkLength("The vector of trailing values", trailingValues, trailing);
      return factor.expand(rhs, trailingValues);
    },
    dispose: leading.dispose,
  };
}
