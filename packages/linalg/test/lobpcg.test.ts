import { expect, it } from "vitest";
import {
  applyOperator,
  blockDiagonalOperator,
  cholesky,
  diagonalOperator,
  dot,
  identityOperator,
  lowestEigenpairs,
  matrixOperator,
  randomVector,
  scaledOperator,
} from "../src/index.js";
import { expectClose } from "./helpers.js";

/** Linear elements on (0, 1) with free ends: a K + b M, and the eigenvalues of (K, M). */
function freeString(elements) {
  const n = elements + 1;
  const matrix = (a, b) => {
    const [middle, side] = [2 * a * elements + (2 * b) / 3 / elements, b / 6 / elements - a * elements];
    const values = new Float64Array(3 * n).map((_, i) => (i % 3 === 1 ? middle : side));
    values[0] = values[3 * n - 1] = 0;
    values[1] = values[3 * n - 2] = middle / 2;
    return { rows: n, columns: n, width: 3, first: new Int32Array(n).map((_, r) => r - 1), values };
  };
  const eigenvalue = (k) =>
    (12 * (elements * Math.sin((k * Math.PI) / elements / 2)) ** 2) / (2 + Math.cos((k * Math.PI) / elements));
  return {
    stiffness: matrixOperator(matrix(1, 0)),
    mass: matrixOperator(matrix(0, 1)),
    preconditioner: cholesky(matrix(1, 1)),
    eigenvalue,
  };
}

function expectPairs(result, mass, exact, tolerance = 1e-10) {
  expect(result.status).toBe("converged");
  expectClose(result.values, exact, tolerance);
  const gram = result.vectors.flatMap((u) => result.vectors.map((v) => dot(u, applyOperator(mass, v))));
  expectClose(
    gram,
    exact.flatMap((_, i) => exact.map((_, j) => +(i === j))),
    1e-11,
  );
}

it.each([
  [1, 2],
  [9, 10],
  [20, 2],
  [40, 6],
  [300, 12],
])("finds on %i elements the lowest %i, zero included", (elements, count) => {
  const { stiffness, mass, preconditioner, eigenvalue } = freeString(elements);
  const exact = Array.from({ length: count }, (_, k) => eigenvalue(k));
  expectPairs(lowestEigenpairs(stiffness, mass, { count, preconditioner }), mass, exact);
  if (elements < 100) expectPairs(lowestEigenpairs(stiffness, mass, { count }), mass, exact);
});

it.each([3, 7, 11])("finds every copy of fivefold eigenvalues among the lowest %i", (count) => {
  const string = freeString(50);
  const [stiffness, mass, preconditioner] = [string.stiffness, string.mass, string.preconditioner].map((block) =>
    blockDiagonalOperator(Array(5).fill(block)),
  );
  const result = lowestEigenpairs(stiffness, mass, { count, preconditioner });
  expect(result.status).toBe("converged");
  for (let j = 0; j < count; j++) expect(result.values[j]).toBeCloseTo(string.eigenvalue(Math.floor(j / 5)), 9);
});

it("stops at the rounding level on a mesh too fine for the tolerance", () => {
  const { stiffness, mass, preconditioner, eigenvalue } = freeString(20_000);
  const result = lowestEigenpairs(stiffness, mass, { count: 3, preconditioner, tolerance: 1e-12 });
  expectPairs(result, mass, [0, 1, 2].map(eigenvalue), 1e-7);
  expect(result.iterations).toBeLessThan(40);
});

it.each([
  [1e150, 1],
  [1e-150, 1],
  [1, 1e150],
  [1e-150, 1e-150],
])("ignores scaling K by %d and M by %d", (a, b) => {
  const { stiffness, mass, preconditioner, eigenvalue } = freeString(60);
  const heavy = scaledOperator(b, mass);
  const result = lowestEigenpairs(scaledOperator(a, stiffness), heavy, { count: 4, preconditioner });
  expectPairs(
    result,
    heavy,
    [0, 1, 2, 3].map((k) => (a / b) * eigenvalue(k)),
  );
});

it("copes with a search space that collapses", () => {
  const twoValues = diagonalOperator(new Float64Array(80).map((_, i) => (i < 3 ? -1 : 2)));
  const unit = identityOperator(80);
  expectPairs(lowestEigenpairs(twoValues, unit, { count: 5 }), unit, [-1, -1, -1, 2, 2]);
  expectPairs(lowestEigenpairs(unit, unit, { count: 2 }), unit, [1, 1]);
});

it("reports limits, breakdowns and bad input", () => {
  const { stiffness, mass } = freeString(99);
  expect(lowestEigenpairs(stiffness, mass, { count: 2, maxIterations: 3 })).toMatchObject({
    status: "not-converged",
    iterations: 3,
  });
  expect(lowestEigenpairs(stiffness, mass, { count: 2, onIteration: (k) => k < 2 })).toMatchObject({
    status: "not-converged",
    iterations: 2,
  });
  expect(lowestEigenpairs(stiffness, diagonalOperator(randomVector(100)), { count: 2 }).reason).toMatch(
    /not positive definite/,
  );
  expect(lowestEigenpairs(scaledOperator(Number.NaN, stiffness), mass, { count: 2 }).reason).toMatch(/not finite/);
  expect(() => lowestEigenpairs(stiffness, mass, { count: 101 })).toThrow(/only 100 unknowns/);
});
