import { checkSquare, operatorFromFunction } from "../compose.js";
import type { LinearOperator } from "../operator.js";
import { axpyRange, checkFinite, checkLength, dotRange } from "../vector.js";

/** Entry (r, c) is values[r * columns + c]. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

/** Entry (r, first[r] + k) is values[r * width + k] for k < width. Places outside the matrix must hold zero. */
export interface RowBandMatrix extends DenseMatrix {
  readonly width: number;
  readonly first: Int32Array;
}

/** Either storage; a row-band matrix is told by its `first`. */
export type Matrix = DenseMatrix | RowBandMatrix;

/** A matrix of zeros, or one whose entry (r, c) is `entry(r, c)`. */
export function denseMatrix(rows: number, columns: number, entry?: (r: number, c: number) => number): DenseMatrix {
  const values = new Float64Array(rows * columns);
  if (entry) for (let r = 0; r < rows; r++) for (let c = 0; c < columns; c++) values[r * columns + c] = entry(r, c);
  return { rows, columns, values };
}

/** Any matrix as a row-band one, on the same values. A dense matrix has full width. */
function bandView(matrix: Matrix): RowBandMatrix {
  if ("first" in matrix) return matrix;
  const { rows, columns, values } = matrix;
  return { rows, columns, values, width: columns, first: new Int32Array(rows) };
}

/** Calls `visit` for the non-zero entries, row by row from left to right. */
export function forEachEntry(matrix: Matrix, visit: (row: number, column: number, value: number) => void): void {
  const { rows, width, first, values } = bandView(matrix);
  for (let r = 0; r < rows; r++) {
    for (let k = 0; k < width; k++) if (values[r * width + k] !== 0) visit(r, first[r] + k, values[r * width + k]);
  }
}

/** Entry (row, column), which is zero outside a band. */
export function matrixEntry(matrix: Matrix, row: number, column: number): number {
  if (!("first" in matrix)) return matrix.values[row * matrix.columns + column];
  const k = column - matrix.first[row];
  return k >= 0 && k < matrix.width ? matrix.values[row * matrix.width + k] : 0;
}

/** The entries (i, i). */
export function matrixDiagonal(matrix: Matrix): Float64Array {
  return new Float64Array(Math.min(matrix.rows, matrix.columns)).map((_, i) => matrixEntry(matrix, i, i));
}

/** Throws a RangeError that names `what` unless the arrays fit the sizes and the entries are finite. */
export function checkMatrix(what: string, matrix: Matrix): void {
  const { rows, columns, width, first, values } = bandView(matrix);
  if (![rows, columns, width].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new RangeError(`${what} has sizes that are not whole numbers: ${rows} × ${columns}, width ${width}`);
  }
  checkLength(`${what}: "values"`, values, rows * width);
  checkLength(`${what}: "first"`, first, rows);
  checkFinite(what, values);
  if (first.every((start) => start >= 0 && start + width <= columns)) return;
  forEachEntry(matrix, (r, c) => {
    if (c < 0 || c >= columns) throw new RangeError(`${what} has an entry at (${r}, ${c}), outside ${columns} columns`);
  });
}

/** As `checkMatrix`, and the matrix must be symmetric, up to far more than the rounding of its assembly. */
export function checkSymmetric(what: string, matrix: Matrix): void {
  checkMatrix(what, matrix);
  checkSquare(what, matrix);
  const roots = new Float64Array(matrix.rows);
  forEachEntry(matrix, (r, _, value) => {
    roots[r] = Math.max(roots[r], Math.sqrt(Math.abs(value)));
  });
  forEachEntry(matrix, (r, c, value) => {
    const mirror = matrixEntry(matrix, c, r);
    if (Math.abs(value - mirror) <= 1e-8 * Math.max(roots[r], roots[c]) ** 2) return;
    throw new RangeError(`${what} is not symmetric: entry (${r}, ${c}) is ${value}, entry (${c}, ${r}) is ${mirror}`);
  });
}

