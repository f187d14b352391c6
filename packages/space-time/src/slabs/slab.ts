import type { TimePair } from "@knotwork/kronecker";
import { denseMatrix, type RowBandMatrix } from "@knotwork/linalg";
import { compositeGauss, type QuadratureRule } from "@knotwork/quadrature";
import { SplineBasis } from "@knotwork/splines";
import { timeDecomposition } from "../solvers/decomposition.js";
import { combineBands, timeMatrix } from "../time-matrices.js";

/** One slab in time, from t = 0. Its test functions are v + θ h v′, with h the length of an element. */
export interface Slab {
  readonly basis: SplineBasis;
  readonly rule: QuadratureRule;
  /** θ h. */
  readonly upwinding: number;
}

/** ∫ a ψ_j⁽ᵏ⁾ (ψ_i + θ h ψ_i′) for k = `order`. The derivative also gets the jump at the start, with a from the first point. */
export function slabMatrix({ basis, rule, upwinding }: Slab, order: 0 | 1, a?: Float64Array): RowBandMatrix {
  const matrix = combineBands(
    [0, 1].map((test) => timeMatrix(basis, rule, test, order, a)),
    [1, upwinding],
  );
  matrix.values[0] += order * (a?.[0] ?? 1);
  return matrix;
}

function slabOn(basis: SplineBasis, theta: number, points: number): Slab {
  const upwinding = (theta * (basis.end - basis.start)) / basis.elementCount;
  return { basis, rule: compositeGauss(basis.breakpoints, points), upwinding };
}

/** The time matrices of one slab with equal elements. */
export function slabMatrices(basis: SplineBasis, theta: number): TimePair {
  const slab = slabOn(basis, theta, basis.degree + 1);
  return { derivative: slabMatrix(slab, 1), mass: slabMatrix(slab, 0) };
}

/** Whether the eigenvalues of M_t and of (K_t, M_t) have positive real parts. If not, some spatial mode is singular. */
function isStable(pair: TimePair): boolean {
  const identity = denseMatrix(pair.mass.rows, pair.mass.rows, (i, j) => Number(i === j));
  return [{ derivative: pair.mass, mass: identity }, pair].every((own) =>
    timeDecomposition(own).shifts.every(({ real }) => real > 0),
  );
}

/** Longer slabs gain nothing over the method galerkin. */
const mostElements = 256;

/** The slab of which `time` is cut into copies. */
export function referenceSlab(time: SplineBasis, elements: number, theta: number, points: number): Slab {
  const { degree, elementCount, breakpoints, start, end } = time;
  if (!Number.isInteger(elements) || elements < 1 || elements > mostElements || elementCount % elements !== 0) {
    throw new RangeError(
      `elementsPerSlab must divide the ${elementCount} elements in time and be at most ${mostElements}, but is ${elements}.`,
    );
  }
  if (!(theta >= 0 && theta < Number.POSITIVE_INFINITY)) throw new RangeError(`theta must be 0 or more, not ${theta}.`);
  const step = (end - start) / elementCount;
  if (breakpoints.some((t, k) => Math.abs(t - start - k * step) > 1e-9 * step + 8 * Number.EPSILON * Math.abs(t)))
    throw new RangeError("Slabs need equal elements in time. Use the method galerkin for others.");
  const smoothness = Math.min(time.continuity, degree - 1);
  const basis = SplineBasis.uniform(degree, elements, { end: elements * step, smoothness });
  if (theta > 0 && !isStable(slabMatrices(basis, theta)))
    throw new RangeError(
      `With theta = ${theta} the method is not stable at degree ${degree}. Use a smaller theta, such as 0.01.`,
    );
  return slabOn(basis, theta, points);
}

/** The splines of the slabs from ≤ n < to, which jump between them. */
export function brokenBasis(time: SplineBasis, { basis }: Slab, from: number, to: number): SplineBasis {
  const elements = basis.elementCount;
  const breakpoints = time.breakpoints.subarray(from * elements, to * elements + 1);
  const smoothness = Array.from(breakpoints.subarray(2), (_, k) => ((k + 1) % elements === 0 ? -1 : basis.continuity));
  return SplineBasis.fromBreakpoints(time.degree, breakpoints, smoothness);
}
