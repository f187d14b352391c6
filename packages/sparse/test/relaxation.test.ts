import { expect, it } from "vitest";
import { BreakdownError, CsrMatrix, gaussSeidel, ilut, incompleteCholesky, incompleteLu } from "../src/index.js";
import { distance, largest, product, randomMatrix, randomVector } from "./matrices.js";
import { dirichlet, eachEntry, fromEntries, range, uniformBases } from "./spline-matrices.js";

const n = 70;
const general = randomMatrix(n, n, 0.06, 3).add(fromEntries(n, n, (add) => range(0, n).map((i) => add(i, i, 3))));
const laplace = dirichlet(uniformBases(2, [10, 7]));
const [x, y] = [randomVector(n), randomVector(n, 2)];
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const denseRows = (matrix) => range(0, n).map((i) => matrix.toDense().slice(n * i, n * i + n));

function expectAdjoint(operator) {
  const z = new Float64Array(n);
  operator.applyTranspose(y, z);
  expect(dot(z, x)).toBeCloseTo(dot(y, product(operator, x)), 11);
}

/** Checks that the operator inverts L U, and returns L + U − I. */
function checkedFactors(factorization) {
  const { lower, upper } = factorization.factors();
  expect(distance(product(factorization, product(lower, product(upper, x))), x)).toBeLessThan(1e-12);
  expectAdjoint(factorization);
  return lower
    .add(upper)
    .toDense()
    .map((value, k) => value - +(k % (n + 1) === 0));
}

it("IC(0) matches the matrix on its pattern", () => {
  const factorization = incompleteCholesky(laplace, { shift: 0.5 });
  checkedFactors(factorization);
  const { lower, upper } = factorization.factors();
  const both = lower.multiply(upper).toDense();
  eachEntry(laplace, (i, j, value) => expect(both[n * i + j]).toBeCloseTo(i === j ? 1.5 * value : value, 13));
  expect(lower.values.length).toBe((laplace.values.length + n) / 2);
});

it.each([0, 1, 2, 3, n])("ILU(%i) equals dense elimination on the entries of that level", (level) => {
  const rows = denseRows(general);
  const levels = rows.map((row) => row.map((value) => (value === 0 ? Number.POSITIVE_INFINITY : 0)));
  for (const [i, row] of rows.entries()) {
    for (let k = 0; k < i; k++) {
      if (levels[i][k] > level) continue;
      row[k] /= rows[k][k];
      for (let j = k + 1; j < n; j++) {
        row[j] -= row[k] * rows[k][j];
        levels[i][j] = Math.min(levels[i][j], levels[i][k] + levels[k][j] + 1);
      }
    }
    for (let j = 0; j < n; j++) if (levels[i][j] > level) row[j] = 0;
  }
  expect(
    distance(
      checkedFactors(incompleteLu(general, { level })),
      rows.flatMap((row) => [...row]),
    ),
  ).toBeLessThan(1e-13);
});

it.each([
  [0, 0],
  [1, 1e-12],
  [2.5, 1e-2],
  [Number.POSITIVE_INFINITY, 0],
])("ILUT with fill factor %d and tolerance %d equals its dense definition", (fillFactor, dropTolerance) => {
  const rows = denseRows(general);
  const quota = Math.floor((Math.floor((fillFactor * general.values.length) / n) + 1) / 2);
  for (const [i, row] of rows.entries()) {
    const negligible = dropTolerance * Math.hypot(...row);
    for (let k = 0; k < i; k++) {
      row[k] = Math.abs(row[k] / rows[k][k]) <= dropTolerance ? 0 : row[k] / rows[k][k];
      for (let j = k + 1; j < n; j++) row[j] -= row[k] * rows[k][j];
    }
    const beyond = (columns, count) =>
      columns.sort((a, b) => Math.abs(row[b]) - Math.abs(row[a])).slice(Math.max(0, count));
    for (const j of [...beyond(range(0, i), quota), ...beyond(range(i + 1, n), quota - 1)]) row[j] = 0;
    for (let j = i + 1; j < n; j++) if (Math.abs(row[j]) <= negligible) row[j] = 0;
  }
  const factors = checkedFactors(ilut(general, { fillFactor, dropTolerance }));
  expect(
    distance(
      factors,
      rows.flatMap((row) => [...row]),
    ),
  ).toBeLessThan(1e-13);
});

it.each(["forward", "backward", "symmetric"])("a %s sweep corrects by the operator times the residual", (direction) => {
  const smoother = gaussSeidel(general, direction);
  const correction = product(
    smoother,
    product(general, x).map((value, i) => y[i] - value),
  );
  const swept = x.slice();
  smoother.sweep(y, swept);
  expect(
    distance(
      swept,
      x.map((value, i) => value + correction[i]),
    ),
  ).toBeLessThan(1e-14);
  expect(
    Math.abs(product(general, swept).at(direction === "forward" ? -1 : 0) - y.at(direction === "forward" ? -1 : 0)),
  ).toBeLessThan(1e-14);
  expectAdjoint(smoother);
  for (let step = 0; step < 60; step++) smoother.sweep(y, swept);
  expect(largest(product(general, swept).map((value, i) => value - y[i]))).toBeLessThan(1e-13);
});

it("reports breakdown with its row", () => {
  // Kershaw's matrix is positive definite.
  const kershaw = CsrMatrix.fromDense(4, 4, [3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3]);
  expect(() => incompleteCholesky(kershaw)).toThrow(expect.objectContaining({ name: "BreakdownError", row: 3 }));
  expect(incompleteCholesky(kershaw, { shift: 0.2 }).rows).toBe(4);
  const swap = CsrMatrix.fromDense(2, 2, [0, 1, 1, 0]);
  for (const make of [incompleteCholesky, incompleteLu, ilut, gaussSeidel])
    expect(() => make(swap)).toThrow(BreakdownError);
  const cancelling = CsrMatrix.fromDense(2, 2, [0.1, 0.3, 0.7, 2.1]);
  for (const make of [incompleteLu, (matrix) => ilut(matrix, { fillFactor: 9 })])
    expect(() => make(cancelling)).toThrow(/row 1/);
  expect(() => incompleteCholesky(general)).toThrow(/symmetric/);
});
