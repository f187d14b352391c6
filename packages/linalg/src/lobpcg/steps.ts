// The dense steps of LOBPCG, after Duersch, Shao, Yang and Gu, A robust and efficient implementation of LOBPCG.
import { generalizedEigen, symmetricEigen } from "../dense/eigen.js";
import { SingularMatrixError } from "../dense/factorization.js";
import { type DenseMatrix, denseMatrix, matrixDiagonal, multiplyMatrices, transposeMatrix } from "../dense/matrix.js";
import { NOT_FINITE } from "../krylov/solve.js";
import type { LinearOperator } from "../operator.js";
import { axpy, dot, norm, scaleVector } from "../vector.js";
import type { Range, SearchSpace } from "./search-space.js";

/** Ends the iteration with the status `breakdown`. */
export class Breakdown extends Error {}

export const INDEFINITE_MASS = "the mass operator is not positive definite";

function symmetricPart({ rows: n, values }: DenseMatrix): DenseMatrix {
  if (!values.every(Number.isFinite)) throw new Breakdown(NOT_FINITE);
  return denseMatrix(n, n, (r, c) => values[r * n + c] / 2 + values[c * n + r] / 2);
}

/** `generalizedEigen` of the symmetric parts, with the vectors as rows. */
export function ritzPairs(stiffness: DenseMatrix, mass: DenseMatrix): { values: Float64Array; rows: Float64Array[] } {
  try {
    const { values, vectors } = generalizedEigen(symmetricPart(stiffness), symmetricPart(mass));
    const { rows: n, values: all } = transposeMatrix(vectors);
    return { values, rows: Array.from(values, (_, j) => all.slice(j * n, (j + 1) * n)) };
  } catch (error) {
    throw error instanceof SingularMatrixError ? new Breakdown(INDEFINITE_MASS) : error;
  }
}

/**
 * Makes vectors `from` to `to` M-orthonormal to those before and to each other, drops the dependent ones, fills in
 * their images under M, and returns the new `to`. A pass that cancels many digits is repeated.
 */
export function orthonormalize(space: SearchSpace, mass: LinearOperator, [from, end]: Range): number {
  let to = end;
  for (let pass = 0; pass < 4 && to > from; pass++) {
    const count = to - from;
    const overlaps =
      from > 0 ? space.products(space.basis, [from, to], space.mass, [0, from]).values : new Float64Array(0);
    const projection = denseMatrix(count, to, (r, c) => (c < from ? -overlaps[r * from + c] : +(c - from === r)));
    if (from > 0) space.combine([space.basis], projection, 0, from);
    for (let j = from; j < to; j++) mass.apply(space.vector(space.basis, j), space.vector(space.mass, j));
    const gram = symmetricPart(space.products(space.basis, [from, to], space.mass, [from, to]));
    const squares = matrixDiagonal(gram);
    if (squares.some((square) => square < 0)) throw new Breakdown(INDEFINITE_MASS);
    // The share of each vector that the projection left; below 1e-14 only rounding is.
    const left = squares.map(
      (square, r) =>
        Math.sqrt(square) / Math.hypot(Math.sqrt(square), norm(overlaps.subarray(r * from, (r + 1) * from))),
    );
    const scale = squares.map((square, r) => (left[r] > 1e-14 ? 1 / Math.sqrt(square) : 0));
    const { values, vectors } = symmetricEigen(
      denseMatrix(count, count, (r, c) => gram.values[r * count + c] * scale[r] * scale[c]),
    );
    if (values[0] < -1e-3) throw new Breakdown(INDEFINITE_MASS);
    const dropped = values.filter((value) => value < 1e-13 * count).length;
    if (dropped === count) return from;
    const weights = denseMatrix(
      count - dropped,
      count,
      (r, c) => (scale[c] * vectors.values[c * count + dropped + r]) / Math.sqrt(values[dropped + r]),
    );
    space.combine([space.basis, space.mass], weights, from, from);
    to -= dropped;
    if (values[dropped] > 1e-3 && left.every((share) => share > 1e-2)) break;
  }
  return to;
}

/**
 * Rayleigh–Ritz on the first `size` vectors. The first `width` become the lowest Ritz vectors. After them come, made
 * M-orthonormal, the steps that the `active` ones have just taken. Returns the Ritz values and the number of vectors kept.
 */
export function rayleighRitz(
  space: SearchSpace,
  size: number,
  width: number,
  active: readonly number[],
): { values: Float64Array; kept: number } {
  const [stiffness, mass] = [space.stiffness, space.mass].map((image) =>
    space.products(space.basis, [0, size], image, [0, size]),
  );
  const { values, rows } = ritzPairs(stiffness, mass);
  const stack = (list: Float64Array[], columns: number) => denseMatrix(list.length, columns, (r, c) => list[r][c]);
  // In the coordinates of the other Ritz vectors, M-orthogonality is the Euclidean one.
  const rest = stack(rows.slice(width), size);
  const moves = stack(
    active.map((j) => rows[j].slice().fill(0, 0, width)),
    size,
  );
  const coordinates = multiplyMatrices(multiplyMatrices(moves, mass), transposeMatrix(rest));
  const steps: Float64Array[] = [];
  for (let r = 0; r < active.length; r++) {
    const step = coordinates.values.subarray(r * rest.rows, (r + 1) * rest.rows);
    const before = norm(step);
    for (const earlier of [...steps, ...steps]) axpy(-dot(earlier, step), earlier, step);
    const after = norm(step);
    if (!(after > 1e-10 * before && after > 1e-100)) continue;
    scaleVector(1 / after, step);
    steps.push(step);
  }
  const kept = width + steps.length;
  const weights = denseMatrix(kept, size);
  weights.values.set(stack(rows.slice(0, width), size).values);
  weights.values.set(multiplyMatrices(stack(steps, rest.rows), rest).values, width * size);
  space.combine([space.basis, space.stiffness, space.mass], weights, 0, 0);
  return { values: values.slice(0, width), kept };
}
