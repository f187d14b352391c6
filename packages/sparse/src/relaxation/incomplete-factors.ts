import { requireMemory } from "@knotwork/kernels";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { addArrays } from "../csr-arrays.js";
import { CsrMatrix } from "../csr-matrix.js";
import { identityOrdering } from "../ordering/cuts.js";
import { solveTriangle, type Triangle } from "./triangle.js";

/** As an operator, (L U)⁻¹. */
export interface IncompleteFactorization extends LinearOperator {
  /** Copies of L and U, with their diagonals. */
  factors(): { lower: CsrMatrix; upper: CsrMatrix };
}

/** A triangle that is written a row at a time, and grows as needed. */
export class GrowingTriangle implements Triangle {
  readonly isUpper: boolean;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly inverseDiagonal: Float64Array;
  columnIndices: Int32Array;
  values: Float64Array;

  constructor(isUpper: boolean, rows: number, expectedEntries: number) {
    this.isUpper = isUpper;
    this.starts = new Int32Array(rows + 1);
    this.ends = this.starts.subarray(1);
    this.inverseDiagonal = new Float64Array(rows).fill(1);
    this.columnIndices = new Int32Array(0);
    this.values = new Float64Array(0);
    this.#reserve(expectedEntries);
  }

  /** Row i gets the entries of the dense `row` in the first `count` of these ascending columns. */
  append(i: number, columns: Int32Array, count: number, row: Float64Array): void {
    const start = this.starts[i];
    if (start + count > this.values.length) this.#reserve(1.5 * (start + count));
    const { columnIndices, values } = this;
    for (let k = 0; k < count; k++) {
      columnIndices[start + k] = columns[k];
      values[start + k] = row[columns[k]];
    }
    this.ends[i] = start + count;
  }

  toMatrix(): CsrMatrix {
    const rows = this.ends.length;
    const shape = { rows, columns: rows };
    const diagonal = { rowStarts: identityOrdering(rows + 1), columnIndices: identityOrdering(rows) };
    const strict = { ...shape, rowStarts: this.starts, columnIndices: this.columnIndices, values: this.values };
    return new CsrMatrix(
      addArrays(strict, { ...shape, ...diagonal, values: this.inverseDiagonal.map((d) => 1 / d) }, 1),
    );
  }

  #reserve(entries: number): void {
    if (entries >= 2 ** 31) throw new RangeError("An incomplete factor holds fewer than 2³¹ entries. Allow less fill.");
    requireMemory(12 * entries, "An incomplete factor", "Allow less fill.");
    const { columnIndices, values } = this;
    this.columnIndices = new Int32Array(Math.ceil(entries));
    this.values = new Float64Array(Math.ceil(entries));
    this.columnIndices.set(columnIndices);
    this.values.set(values);
  }
}

/** Without `upper`, U = Lᵀ. */
export function incompleteFactorization(lower: GrowingTriangle, upper?: GrowingTriangle): IncompleteFactorization {
  const size = lower.ends.length;
  const solve = (transposed: boolean) => (x: Float64Array, y: Float64Array) => {
    y.set(x);
    const [first, second] = upper ? (transposed ? [upper, lower] : [lower, upper]) : [lower, lower];
    solveTriangle(first, y, upper ? transposed : false);
    solveTriangle(second, y, upper ? transposed : true);
  };
  return {
    ...operatorFromFunction(size, size, solve(false), { applyTranspose: solve(true) }),
    factors: () => ({ lower: lower.toMatrix(), upper: upper?.toMatrix() ?? lower.toMatrix().transpose() }),
  };
}
