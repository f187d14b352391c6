import type { SplineBasis } from "./basis.js";
import { collocate } from "./evaluate.js";
import type { RowBandMatrix } from "./row-band.js";

/** The number of entries of a tensor. */
export function tensorSize(sizes: readonly number[]): number {
  let count = 1;
  for (const size of sizes) count *= size;
  return count;
}

/**
 * Multiplies a tensor by a matrix along one direction (from 0), whose size changes from `matrix.columns` to
 * `matrix.rows`. The `components` of an entry are interleaved; after them direction 0 runs fastest.
 */
export function applyAlong(
  matrix: RowBandMatrix,
  direction: number,
  sizes: readonly number[],
  data: ArrayLike<number>,
  components = 1,
): Float64Array {
  const { rows, columns, width, first, values } = matrix;
  if (sizes[direction] !== columns) {
    throw new RangeError(
      `the matrix has ${columns} columns, but direction ${direction + 1} has size ${sizes[direction]}`,
    );
  }
  let inner = components;
  let outer = 1;
  for (let k = 0; k < direction; k++) inner *= sizes[k];
  for (let k = direction + 1; k < sizes.length; k++) outer *= sizes[k];
  if (data.length !== inner * columns * outer) {
    throw new RangeError(`expected ${sizes.join(" × ")} × ${components} coefficients, found ${data.length}`);
  }
  const result = new Float64Array(inner * rows * outer);
  for (let o = 0, target = 0; o < outer; o++) {
    for (let r = 0; r < rows; r++, target += inner) {
      const source = (o * columns + first[r]) * inner;
      for (let i = 0; i < inner; i++) {
        let sum = 0;
        for (let k = 0; k < width; k++) sum += values[r * width + k] * data[source + k * inner + i];
        result[target + i] = sum;
      }
    }
  }
  return result;
}

/** Multiplies a tensor by one matrix per direction, their Kronecker product. Directions that shrink most go first. */
export function applyTensor(matrices: readonly RowBandMatrix[], data: ArrayLike<number>, components = 1): Float64Array {
  const sizes = matrices.map((matrix) => matrix.columns);
  const growth = matrices.map((matrix) => matrix.rows / matrix.columns);
  let result: Float64Array | undefined;
  for (const k of sizes.map((_, k) => k).sort((a, b) => growth[a] - growth[b])) {
    result = applyAlong(matrices[k], k, sizes, result ?? data, components);
    sizes[k] = matrices[k].rows;
  }
  return result ?? new Float64Array(data);
}

/**
 * A tensor-product spline, or one partial derivative of it, on the grid points[0] × points[1] × ...
 * @param derivative - The order in each direction; 0 where left out.
 */
export function evaluateOnGrid(
  bases: readonly SplineBasis[],
  coefficients: ArrayLike<number>,
  points: readonly ArrayLike<number>[],
  derivative: readonly number[] = [],
  components = 1,
): Float64Array {
  if (points.length !== bases.length || derivative.length > bases.length) {
    throw new RangeError(
      `the spline has ${bases.length} directions, the grid ${points.length} and the derivative ${derivative.length}`,
    );
  }
  const matrices = bases.map((basis, k) => collocate(basis, points[k], derivative[k] ?? 0));
  return applyTensor(matrices, coefficients, components);
}
