import { checkCount, checkDegree, distinctKnots, SplineBasis } from "./basis.js";

/** The basis with more knots, given in any order; repeats count. `transferMatrix` gives the change of coefficients. */
export function insertKnots(basis: SplineBasis, knots: ArrayLike<number>): SplineBasis {
  for (let i = 0; i < knots.length; i++) {
    if (!(knots[i] > basis.start && knots[i] < basis.end)) {
      throw new RangeError(`cannot insert knot ${knots[i]}: it must lie inside (${basis.start}, ${basis.end})`);
    }
  }
  const all = new Float64Array(basis.knots.length + knots.length);
  all.set(basis.knots);
  all.set(knots, basis.knots.length);
  return new SplineBasis(basis.degree, all.sort());
}

/** The basis whose degree is higher by `by`, with the same continuity at every knot. */
export function elevateDegree(basis: SplineBasis, by = 1): SplineBasis {
  if (!Number.isInteger(by) || by < 0) throw new RangeError(`cannot raise the degree by ${by}`);
  checkDegree(basis.degree + by);
  return SplineBasis.fromBreakpoints(basis.degree + by, basis.breakpoints, innerContinuities(basis));
}

/** Cuts every element into `parts` equal ones, with continuity `smoothness` at the new knots. Old knots stay as they are. */
export function subdivide(basis: SplineBasis, parts = 2, smoothness: number = basis.degree - 1): SplineBasis {
  checkCount(parts, "the number of subdivisions");
  checkCount(parts * basis.elementCount, "the number of elements");
  const { breakpoints: old, multiplicities, degree } = basis;
  const breakpoints = [basis.start];
  const continuities: number[] = [];
  for (let e = 0; e < basis.elementCount; e++) {
    for (let k = 1; k <= parts; k++) {
      breakpoints.push(k < parts ? old[e] + ((old[e + 1] - old[e]) * k) / parts : old[e + 1]);
      continuities.push(k < parts ? smoothness : degree - multiplicities[e + 1]);
    }
  }
  return SplineBasis.fromBreakpoints(degree, breakpoints, continuities.slice(0, -1));
}

/** The continuity at each inner breakpoint: degree minus multiplicity. */
export function innerContinuities(basis: SplineBasis): Int32Array {
  return basis.multiplicities.slice(1, -1).map((count) => basis.degree - count);
}

/** The basis under u -> start + end - u: function i becomes function size - 1 - i. */
export function mirror(basis: SplineBasis): SplineBasis {
  const { start, end } = basis;
  return new SplineBasis(basis.degree, basis.knots.map((t) => (t === start ? end : start + (end - t))).reverse());
}

/** The same functions on another range. */
export function rescale(basis: SplineBasis, start = 0, end = 1): SplineBasis {
  if (start === basis.start && end === basis.end) return basis;
  const range = basis.end - basis.start;
  const knots = basis.knots.map((t) => (t === basis.end ? end : start + (end - start) * ((t - basis.start) / range)));
  return new SplineBasis(basis.degree, knots);
}

/**
 * Makes one knot of knots that differ only by rounding, such as 0.3333333 and 1/3: those within `tolerance` times the
 * range of each other, and at least 100 times farther from any other knot, which spares graded meshes.
 * Neighbours that are out of order by no more than the tolerance count as equal too. The ends do not move.
 */
export function snapKnots(knots: ArrayLike<number>, tolerance = 1e-6): Float64Array {
  const snapped = new Float64Array(knots);
  const limit = tolerance * (knots[knots.length - 1] - knots[0]);
  const { values, counts } = distinctKnots(knots);
  for (let first = 0, position = 0; first < values.length; ) {
    let last = first;
    let commonest = first;
    let count = counts[first];
    let width = 0;
    while (Math.abs(values[last + 1] - values[last]) <= limit) {
      last++;
      count += counts[last];
      width = Math.max(width, Math.abs(values[last] - values[first]));
      if (counts[last] > counts[commonest]) commonest = last;
    }
    const before = first > 0 ? values[first] - values[first - 1] : Infinity;
    const after = last + 1 < values.length ? values[last + 1] - values[last] : Infinity;
    if (100 * width <= Math.min(before, after)) {
      snapped.fill(values[first === 0 ? 0 : after === Infinity ? last : commonest], position, position + count);
    }
    position += count;
    first = last + 1;
  }
  return snapped;
}
