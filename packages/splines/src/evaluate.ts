import type { SplineBasis } from "./basis.js";
import { createRowBand, type RowBandMatrix } from "./row-band.js";

/**
 * One derivative of the p + 1 B-splines that live on a span. Runs the Cox-de Boor recurrence up to degree
 * p - derivative, then B'[i,k] = k B[i,k-1] / (t[i+k] - t[i]) - k B[i+1,k-1] / (t[i+k+1] - t[i+1]).
 * Takes O(p²) operations, allocates nothing and checks nothing.
 * @param span - From `basis.findSpan(u)`.
 * @param out - Entries `offset` to `offset + p` are overwritten with the values of functions span - p to span.
 */
export function evaluateBasis(
  basis: SplineBasis,
  span: number,
  u: number,
  derivative: number,
  out: Float64Array,
  offset = 0,
): void {
  const { knots, degree } = basis;
  out[offset] = derivative > degree ? 0 : 1;
  for (let k = 1; k <= degree; k++) {
    const differentiate = k > degree - derivative;
    let carried = 0;
    for (let r = 0; r < k; r++) {
      // [low, high] covers the span, so repeated knots cannot make it empty.
      const low = knots[span - k + 1 + r];
      const high = knots[span + 1 + r];
      const value = out[offset + r];
      out[offset + r] = carried + value * ((differentiate ? -k : high - u) / (high - low));
      carried = value * ((differentiate ? k : u - low) / (high - low));
    }
    out[offset + k] = carried;
  }
}

/**
 * The matrix of one derivative of all B-splines at all points: row = point, column = function, width = degree + 1.
 * The points may come in any order. `side` says which limit is taken on a knot.
 */
export function collocate(
  basis: SplineBasis,
  points: ArrayLike<number>,
  derivative = 0,
  side: "left" | "right" = "right",
): RowBandMatrix {
  checkDerivative(derivative);
  const { knots, degree, start, end } = basis;
  const matrix = createRowBand(points.length, basis.size, degree + 1);
  const slack = 1e-9 * (end - start) + 4 * Number.EPSILON * Math.max(-start, end);
  let span = degree;
  for (let r = 0; r < points.length; r++) {
    let u = points[r];
    if (!(knots[span] < u && u < knots[span + 1])) {
      if (!(u >= start - slack && u <= end + slack)) {
        throw new RangeError(`parameter ${u} lies outside the knot range [${start}, ${end}]`);
      }
      u = Math.min(end, Math.max(start, u));
      span = basis.findSpan(u, side);
    }
    matrix.first[r] = span - degree;
    evaluateBasis(basis, span, u, derivative, matrix.values, r * (degree + 1));
  }
  return matrix;
}

export function checkDerivative(order: number): void {
  if (!Number.isInteger(order) || order < 0) {
    throw new RangeError(`the order of a derivative must be a whole number from 0, found ${order}`);
  }
}
