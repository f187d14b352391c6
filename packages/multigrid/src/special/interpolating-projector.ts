import { kroneckerMassInverse } from "@knotwork/kronecker";
import { forEachEntry } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import { compositeGauss, splineIntegrals } from "@knotwork/quadrature";
import {
  applyAlong,
  collocate,
  createRowBand,
  type RowBandMatrix,
  type SplineBasis,
  tensorSize,
} from "@knotwork/splines";
import { bandOf } from "../bands.js";

export interface InterpolatingProjector {
  /** By direction, the parameters at which the function is sampled: the breakpoints and the Gauss points between them. */
  readonly points: readonly Float64Array[];
  /** The spline coefficients, from the values on the grid of `points`. Direction 1 runs fastest in both. */
  project(values: Float64Array): Float64Array;
}

/** ∫ u′ φᵢ′ = Σ over the elements of [u φᵢ′] − ∫ u φᵢ″, which needs only values of u. Row 0 adds `anchor` · u(start). */
function loadRule(basis: SplineBasis, anchor: number): { points: Float64Array; weights: RowBandMatrix } {
  const { breakpoints, degree, elementCount, size } = basis;
  const stride = degree + 3;
  const gauss = compositeGauss(breakpoints, stride - 1);
  const points = new Float64Array(elementCount * stride + 1);
  const placeOf = (q: number): number => q + 1 + Math.floor(q / (stride - 1));
  for (const [e, u] of breakpoints.entries()) points[e * stride] = u;
  for (const [q, u] of gauss.points.entries()) points[placeOf(q)] = u;
  const weights = createRowBand(size, points.length, Math.min(points.length, (degree + 1) * stride + 1));
  for (let i = 0, e = 0; i < size; i++) {
    while (breakpoints[e] < basis.knots[i]) e++;
    weights.first[i] = Math.min(e * stride, points.length - weights.width);
  }
  const add = (i: number, place: number, weight: number): void => {
    weights.values[i * weights.width + place - weights.first[i]] += weight;
  };
  forEachEntry(collocate(basis, gauss.points, 2), (q, i, entry) => add(i, placeOf(q), -gauss.weights[q] * entry));
  forEachEntry(collocate(basis, breakpoints.subarray(0, -1), 1, "right"), (e, i, entry) => add(i, e * stride, -entry));
  forEachEntry(collocate(basis, breakpoints.subarray(1), 1, "left"), (e, i, entry) => add(i, (e + 1) * stride, entry));
  add(0, 0, anchor);
  return { points, weights };
}

const identity = (size: number): RowBandMatrix =>
  bandOf(size, (add) => {
    for (let i = 0; i < size; i++) add(i, i, 1);
  });

/**
 * The tensor product of the projectors Π with Πu(start) = u(start) whose (Πu)′ is the best approximation of u′ in L².
 * It interpolates at the corners, and its trace on a side depends on that of u alone, so that the projections on
 * neighbouring patches join continuously. Its error bounds do not depend on the degree.
 * @see Takacs, Robust approximation error estimates and multigrid solvers for isogeometric multi-patch discretizations.
 */
export function interpolatingProjector(bases: readonly SplineBasis[]): InterpolatingProjector {
  const directions = bases.map((basis, k) => {
    if (basis.degree < 1 || basis.continuity < 0)
      throw new RangeError(
        `The interpolating projector needs continuous splines of degree 1 or more, and direction ${k + 1} has none.`,
      );
    const stiffness = splineIntegrals(basis, { testOrder: 1, trialOrder: 1 });
    const anchor = stiffness.values[0];
    stiffness.values[0] += anchor;
    return { stiffness, ...loadRule(basis, anchor) };
  });
  const points = directions.map((direction) => direction.points);
  const project = (values: Float64Array): Float64Array => {
    const sizes = points.map(({ length }) => length);
    checkLength("The grid of values", values, tensorSize(sizes));
    // One direction after the other: all loads first would multiply the directions' rounding errors.
    return directions.reduce((data, { stiffness, weights }, k) => {
      const load = applyAlong(weights, k, sizes, data);
      sizes[k] = weights.rows;
      const inverse = kroneckerMassInverse(sizes.map((size, other) => (other === k ? stiffness : identity(size))));
      const projected = new Float64Array(load.length);
      inverse.apply(load, projected);
      inverse.dispose?.();
      return projected;
    }, values);
  };
  return { points, project };
}
