import { expect, it } from "vitest";
import { uniformStiffnessMatrix } from "../src/race/stiffness-matrix.js";

const row = ({ rowStarts, columnIndices, values }, i) => ({
  columns: [...columnIndices.subarray(rowStarts[i], rowStarts[i + 1])],
  values: [...values.subarray(rowStarts[i], rowStarts[i + 1])],
});
const near = (values) => values.map((value) => expect.closeTo(value, 14));

it("has the bilinear nine-point stencil, direction 1 fastest", () => {
  expect(row(uniformStiffnessMatrix(1, [4, 3]), 5)).toEqual({
    columns: [0, 1, 2, 4, 5, 6, 8, 9, 10],
    values: near([-1, -1, -1, -1, 8, -1, -1, -1, -1].map((value) => value / 3)),
  });
});

it("has the quadratic stencil in one direction", () => {
  expect(row(uniformStiffnessMatrix(2, [5]), 2).values).toEqual(near([-1 / 6, -1 / 3, 1, -1 / 3, -1 / 6]));
});

it("gives −Δ(x² + 2y² + 4z²) = −14 in an interior row", () => {
  const { columns, values } = row(uniformStiffnessMatrix(3, [7, 8, 9]), 3 + 7 * (4 + 8 * 5));
  const u = (j) => (j % 7) ** 2 + 2 * (Math.floor(j / 7) % 8) ** 2 + 4 * Math.floor(j / 56) ** 2;
  expect(values.reduce((sum, value, k) => sum + value * u(columns[k]), 0)).toBeCloseTo(-14, 11);
});