/** A new dense matrix with the entries of a matrix or, by one product a column, of an operator. */
export function toDense(source: Matrix | LinearOperator): DenseMatrix {
  const { rows, columns } = source;
  const values = new Float64Array(rows * columns);
  if ("apply" in source) {
    const unit = new Float64Array(columns);
    const image = new Float64Array(rows);
    for (let c = 0; c < columns; c++) {
      unit[c] = 1;
      source.apply(unit, image);
      unit[c] = 0;
      for (let r = 0; r < rows; r++) values[r * columns + c] = image[r];
    }
  } else if ("first" in source) {
    forEachEntry(source, (r, c, value) => {
      values[r * columns + c] = value;
    });
  } else values.set(source.values);
  return { rows, columns, values };
}

/** The narrowest row-band copy of a matrix or of its transpose. Every row's band lies inside the matrix. */
export function toRowBand(matrix: Matrix, { transpose = false }: { transpose?: boolean } = {}): RowBandMatrix {
  const [rows, columns] = transpose ? [matrix.columns, matrix.rows] : [matrix.rows, matrix.columns];
  const each: (visit: (r: number, c: number, value: number) => void) => void = (visit) =>
    forEachEntry(matrix, transpose ? (r, c, value) => visit(c, r, value) : visit);
  const first = new Int32Array(rows).fill(-1);
  let width = Math.min(1, columns);
  each((r, c) => {
    if (first[r] < 0) first[r] = c;
    width = Math.max(width, c - first[r] + 1);
  });
  for (let r = 0; r < rows; r++) first[r] = first[r] >= 0 ? Math.min(first[r], columns - width) : r && first[r - 1];
  const values = new Float64Array(rows * width);
  each((r, c, value) => {
    values[r * width + c - first[r]] = value;
  });
  return { rows, columns, width, first, values };
}

/** The largest distances of a non-zero entry below and above the diagonal. */
export function bandwidths(matrix: Matrix): { lower: number; upper: number } {
  let lower = 0;
  let upper = 0;
  forEachEntry(matrix, (r, c) => {
    lower = Math.max(lower, r - c);
    upper = Math.max(upper, c - r);
  });
  return { lower, upper };
}

/** Aᵀ as a new dense matrix. */
export function transposeMatrix(matrix: Matrix): DenseMatrix {
  return denseMatrix(matrix.columns, matrix.rows, (r, c) => matrixEntry(matrix, c, r));
}

/** A B as a new dense matrix, in plain JavaScript: for set-up work on small matrices. */
export function multiplyMatrices(a: Matrix, b: Matrix): DenseMatrix {
  if (a.columns !== b.rows) {
    throw new RangeError(`multiplyMatrices: cannot multiply ${a.rows} × ${a.columns} by ${b.rows} × ${b.columns}`);
  }
  const n = b.columns;
  const right = "first" in b ? toDense(b).values : b.values;
  const product = denseMatrix(a.rows, n);
  forEachEntry(a, (r, c, value) => axpyRange(value, right, c * n, product.values, r * n, n));
  return product;
}

/** A dense or row-band matrix as an operator. */
export function matrixOperator(matrix: Matrix): LinearOperator {
  checkMatrix("matrixOperator: the matrix", matrix);
  const { rows, columns, width, first, values } = "first" in matrix ? toRowBand(matrix) : bandView(matrix);
  const apply = (x: Float64Array, y: Float64Array) => {
    for (let r = 0; r < rows; r++) y[r] = dotRange(values, r * width, x, first[r], width);
  };
  return operatorFromFunction(rows, columns, apply, {
    applyTranspose(x, y) {
      y.fill(0);
      for (let r = 0; r < rows; r++) axpyRange(x[r], values, r * width, y, first[r], width);
    },
    diagonal: () => matrixDiagonal(matrix),
  });
}
