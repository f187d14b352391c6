import { expect, it } from "vitest";
import { CsrMatrix } from "../src/index.js";
import { denseProduct, distance, product, randomMatrix, randomVector } from "./matrices.js";

const a = randomMatrix(13, 9, 0.3, 1);

it("sums triplets that come in any order", () => {
  const triplets = { rowIndices: [2, 0, 2, 0, 2], columnIndices: [1, 3, 1, 0, 0], values: [1, 2, 3, 4, 5] };
  const matrix = CsrMatrix.fromTriplets({ rows: 3, columns: 4, ...triplets });
  expect([...matrix.toDense()]).toEqual([4, 0, 0, 2, 0, 0, 0, 0, 5, 4, 0, 0]);
  expect([...matrix.diagonal()]).toEqual([4, 0, 0]);
});

it("applies itself and its transpose like the dense matrix", () => {
  const [x, y, z] = [randomVector(9), randomVector(13), randomVector(9, 2)];
  expect(distance(product(a, x), denseProduct(a.toDense(), x, 13, 9, 1))).toBeLessThan(1e-14);
  a.applyTranspose(y, z);
  expect(distance(z, denseProduct(y, a.toDense(), 1, 13, 9))).toBeLessThan(1e-14);
  expect(distance(z, product(a.transpose(), y))).toBeLessThan(1e-14);
});

it("multiplies and adds like dense matrices", () => {
  const [right, left, other] = [randomMatrix(9, 5, 0.3, 2), randomMatrix(13, 4, 0.3, 3), randomMatrix(13, 9, 0.3, 4)];
  const dense = denseProduct(a.toDense(), right.toDense(), 13, 9, 5);
  expect(distance(a.multiply(right).toDense(), dense)).toBeLessThan(1e-14);
  const triple = denseProduct(left.transpose().toDense(), dense, 4, 13, 5);
  expect(distance(a.tripleProduct(left, right).toDense(), triple)).toBeLessThan(1e-14);
  expect(a.add(other, -2).toDense()).toEqual(a.toDense().map((value, k) => value - 2 * other.toDense()[k]));
});

it.each([[[1, 4, 8]], [[8, 1, 4]], [[]]])("picks the columns %j", (columns) => {
  const rows = [12, 0, 5, 5];
  const expected = rows.flatMap((i) => columns.map((j) => a.toDense()[9 * i + j]));
  expect([...a.submatrix(rows, columns).toDense()]).toEqual(expected);
});

it("names what is wrong with its input", () => {
  const make = (starts, indices) => () =>
    new CsrMatrix({
      rows: 2,
      columns: 2,
      rowStarts: Int32Array.from(starts),
      columnIndices: Int32Array.from(indices),
      values: new Float64Array(indices.length),
    });
  expect(make([0, 2, 2], [1, 0])).toThrow(/Row 0 has column 0/);
  expect(make([0, 1, 2], [0, 2])).toThrow(/Row 1 has column 2/);
  expect(make([0, 3, 2], [0, 1])).toThrow(/must ascend/);
  expect(() => a.multiply(a)).toThrow(/13 × 9 by one of 13 × 9/);
  expect(() => a.submatrix([0], [1, 1])).toThrow(/lists 1 twice/);
  expect(() => product(a, new Float64Array(3))).toThrow(RangeError);
});
