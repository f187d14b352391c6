import type { Factorization } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import type { SymbolicFactor } from "./analyze.js";

/** A factored sparse matrix A. As an operator it is A⁻¹. */
export interface SparseFactorization extends Factorization {
  readonly method: "cholesky" | "lu";
  /** Pass it on to factor another matrix of the same pattern. */
  readonly symbolic: SymbolicFactor;
  /** Solves for right-hand sides that are stored one after another. `solutions` may be the same array. */
  solveMany(rightHandSides: Float64Array, solutions?: Float64Array): Float64Array;
  applyTranspose(x: Float64Array, y: Float64Array): void;
  dispose(): void;
}

interface Parts extends Pick<SparseFactorization, "method" | "symbolic" | "dispose"> {
  /** Solves for `count` right-hand sides; the arrays may be the same. */
  solve(rightHandSides: Float64Array, solutions: Float64Array, count: number, transposed: boolean): void;
}

/** Adds the checks and the conveniences that all factorizations share. */
export function sparseFactorization({ method, symbolic, solve, dispose }: Parts): SparseFactorization {
  const size = symbolic.size - symbolic.trailing;
  const solveOne = (x: Float64Array, y: Float64Array, transposed: boolean): Float64Array => {
    checkLength("The right-hand side", x, size);
    checkLength("The solution", y, size);
    solve(x, y, 1, transposed);
    return y;
  };
  return {
    rows: size,
    columns: size,
    method,
    symbolic,
    dispose,
    apply: (x, y) => void solveOne(x, y, false),
    applyTranspose: (x, y) => void solveOne(x, y, true),
    solve: (rhs) => solveOne(rhs, new Float64Array(size), false),
    solveMany(rightHandSides, solutions = new Float64Array(rightHandSides.length)) {
      const count = Math.ceil(rightHandSides.length / Math.max(1, size));
      checkLength(`The block of ${count} right-hand sides`, rightHandSides, count * size);
      checkLength("The block of solutions", solutions, count * size);
      solve(rightHandSides, solutions, count, false);
      return solutions;
    },
  };
}
