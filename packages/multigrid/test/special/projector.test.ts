import { randomVector } from "@knotwork/linalg";
import { compositeGauss } from "@knotwork/quadrature";
import { evaluateOnGrid, SplineBasis } from "@knotwork/splines";
import { expect, it } from "vitest";
import { interpolatingProjector } from "../../src/index.js";
import { distance } from "../problems.js";

const uneven = [
  SplineBasis.fromBreakpoints(3, [-1, -0.2, 0.1, 1.5, 2], [2, 0, 1]),
  SplineBasis.fromBreakpoints(2, [3, 3.5, 4.7, 5]),
  SplineBasis.uniform(1, 3),
];

function projected(bases, u) {
  const { points, project } = interpolatingProjector(bases);
  const [xs, ys = [0]] = points;
  return project(Float64Array.from([...ys].flatMap((y) => Array.from(xs, (x) => u(x, y)))));
}

it("keeps splines", () => {
  const { points, project } = interpolatingProjector(uneven);
  const coefficients = randomVector(uneven.reduce((count, { size }) => count * size, 1));
  expect(distance(project(evaluateOnGrid(uneven, coefficients, points)), coefficients)).toBeLessThan(1e-12);
});

it("interpolates at the corners, and acts on a side as in one direction", () => {
  const u = (x, y) => Math.sin(2 * x + y) + x * y;
  const coefficients = projected(uneven.slice(0, 2), u);
  expect(coefficients[0]).toBeCloseTo(u(-1, 3), 12);
  expect(coefficients.at(-1)).toBeCloseTo(u(2, 5), 12);
  expect(
    distance(
      coefficients.slice(-uneven[0].size),
      projected([uneven[0]], (x) => u(x, 5)),
    ),
  ).toBeLessThan(1e-12);
});

it.each([1, 2, 5, 9])("has |u − Πu|₁ ≤ √2 h |u|₂ and ‖u − Πu‖ ≤ √2 h |u|₁ at degree %d", (degree) => {
  const [basis, w] = [SplineBasis.uniform(degree, 8), 6 * Math.PI];
  const coefficients = projected([basis], (x) => Math.sin(w * x));
  const { points, weights } = compositeGauss(basis.breakpoints, 14);
  for (const order of [0, 1]) {
    const errors = evaluateOnGrid([basis], coefficients, [points], [order]).map(
      (entry, q) => weights[q] * (entry - w ** order * Math.sin(w * points[q] + (order * Math.PI) / 2)) ** 2,
    );
    expect(Math.sqrt(errors.reduce((sum, entry) => sum + entry))).toBeLessThan(w ** (order + 1) / 8);
  }
});

it("refuses splines that jump", () => {
  expect(() => interpolatingProjector([SplineBasis.uniform(2, 3, { smoothness: -1 })])).toThrow(/continuous/);
});
