import { expect, it } from "vitest";
import { denseMatrix, dot, lu, matrixOperator, randomVector } from "../src/index.js";
import { conjugateGradientCycle, gmresCycle, solveInCycles, spreadProducts } from "../src/internal.js";

// As on two ranks that both hold the unknown 2: it is stored twice, and each copy counts by half.
const matrix = denseMatrix(5, 5, (r, c) => (r === c ? 3 + r : 1 / (1 + r + c)));
const held = [0, 1, 2, 2, 3, 4];
const shares = Float64Array.of(1, 1, 0.5, 0.5, 1, 1);
const operator = matrixOperator(denseMatrix(6, 6, (r, c) => matrix.values[5 * held[r] + held[c]] * shares[c]));
const products = spreadProducts((x, y) =>
  dot(
    x.map((value, i) => value * shares[i]),
    y,
  ),
);

it.each(
  Object.entries({ conjugateGradientCycle, gmresCycle }).flatMap(([name, cycle]) =>
    [1, 1e-300, 1e300].map((size) => ({ name, cycle, size })),
  ),
)("$name solves for spread vectors of size $size", ({ name, cycle, size }) => {
  const whole = randomVector(5);
  const rhs = Float64Array.from(held, (i) => size * whole[i]);
  const options = { products, tolerance: 1e-12 };
  const { status, iterations, solution } = solveInCycles(name, operator, rhs, options, cycle(operator, options));
  expect([status, iterations]).toEqual(["converged", 5]);
  const exact = lu(matrix).solve(whole);
  expect([...solution].map((value) => value / size)).toEqual(held.map((i) => expect.closeTo(exact[i], 11)));
});
