import {
  CsrMatrix,
  type DirectSolverOptions,
  directSolver,
  SingularUnknownError,
  type SparseFactorization,
} from "@knotwork/sparse";

/**
 * A direct solver that also takes singular matrices. Each unknown that the equations leave open is held by a spring,
 * which a right-hand side in the range does not stretch: the result then solves the singular system exactly.
 */
export function coarseSolver(matrix: CsrMatrix, options?: DirectSolverOptions): SparseFactorization {
  const held = new Set<number>();
  for (let current = matrix; ; ) {
    try {
      return directSolver(current, options);
    } catch (error) {
      if (!(error instanceof SingularUnknownError) || held.has(error.unknown)) throw error;
      held.add(error.unknown);
      current = withSpring(current, error.unknown);
    }
  }
}

function withSpring(matrix: CsrMatrix, unknown: number): CsrMatrix {
  const { rows, columns } = matrix;
  const values = [matrix.diagonal()[unknown] || 1];
  return matrix.add(CsrMatrix.fromTriplets({ rows, columns, rowIndices: [unknown], columnIndices: [unknown], values }));
}
