import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import { checkFinite, checkSquare } from "../checks.js";
import { findColumn, rowProduct } from "../csr-arrays.js";
import type { CsrMatrix } from "../csr-matrix.js";
import { BreakdownError, solveTriangle, type Triangle } from "./triangle.js";

/** "symmetric" is forward, then backward. */
export type SweepDirection = "forward" | "backward" | "symmetric";

/** As an operator, one sweep from zero: with A = L + D + U, (D + L)⁻¹, (D + U)⁻¹ or (D + U)⁻¹ D (D + L)⁻¹. */
export interface GaussSeidel extends LinearOperator {
  /** Improves `x` in place towards the solution of A x = rhs. The direction defaults to the operator's. */
  sweep(rhs: Float64Array, x: Float64Array, direction?: SweepDirection): void;
}

function checkDirection(direction: SweepDirection): void {
  if (direction === "forward" || direction === "backward" || direction === "symmetric") return;
  throw new RangeError(`Gauss-Seidel sweeps "forward", "backward" or "symmetric", not "${direction}".`);
}

/** Gauss-Seidel relaxation. It reads the matrix's own arrays, so leave them unchanged. */
export function gaussSeidel(matrix: CsrMatrix, direction: SweepDirection = "symmetric"): GaussSeidel {
  checkSquare(matrix, "Gauss-Seidel");
  checkDirection(direction);
  checkFinite(matrix);
  const { rows, rowStarts, columnIndices, values } = matrix;
  const diagonal = matrix.diagonal();
  const zero = diagonal.indexOf(0);
  if (zero >= 0) throw new BreakdownError("Gauss-Seidel", zero, 0, "It needs a diagonal without zeros.");
  const inverseDiagonal = diagonal.map((entry) => 1 / entry);
  const middles = new Int32Array(rows).map((_, i) => findColumn(matrix, i, i));
  const shared = { columnIndices, values, inverseDiagonal };
  const lower: Triangle = { isUpper: false, starts: rowStarts, ends: middles, ...shared };
  const upper: Triangle = { isUpper: true, starts: middles.map((k) => k + 1), ends: rowStarts.subarray(1), ...shared };
  const triangles = { forward: [lower], backward: [upper], symmetric: [lower, upper] }[direction];

  const solve = (transposed: boolean) => (x: Float64Array, y: Float64Array) => {
    y.set(x);
    for (const [step, triangle] of (transposed ? triangles.toReversed() : triangles).entries()) {
      if (step > 0) for (let i = 0; i < rows; i++) y[i] *= diagonal[i];
      solveTriangle(triangle, y, transposed);
    }
  };
  const relax = (rhs: Float64Array, x: Float64Array, first: number, step: number): void => {
    for (let count = 0, i = first; count < rows; count++, i += step) {
      x[i] += (rhs[i] - rowProduct(columnIndices, values, rowStarts[i], rowStarts[i + 1], x)) * inverseDiagonal[i];
    }
  };
  return {
    ...operatorFromFunction(rows, rows, solve(false), { applyTranspose: solve(true) }),
    sweep(rhs, x, way = direction) {
      checkLength("The right-hand side", rhs, rows);
      checkLength("The iterate", x, rows);
      checkDirection(way);
      if (way !== "backward") relax(rhs, x, 0, 1);
      if (way !== "forward") relax(rhs, x, rows - 1, -1);
    },
  };
}
