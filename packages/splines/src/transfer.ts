import { checkKnots, distinctKnots, SplineBasis, searchSpan } from "./basis.js";
import { createRowBand, type RowBandMatrix } from "./row-band.js";

/** A new basis, and the matrix (new × old) that takes coefficients to it. */
export interface BasisChange {
  readonly basis: SplineBasis;
  readonly transfer: RowBandMatrix;
}

/**
 * The matrix (fine × coarse) that writes a spline of `coarse` in `fine`, after knot insertion, degree elevation or
 * both. Its entries are non-negative and its rows sum to 1. Refuses bases that are not nested.
 */
export function transferMatrix(coarse: SplineBasis, fine: SplineBasis): RowBandMatrix {
  const knots = nestedKnots(coarse, fine);
  if (typeof knots === "string") throw new RangeError(`the bases are not nested: ${knots}`);
  return blossomMatrix(coarse.degree, knots, fine);
}

/** Whether every spline of `coarse` is one of `fine`. */
export function isNested(coarse: SplineBasis, fine: SplineBasis): boolean {
  return typeof nestedKnots(coarse, fine) !== "string";
}

/** Opens any knot vector on its domain [t[p], t[n]] and drops functions that vanish there. The splines do not change. */
export function clamp(degree: number, knots: ArrayLike<number>): BasisChange {
  checkKnots(degree, knots);
  return cut(degree, knots, knots[degree], knots[knots.length - degree - 1]);
}

/** The same splines on the part [start, end] of the range. */
export function restrict(basis: SplineBasis, start: number, end: number): BasisChange {
  if (!(basis.start <= start && start < end && end <= basis.end)) {
    throw new RangeError(`[${start}, ${end}] is not an interval inside the knot range [${basis.start}, ${basis.end}]`);
  }
  return cut(basis.degree, basis.knots, start, end);
}

function cut(degree: number, knots: ArrayLike<number>, start: number, end: number): BasisChange {
  const { values, counts } = distinctKnots(knots);
  const inside = (_: number, i: number): boolean => start < values[i] && values[i] < end;
  const smoothness = counts.filter(inside).map((count) => Math.max(-1, degree - count));
  const basis = SplineBasis.fromBreakpoints(degree, [start, ...values.filter(inside), end], smoothness);
  return { basis, transfer: blossomMatrix(degree, knots, basis) };
}

/** The coarse knots, moved onto the fine ones that they equal up to rounding; or why the bases are not nested. */
function nestedKnots(coarse: SplineBasis, fine: SplineBasis): Float64Array | string {
  const elevation = fine.degree - coarse.degree;
  if (elevation < 0) return `the degree falls from ${coarse.degree} to ${fine.degree}`;
  const slack = 16 * Number.EPSILON * Math.max(-coarse.start, coarse.end);
  if (Math.abs(coarse.start - fine.start) > slack || Math.abs(coarse.end - fine.end) > slack) {
    return `the ranges [${coarse.start}, ${coarse.end}] and [${fine.start}, ${fine.end}] differ`;
  }
  const knots = new Float64Array(coarse.knots.length);
  const targets = fine.breakpoints;
  for (let i = 0, j = 0, filled = 0; i <= coarse.elementCount; i++, j++) {
    const knot = coarse.breakpoints[i];
    if (i === coarse.elementCount) j = Math.max(j, fine.elementCount);
    else if (i > 0) while (Math.abs(targets[j + 1] - knot) < Math.abs(targets[j] - knot)) j++;
    const found = Math.abs(targets[j] - knot) <= slack ? fine.multiplicities[j] : 0;
    const needed = coarse.multiplicities[i] + elevation;
    if (found < needed) return `knot ${knot} occurs ${found} times in the fine basis, but is needed ${needed} times`;
    knots.fill(targets[j], filled, filled + coarse.multiplicities[i]);
    filled += coarse.multiplicities[i];
  }
  return knots;
}

/**
 * Coefficient i in a basis of degree q with knots τ is the mean of the spline's blossom over all choices of p among
 * τ[i+1..i+q]. The mean is built knot by knot (Cohen, Lyche and Schumaker, "Algorithms for degree-raising of
 * splines"); for q = p this is the Oslo algorithm. Negative factors only ever meet exact zeros, so nothing cancels.
 * Takes O(p² (q - p + 1)) operations a row.
 */
function blossomMatrix(p: number, knots: ArrayLike<number>, fine: SplineBasis): RowBandMatrix {
  const q = fine.degree;
  const width = p + 1;
  const matrix = createRowBand(fine.size, knots.length - width, width);
  // Row m holds the mean, over choices of m of the knots seen so far, of the m + 1 blossomed B-splines of degree m.
  const means = new Float64Array(width * width);
  for (let i = 0; i < fine.size; i++) {
    const span = searchSpan(knots, p, fine.knots[i], false);
    means.fill(0);
    means[0] = 1;
    for (let k = 1; k <= q; k++) {
      const x = fine.knots[i + k];
      for (let m = Math.min(k, p); m >= Math.max(1, k - q + p); m--) {
        const row = m * width;
        for (let r = 0; r <= m; r++) means[row + r] *= (k - m) / k;
        for (let r = 0; r < m; r++) {
          const low = knots[span - m + 1 + r];
          const high = knots[span + 1 + r];
          const value = (m / k) * means[row - width + r];
          means[row + r] += value * ((high - x) / (high - low));
          means[row + r + 1] += value * ((x - low) / (high - low));
        }
      }
    }
    matrix.first[i] = span - p;
    matrix.values.set(means.subarray(p * width), i * width);
  }
  return matrix;
}
