/** Points in ascending order with their weights: ∫ f ≈ Σ weights[q] · f(points[q]). */
export interface QuadratureRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The Gauss-Legendre rule with `count` points on [0, 1], exact to degree 2·count − 1. */
export function gaussLegendre(count: number): QuadratureRule {
  if (!Number.isInteger(count) || count < 1) {
    throw new RangeError(`A Gauss rule needs a whole, positive number of points, not ${count}.`);
  }
  const points = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; 2 * i < count; i++) {
    let root = 2 * i + 1 === count ? 0 : Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    // Newton's method on the Legendre polynomial; from this start, 6 steps reach rounding for every count.
    for (let step = 0; step < 7; step++) {
      let [previous, value] = [1, root];
      for (let k = 2; k <= count; k++)
        [previous, value] = [value, ((2 * k - 1) * root * value - (k - 1) * previous) / k];
      slope = (count * (previous - root * value)) / (1 - root * root);
      root -= value / slope;
    }
    points[i] = (1 - root) / 2;
    points[count - 1 - i] = (1 + root) / 2;
    weights[i] = weights[count - 1 - i] = 1 / ((1 - root * root) * slope * slope);
  }
  return { points, weights };
}

/** `count` Gauss points in each interval between consecutive breakpoints. */
export function compositeGauss(breakpoints: ArrayLike<number>, count: number): QuadratureRule {
  const unit = gaussLegendre(count);
  const points = new Float64Array((breakpoints.length - 1) * count);
  const weights = new Float64Array(points.length);
  for (let e = 0; e + 1 < breakpoints.length; e++) {
    const length = breakpoints[e + 1] - breakpoints[e];
    for (let q = 0; q < count; q++) {
      points[e * count + q] = breakpoints[e] + length * unit.points[q];
      weights[e * count + q] = length * unit.weights[q];
    }
  }
  return { points, weights };
}
