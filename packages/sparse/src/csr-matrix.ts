import { requireMemory } from "@knotwork/kernels";
import type { LinearOperator } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import { checkCount, checkIndices, checkPattern, placesIn } from "./checks.js";
import {
  addArrays,
  allocateRows,
  type CsrArrays,
  findColumn,
  multiplyArrays,
  rowProduct,
  selectArrays,
  sumDuplicates,
  transposeArrays,
} from "./csr-arrays.js";

/** Entry k is `values[k]`, in row `rowIndices[k]` and column `columnIndices[k]`. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A matrix in compressed sparse rows. It keeps the arrays that it is given; stored zeros stay stored. */
export class CsrMatrix implements LinearOperator, CsrArrays {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;

  constructor(arrays: CsrArrays) {
    checkPattern(arrays);
    checkLength("values", arrays.values, arrays.columnIndices.length);
    this.rows = arrays.rows;
    this.columns = arrays.columns;
    this.rowStarts = arrays.rowStarts;
    this.columnIndices = arrays.columnIndices;
    this.values = arrays.values;
  }

  /** Entries may come in any order; those in the same place are summed. */
  static fromTriplets({ rows, columns, rowIndices, columnIndices, values }: Triplets): CsrMatrix {
    checkCount(rows, "The number of rows");
    checkCount(columns, "The number of columns");
    checkLength("rowIndices", rowIndices, values.length);
    checkLength("columnIndices", columnIndices, values.length);
    checkIndices(rowIndices, rows, "rowIndices");
    checkIndices(columnIndices, columns, "columnIndices");
    const counts = new Int32Array(columns + 1);
    for (let k = 0; k < values.length; k++) counts[columnIndices[k] + 1]++;
    const byColumn = allocateRows(counts, rows);
    const next = counts.slice();
    for (let k = 0; k < values.length; k++) {
      const target = next[columnIndices[k]]++;
      byColumn.columnIndices[target] = rowIndices[k];
      byColumn.values[target] = values[k];
    }
    return new CsrMatrix(sumDuplicates(transposeArrays(byColumn)));
  }

  /** The non-zero entries of a row-major matrix. */
  static fromDense(rows: number, columns: number, dense: ArrayLike<number>): CsrMatrix {
    checkCount(rows, "The number of rows");
    checkCount(columns, "The number of columns");
    checkLength("The dense matrix", dense, rows * columns);
    const counts = new Int32Array(rows + 1);
    for (let k = 0; k < dense.length; k++) if (dense[k] !== 0) counts[Math.floor(k / columns) + 1]++;
    const arrays = allocateRows(counts, columns);
    for (let k = 0, count = 0; k < dense.length; k++) {
      if (dense[k] === 0) continue;
      arrays.columnIndices[count] = k % columns;
      arrays.values[count++] = dense[k];
    }
    return new CsrMatrix(arrays);
  }

  /** Row-major. */
  toDense(): Float64Array {
    const { rows, columns, rowStarts, columnIndices, values } = this;
    requireMemory(8 * rows * columns, `A dense matrix of ${rows} × ${columns}`);
    const dense = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) dense[i * columns + columnIndices[k]] = values[k];
    }
    return dense;
  }

  apply(x: Float64Array, y: Float64Array): void {
    const { rows, rowStarts, columnIndices, values } = this;
    checkLength("x", x, this.columns);
    checkLength("y", y, rows);
    for (let i = 0; i < rows; i++) y[i] = rowProduct(columnIndices, values, rowStarts[i], rowStarts[i + 1], x);
  }

  applyTranspose(x: Float64Array, y: Float64Array): void {
    const { rows, rowStarts, columnIndices, values } = this;
    checkLength("x", x, rows);
    checkLength("y", y, this.columns);
    y.fill(0);
    for (let i = 0; i < rows; i++) {
      const factor = x[i];
      for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) y[columnIndices[k]] += factor * values[k];
    }
  }

  diagonal(): Float64Array {
    return new Float64Array(Math.min(this.rows, this.columns)).map((_, i) => {
      const k = findColumn(this, i, i);
      return k < this.rowStarts[i + 1] && this.columnIndices[k] === i ? this.values[k] : 0;
    });
  }

  transpose(): CsrMatrix {
    return new CsrMatrix(transposeArrays(this));
  }

  /** This matrix times `right`. */
  multiply(right: CsrMatrix): CsrMatrix {
    if (this.columns !== right.rows) {
      throw new RangeError(`Cannot multiply a matrix of ${shapeOf(this)} by one of ${shapeOf(right)}.`);
    }
    return new CsrMatrix(multiplyArrays(this, right));
  }

  /** This matrix plus `factor` times `other`. */
  add(other: CsrMatrix, factor = 1): CsrMatrix {
    if (this.rows !== other.rows || this.columns !== other.columns) {
      throw new RangeError(`Cannot add matrices of ${shapeOf(this)} and ${shapeOf(other)}.`);
    }
    return new CsrMatrix(addArrays(this, other, factor));
  }

  /** leftᵀ · this · right. With one argument P, the Galerkin product Pᵀ A P. */
  tripleProduct(left: CsrMatrix, right: CsrMatrix = left): CsrMatrix {
    return left.transpose().multiply(this.multiply(right));
  }

  /** The listed rows and columns, in the order of the lists. With a permutation, the reordered matrix. */
  submatrix(rows: ArrayLike<number>, columns: ArrayLike<number> = rows): CsrMatrix {
    checkIndices(rows, this.rows, "rows");
    const part = selectArrays(this, rows, placesIn(columns, this.columns, "columns"), columns.length);
    let ascending = true;
    for (let k = 1; k < columns.length; k++) ascending &&= columns[k - 1] < columns[k];
    return new CsrMatrix(ascending ? part : transposeArrays(transposeArrays(part)));
  }
}

const shapeOf = ({ rows, columns }: CsrMatrix): string => `${rows} × ${columns}`;
