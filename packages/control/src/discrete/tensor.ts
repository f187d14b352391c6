// A vector in space and time is a list of rows: the coefficients in space of one function of time after another.

import { requireMemory } from "@knotwork/kernels";
import {
  axpy,
  forEachEntry,
  type LinearOperator,
  matrixEntry,
  operatorFromFunction,
  type RowBandMatrix,
} from "@knotwork/linalg";
import { CsrMatrix } from "@knotwork/sparse";
import { createRowBand } from "@knotwork/splines";
import { countOf, type Run, runOf } from "./runs.js";

/** time ⊗ space. */
export interface TensorTerm<Factor = LinearOperator> {
  readonly time: RowBandMatrix;
  readonly space: Factor;
}

export const rowOf = (vector: Float64Array, row: number, length: number): Float64Array =>
  vector.subarray(row * length, (row + 1) * length);

export function identityBand(size: number): RowBandMatrix {
  const identity = createRowBand(size, size, 1);
  for (let i = 0; i < size; i++) identity.first[i] = i;
  identity.values.fill(1);
  return identity;
}

export const scaledBand = (factor: number, matrix: RowBandMatrix): RowBandMatrix => ({
  ...matrix,
  values: matrix.values.map((entry) => factor * entry),
});

/** A copy of some rows and columns. */
export function cutBand(matrix: RowBandMatrix, rows: Run, columns: Run): RowBandMatrix {
  const width = Math.min(matrix.width, countOf(columns));
  const part = createRowBand(countOf(rows), countOf(columns), width);
  for (let i = 0; i < part.rows; i++) {
    part.first[i] = Math.max(0, Math.min(matrix.first[rows.from + i] - columns.from, part.columns - width));
    for (let k = 0; k < width; k++)
      part.values[i * width + k] = matrixEntry(matrix, rows.from + i, columns.from + part.first[i] + k);
  }
  return part;
}

export const cutColumns = (matrix: RowBandMatrix, columns: Run): RowBandMatrix =>
  cutBand(matrix, runOf(matrix.rows), columns);

/** Overwrites `target` with Σ_k time[row][k] · (row k of x), and says whether there was anything to sum. */
export function mixRows(
  { width, first, values }: RowBandMatrix,
  row: number,
  x: Float64Array,
  target: Float64Array,
): boolean {
  const weights = rowOf(values, row, width);
  target.fill(0);
  for (let k = 0; k < width; k++)
    if (weights[k] !== 0) axpy(weights[k], rowOf(x, first[row] + k, target.length), target);
  return weights.some((weight) => weight !== 0);
}

/** Σ time ⊗ space, never assembled. */
export function tensorOperator(terms: readonly TensorTerm[]): LinearOperator {
  const [
    {
      time: shape,
      space: { rows, columns },
    },
  ] = terms;
  const [mixed, image] = [new Float64Array(columns), new Float64Array(rows)];
  // The factor in space is applied on the side that has fewer rows.
  const addProduct = ({ time, space }: TensorTerm, x: Float64Array, y: Float64Array): void => {
    if (time.rows <= time.columns) {
      for (let i = 0; i < time.rows; i++) {
        if (!mixRows(time, i, x, mixed)) continue;
        space.apply(mixed, image);
        axpy(1, image, rowOf(y, i, rows));
      }
      return;
    }
    for (let k = 0; k < time.columns; k++) {
      space.apply(rowOf(x, k, columns), image);
      for (let i = 0; i < time.rows; i++) {
        const weight = matrixEntry(time, i, k);
        if (weight !== 0) axpy(weight, image, rowOf(y, i, rows));
      }
    }
  };
  return operatorFromFunction(shape.rows * rows, shape.columns * columns, (x, y) => {
    y.fill(0);
    for (const term of terms) addProduct(term, x, y);
  });
}

/** A matrix at its place in a larger one. */
export interface Block extends TensorTerm<CsrMatrix> {
  readonly row?: number;
  readonly column?: number;
}

/** The sum of the blocks as one sparse matrix, for the direct solver. */
export function assembleBlocks(rows: number, columns: number, blocks: readonly Block[]): CsrMatrix {
  const nonZeros = ({ values }: RowBandMatrix): number => values.filter((entry) => entry !== 0).length;
  const count = blocks.reduce((total, { time, space }) => total + nonZeros(time) * space.values.length, 0);
  requireMemory(64 * count, "The assembled optimality system", "Use the default solver.");
  const [rowIndices, columnIndices, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  let at = 0;
  for (const { time, space, row = 0, column = 0 } of blocks) {
    forEachEntry(time, (i, k, weight) => {
      for (let r = 0; r < space.rows; r++) {
        for (let entry = space.rowStarts[r]; entry < space.rowStarts[r + 1]; entry++, at++) {
          rowIndices[at] = row + i * space.rows + r;
          columnIndices[at] = column + k * space.columns + space.columnIndices[entry];
          values[at] = weight * space.values[entry];
        }
      }
    });
  }
  return CsrMatrix.fromTriplets({ rows, columns, rowIndices, columnIndices, values });
}
