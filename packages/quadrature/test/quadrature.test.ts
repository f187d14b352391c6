import { matrixEntry, multiplyMatrices, toDense } from "@knotwork/linalg";
import { collocate, SplineBasis } from "@knotwork/splines";
import { expect, it } from "vitest";
import { compositeGauss, gaussLegendre, splineIntegrals, weightedRule } from "../src/index.js";

const uneven = (degree) => SplineBasis.fromBreakpoints(degree, [-1, -0.3, 0, 0.9, 1.2, 2, 3.5, 4]);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

it.each([1, 2, 5, 21, 64])("the Gauss rule with %i points is exact to degree 2n - 1", (count) => {
  const { points, weights } = gaussLegendre(count);
  for (let k = 0; k < 2 * count; k++)
    expect(total(points.map((x, q) => weights[q] * x ** k))).toBeCloseTo(1 / (k + 1), 14);
});

it("integrates products of splines: the norms of the first one, and a weighted sum over two meshes", () => {
  const [p, h] = [4, 0.7];
  expect(matrixEntry(splineIntegrals(uneven(p)), 0, 0)).toBeCloseTo(h / (2 * p + 1), 14);
  expect(matrixEntry(splineIntegrals(uneven(p), { testOrder: 1, trialOrder: 1 }), 0, 0)).toBeCloseTo(
    p ** 2 / (h * (2 * p - 1)),
    13,
  );
  const trial = SplineBasis.uniform(2, 3, { start: -1, end: 4 });
  expect(total(splineIntegrals(uneven(p), { trial, weight: (u) => u * u }).values)).toBeCloseTo(65 / 3, 12);
  expect(total(compositeGauss([-1, 0.5, 4], 2).weights)).toBeCloseTo(5, 14);
});

it.each([2, 3, 5, 8, 10])("all weight families give the exact integrals at degree %i", (degree) => {
  // On uneven knots the weights of high degrees are large, and rounding grows with them.
  for (const basis of [
    degree <= 5 ? uneven(degree) : SplineBasis.uniform(degree, 16),
    SplineBasis.uniform(degree, 2),
  ]) {
    const rule = weightedRule(basis);
    expect(rule.points).toHaveLength(2 * basis.elementCount + 2 * degree - 1);
    for (const [testOrder, trialOrder] of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ]) {
      const exact = toDense(splineIntegrals(basis, { testOrder, trialOrder })).values;
      const found = multiplyMatrices(
        rule.weights(testOrder, trialOrder),
        collocate(basis, rule.points, trialOrder),
      ).values;
      expect(Math.max(...found.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(
        1e-13 * Math.max(1, ...exact),
      );
    }
  }
});

it.each([
  [2, 0, 0, [1 / 15, 7 / 30, 2 / 5, 7 / 30, 1 / 15]],
  [2, 0, 1, [1 / 12, 5 / 18, 5 / 18, 5 / 18, 1 / 12]],
  [3, 0, 1, [1 / 90, 41 / 525, 89 / 350, 493 / 1575, 89 / 350, 41 / 525, 1 / 90]],
  [3, 1, 1, [1 / 15, 7 / 30, 1 / 3, 0, -1 / 3, -7 / 30, -1 / 15]],
])("has the known inner weights at degree %i for orders %i, %i", (degree, s, t, expected) => {
  const { values, width } = weightedRule(SplineBasis.uniform(degree, 12, { end: 12 })).weights(s, t);
  for (const [k, weight] of expected.entries()) expect(values[6 * width + k]).toBeCloseTo(weight, 13);
});

it("refuses repeated knots, one element, and a derivative that jumps at the points", () => {
  expect(() => weightedRule(SplineBasis.uniform(3, 4, { smoothness: 1 }))).toThrow(/repeated knots/);
  expect(() => weightedRule(SplineBasis.uniform(3, 1))).toThrow(/two elements/);
  expect(() => weightedRule(SplineBasis.uniform(1, 4)).weights(1, 1)).toThrow(/degree 2 or more/);
});
