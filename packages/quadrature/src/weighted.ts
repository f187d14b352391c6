// Calabrò, Sangalli and Tani, "Fast formation of isogeometric Galerkin matrices by weighted quadrature".
import { denseMatrix, matrixEntry } from "@knotwork/linalg";
import { leastNormSolver } from "@knotwork/linalg/internal";
import { collocate, createRowBand, type RowBandMatrix, SplineBasis } from "@knotwork/splines";
import { splineIntegrals } from "./spline-integrals.js";

/** About two points an element at any degree, on which each test function has weights of its own. */
export interface WeightedRule {
  readonly points: Float64Array;
  /**
   * W (functions × points) with ∫ Bᵢ⁽ˢ⁾ g Bⱼ⁽ᵗ⁾ ≈ Σₓ W[i][x] g(x) Bⱼ⁽ᵗ⁾(x), exactly for constant g.
   * The test function is inside the weight.
   */
  weights(testOrder: number, trialOrder: number): RowBandMatrix;
}

/** Why a basis has no weighted rule for trial derivatives up to this order, or undefined if it has one. */
export function whyNotWeighted(basis: SplineBasis, trialOrder = 1): string | undefined {
  if (basis.degree <= trialOrder) return `it needs degree ${trialOrder + 1} or more, as its points lie on the knots`;
  if (basis.continuity < basis.degree - 1) return "it needs maximal smoothness, and the space has repeated knots";
  return basis.elementCount < 2 ? "it needs two elements or more in each direction" : undefined;
}

/** The breakpoints, the midpoints of inner elements, and p + 2 equally spaced points on each outer one. */
function pointsOf({ breakpoints, elementCount, degree }: SplineBasis): {
  points: Float64Array;
  atBreakpoint: number[];
} {
  const points: number[] = [];
  const atBreakpoint: number[] = [];
  for (let e = 0; e < elementCount; e++) {
    const parts = e === 0 || e === elementCount - 1 ? degree + 1 : 2;
    atBreakpoint.push(points.length);
    for (let k = 0; k < parts; k++) points.push(breakpoints[e] + ((breakpoints[e + 1] - breakpoints[e]) * k) / parts);
  }
  atBreakpoint.push(points.length);
  points.push(breakpoints[elementCount]);
  return { points: Float64Array.from(points), atBreakpoint };
}

/** The rule whose weights have the least Euclidean norm. Needs simple inner knots; they may be uneven. */
export function weightedRule(basis: SplineBasis): WeightedRule {
  const refuse = (trialOrder: number): void => {
    const reason = whyNotWeighted(basis, trialOrder);
    if (reason) throw new RangeError(`Weighted quadrature does not apply: ${reason}.`);
  };
  refuse(0);
  const { degree: p, size, elementCount, breakpoints } = basis;
  const { points, atBreakpoint } = pointsOf(basis);
  // Function i lives on the elements from i − p to i. It uses the points strictly inside, and an end where it is not zero.
  const supports = Array.from({ length: size }, (_, i) => {
    const [low, high] = [Math.max(0, i - p), Math.min(elementCount, i + 1)];
    const from = atBreakpoint[low] + (i === 0 ? 0 : 1);
    return { low, elements: high - low, from, count: atBreakpoint[high] + (i === size - 1 ? 1 : 0) - from };
  });
  const width = supports.reduce((widest, { count }) => Math.max(widest, count), 0);

  /** For each test function, the solver of its exactness conditions on the splines that span the trial derivatives. */
  const conditionsFor = (trialOrder: number) => {
    refuse(trialOrder);
    const targets = SplineBasis.fromBreakpoints(p - trialOrder, breakpoints);
    const values = collocate(targets, points);
    const solvers = supports.map(({ low, elements, from, count }) =>
      leastNormSolver(denseMatrix(elements + targets.degree, count, (j, x) => matrixEntry(values, from + x, low + j))),
    );
    return { targets, solvers };
  };
  const conditions: ReturnType<typeof conditionsFor>[] = [];
  const families = new Map<string, RowBandMatrix>();

  const solveFamily = (testOrder: number, trialOrder: number): RowBandMatrix => {
    conditions[trialOrder] ??= conditionsFor(trialOrder);
    const { targets, solvers } = conditions[trialOrder];
    const integrals = splineIntegrals(basis, { testOrder, trial: targets });
    const family = createRowBand(size, points.length, width);
    for (const [i, { low, elements, from }] of supports.entries()) {
      const rhs = new Float64Array(elements + targets.degree).map((_, j) => matrixEntry(integrals, i, low + j));
      family.first[i] = Math.min(from, points.length - width);
      family.values.set(solvers[i](rhs), i * width + from - family.first[i]);
    }
    return family;
  };
  return {
    points,
    weights(testOrder, trialOrder) {
      const key = `${testOrder} ${trialOrder}`;
      if (!families.has(key)) families.set(key, solveFamily(testOrder, trialOrder));
      return families.get(key) as RowBandMatrix;
    },
  };
}
