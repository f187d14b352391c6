/** The highest degree for which accuracy is tested. */
export const MAX_DEGREE = 20;

export interface UniformOptions {
  /** Continuity at the inner knots, from -1 to degree - 1 (the default). */
  smoothness?: number;
  start?: number;
  end?: number;
}

/** The B-splines of one degree on an open knot vector. Immutable: do not write to its arrays. */
export class SplineBasis {
  readonly degree: number;
  /** `size + degree + 1` knots, repeats written out. */
  readonly knots: Float64Array;
  /** The number of functions. */
  readonly size: number;
  /** The distinct knots, both ends included. */
  readonly breakpoints: Float64Array;
  /** How often each breakpoint is repeated. */
  readonly multiplicities: Int32Array;
  readonly elementCount: number;
  readonly start: number;
  readonly end: number;
  /** The lowest continuity over the inner breakpoints; Infinity if there are none. */
  readonly continuity: number;

  constructor(degree: number, knots: ArrayLike<number>) {
    checkKnots(degree, knots);
    this.degree = degree;
    this.knots = new Float64Array(knots);
    this.size = knots.length - degree - 1;
    this.start = knots[0];
    this.end = knots[knots.length - 1];
    const { values, counts } = distinctKnots(knots);
    this.breakpoints = new Float64Array(values);
    this.multiplicities = new Int32Array(counts);
    this.elementCount = values.length - 1;
    let continuity = Infinity;
    for (let i = 0; i < values.length; i++) {
      const isEnd = i === 0 || i === values.length - 1;
      if (counts[i] > degree + 1) {
        throw new RangeError(`knot ${values[i]} occurs ${counts[i]} times; degree ${degree} allows ${degree + 1}`);
      }
      if (isEnd && counts[i] <= degree) {
        throw new RangeError(
          `end knot ${values[i]} occurs ${counts[i]} times; an open knot vector of degree ${degree} needs ${degree + 1} (clamp it first)`,
        );
      }
      if (!isEnd) continuity = Math.min(continuity, degree - counts[i]);
    }
    this.continuity = continuity;
  }

  /** Equal elements on [start, end], by default [0, 1]. */
  static uniform(degree: number, elements: number, options: UniformOptions = {}): SplineBasis {
    const { smoothness = degree - 1, start = 0, end = 1 } = options;
    checkCount(elements, "the number of elements");
    const breakpoints = new Float64Array(elements + 1);
    for (let i = 0; i < elements; i++) breakpoints[i] = start + ((end - start) * i) / elements;
    breakpoints[elements] = end;
    return SplineBasis.fromBreakpoints(degree, breakpoints, smoothness);
  }

  /** @param smoothness - Continuity from -1 to degree - 1: one number, or one per inner breakpoint. */
  static fromBreakpoints(
    degree: number,
    breakpoints: ArrayLike<number>,
    smoothness: number | ArrayLike<number> = degree - 1,
  ): SplineBasis {
    checkDegree(degree);
    const last = breakpoints.length - 1;
    if (last < 1) throw new RangeError(`a basis needs at least 2 breakpoints, found ${breakpoints.length}`);
    if (typeof smoothness !== "number" && smoothness.length !== last - 1) {
      throw new RangeError(`expected one smoothness per inner breakpoint (${last - 1}), found ${smoothness.length}`);
    }
    const knots: number[] = [];
    for (let i = 0; i <= last; i++) {
      if (i > 0 && !(breakpoints[i] > breakpoints[i - 1])) {
        throw new RangeError(`breakpoints must increase, but ${breakpoints[i]} follows ${breakpoints[i - 1]}`);
      }
      const continuity = i === 0 || i === last ? -1 : typeof smoothness === "number" ? smoothness : smoothness[i - 1];
      if (!Number.isInteger(continuity) || continuity < -1 || continuity >= degree) {
        throw new RangeError(
          `smoothness must be a whole number from -1 to degree - 1 = ${degree - 1}, found ${continuity}`,
        );
      }
      for (let k = continuity; k < degree; k++) knots.push(breakpoints[i]);
    }
    return new SplineBasis(degree, knots);
  }

  /**
   * The index s of the non-empty span with knots[s] <= u < knots[s + 1]; functions s - degree to s live on it.
   * With `side` "left", knots[s] < u <= knots[s + 1]. The first and last span take the ends and all beyond.
   */
  findSpan(u: number, side: "left" | "right" = "right"): number {
    return searchSpan(this.knots, this.degree, u, side === "left");
  }

  /** Whether the degrees are equal and the knots agree within `tolerance` times the range. */
  equals(other: SplineBasis, tolerance = 0): boolean {
    if (other.degree !== this.degree || other.size !== this.size) return false;
    const limit = tolerance * (this.end - this.start);
    return this.knots.every((knot, i) => Math.abs(knot - other.knots[i]) <= limit);
  }

  /** The knot averages (t[i+1] + ... + t[i+p]) / p, which are the coefficients of u; span midpoints at degree 0. */
  greville(): Float64Array {
    const { knots, degree } = this;
    const points = new Float64Array(this.size);
    for (let i = 0; i < this.size; i++) {
      // Summing differences keeps a repeated knot exact.
      let sum = 0;
      for (let k = 2; k <= degree; k++) sum += knots[i + k] - knots[i + 1];
      points[i] = degree === 0 ? (knots[i] + knots[i + 1]) / 2 : knots[i + 1] + sum / degree;
    }
    return points;
  }
}

/** Bisects for the span of u among those of the domain [t[p], t[n]]. */
export function searchSpan(knots: ArrayLike<number>, degree: number, u: number, fromLeft: boolean): number {
  let low = degree;
  let high = knots.length - degree - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (fromLeft ? knots[middle] < u : knots[middle] <= u) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function distinctKnots(knots: ArrayLike<number>): { values: number[]; counts: number[] } {
  const values: number[] = [];
  const counts: number[] = [];
  for (let i = 0; i < knots.length; i++) {
    if (i > 0 && knots[i] === knots[i - 1]) counts[counts.length - 1]++;
    else {
      values.push(knots[i]);
      counts.push(1);
    }
  }
  return { values, counts };
}

export function checkCount(count: number, what: string): void {
  if (!Number.isInteger(count) || count < 1 || count > 2 ** 24) {
    throw new RangeError(`${what} must be a whole number from 1 to ${2 ** 24}, found ${count}`);
  }
}

export function checkDegree(degree: number): void {
  if (!Number.isInteger(degree) || degree < 0 || degree > MAX_DEGREE) {
    throw new RangeError(`the degree must be a whole number from 0 to ${MAX_DEGREE}, found ${degree}`);
  }
}

/** What every knot vector must satisfy, open or not. */
export function checkKnots(degree: number, knots: ArrayLike<number>): void {
  checkDegree(degree);
  if (knots.length < 2 * degree + 2) {
    throw new RangeError(`degree ${degree} needs at least ${2 * degree + 2} knots, found ${knots.length}`);
  }
  for (let i = 0; i < knots.length; i++) {
    if (!Number.isFinite(knots[i])) throw new RangeError(`knot ${i + 1} is ${knots[i]}, not a finite number`);
    if (i > 0 && knots[i] < knots[i - 1]) {
      throw new RangeError(`knots must not decrease, but knot ${i + 1} (${knots[i]}) follows ${knots[i - 1]}`);
    }
  }
  const range = knots[knots.length - degree - 1] - knots[degree];
  if (!(range > 0 && range < Infinity)) {
    throw new RangeError(`the knots span no usable interval: it starts at ${knots[degree]} and has length ${range}`);
  }
}
