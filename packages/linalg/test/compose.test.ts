import { expect, it } from "vitest";
import {
  additiveSchwarz,
  blockDiagonalOperator,
  denseMatrix,
  diagonalOperator,
  dot,
  identityOperator,
  matrixDiagonal,
  matrixOperator,
  multiplyMatrices,
  norm,
  productOperator,
  randomVector,
  sumOperator,
  toDense,
  transposedOperator,
  transposeMatrix,
} from "../src/index.js";
import { expectClose, randomMatrix } from "./helpers.js";

function expectOperator(operator, matrix) {
  expectClose(toDense(operator).values, matrix.values);
  expectClose(toDense(transposedOperator(operator)).values, transposeMatrix(matrix).values);
  if (operator.diagonal) expectClose(operator.diagonal(), matrixDiagonal(matrix));
}

it("composes sums, products and blocks", () => {
  const [a, b, c] = [randomMatrix(3, 5, 1), randomMatrix(3, 5, 2), randomMatrix(5, 2, 3)];
  const [A, B, C] = [a, b, c].map(matrixOperator);
  expectOperator(sumOperator([A, B], [2, -3]), { ...a, values: a.values.map((v, i) => 2 * v - 3 * b.values[i]) });
  expectOperator(productOperator([identityOperator(3), A, C]), multiplyMatrices(a, c));
  expectOperator(
    blockDiagonalOperator([diagonalOperator(Float64Array.of(7)), A]),
    denseMatrix(4, 6, (r, k) => (r && k ? a.values[5 * r + k - 6] : r || k ? 0 : 7)),
  );
  expect(() => productOperator([A, B])).toThrow(/5 columns/);
  expect(() => sumOperator([A, C])).toThrow(/term 1 is 5 × 2/);
});

it("sums local solvers, with seams and left-out entries", () => {
  const local = [randomMatrix(4, 4, 1), randomMatrix(2, 2, 2)];
  const indices = [Int32Array.of(0, 1, -1, 0), Int32Array.of(2, 1)];
  const parts = local.map((matrix, k) => ({ indices: indices[k], operator: matrixOperator(matrix) }));
  const [first, second] = local.map((matrix, k) => {
    const pick = denseMatrix(matrix.rows, 3, (r, c) => +(indices[k][r] === c));
    return multiplyMatrices(transposeMatrix(pick), multiplyMatrices(matrix, pick)).values;
  });
  const sum = (theta) => denseMatrix(3, 3, (r, c) => theta[r] * theta[c] * (first[3 * r + c] + second[3 * r + c]));
  expectOperator(additiveSchwarz(3, parts, { weighting: "none" }), sum([1, 1, 1]));
  expectOperator(additiveSchwarz(3, parts), sum([0.5, 0.5, 1]));
  expect(() => additiveSchwarz(4, parts)).toThrow(/no part holds entry 3/);
});

it.each([1, 1e-300, 1e-160, 1e160, 1e300])("takes norms at scale %d", (scale) => {
  expectClose([norm(Float64Array.of(1, 2, 2, 4, 12).map((value) => value * scale))], [13 * scale]);
});

it("draws repeatable, uncorrelated random vectors", () => {
  const [x, y] = [randomVector(1e4, 1), randomVector(1e4, 2)];
  expect(randomVector(9, 1)).toEqual(x.slice(0, 9));
  expect(dot(x, x) / 1e4).toBeCloseTo(1 / 3, 1);
  expect(Math.abs(dot(x, y)) / 1e4).toBeLessThan(0.015);
});
