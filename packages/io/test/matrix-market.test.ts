import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { type CompressedRows, readMatrixMarket, writeMatrixMarket, writeMatrixMarketArray } from "../src/index.js";
import { refusal } from "./support.js";

const joined = (chunks: Iterable<Uint8Array>) => Buffer.concat([...chunks]).toString();
const parse = (data: string | Uint8Array) => readMatrixMarket(data, { name: "a.mtx" });
const banner = "%%MatrixMarket matrix";

function dense({ rows, columns, rowStarts, columnIndices, values }: CompressedRows) {
  return Array.from({ length: rows }, (_, i) => {
    const row = Array(columns).fill(0);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) row[columnIndices[k]] = values[k];
    return row;
  });
}

const small = {
  rows: 3,
  columns: 3,
  rowStarts: [0, 2, 2, 4],
  columnIndices: [2, 0, 0, 2],
  values: [-2e-300, 0.1, -2e-300, 4],
};

it("writes the lower triangle, from 1, and keeps comments as comments", () => {
  expect(joined(writeMatrixMarket(small, { symmetric: true, comment: "a\r\n1 1 1" }))).toBe(
    `${banner} coordinate real symmetric\n% a\n% 1 1 1\n3 3 3\n1 1 0.1\n3 1 -2e-300\n3 3 4\n`,
  );
});

it("keeps every bit across chunks, however often it is iterated", () => {
  const [rows, columns] = [1200, 2_000_000];
  const matrix = {
    rows,
    columns,
    rowStarts: Int32Array.from({ length: rows + 1 }, (_, i) => 30 * i),
    columnIndices: Int32Array.from({ length: 30 * rows }, (_, k) => (k % 30) ** 4),
    values: Float64Array.from({ length: 30 * rows }, (_, k) => Math.sin(k) * 10 ** ((k % 61) - 30)),
  };
  const chunks = writeMatrixMarket(matrix);
  expect([...chunks].length).toBeGreaterThan(3);
  expect(parse(joined(chunks))).toEqual(matrix);
  expect(parse(joined(writeMatrixMarketArray(matrix.values))).values).toEqual(matrix.values);
});

it("refuses a bad matrix before the first byte", () => {
  expect(() => writeMatrixMarket({ ...small, values: [1, 1, 1.001, 1] }, { symmetric: true })).toThrow(/not symmetric/);
  expect(() => writeMatrixMarket({ ...small, values: [1, 1, Number.NaN, 1] })).toThrow(/\(3, 1\) is NaN/);
  expect(() => writeMatrixMarket({ ...small, columns: 2 })).toThrow(/no column 3/);
  expect(() => writeMatrixMarketArray([1, 2, 3], { columns: 2 })).toThrow(RangeError);
});

it.each([
  [`${banner} Coordinate INTEGER general\r\n%c\r\n\r\n2 3 3\r\n2 3 4\r\n1 2 1\r\n2 3 1D0`, "0,1,0;0,0,5"],
  [`${banner} coordinate pattern symmetric\n2 2 2\n2 1\n2 2`, "0,1;1,1"],
  [`${banner} coordinate real skew-symmetric\n2 2 1\n2 1 3`, "0,-3;3,0"],
  [`${banner} array real symmetric\n2 2\n1 2 3`, "1,2;2,3"],
  [`${banner} array real skew-symmetric\n3 3\n1 2 3`, "0,-1,-2;1,0,-3;2,3,0"],
  [joined(writeMatrixMarketArray([1, 2, 3, 4, 5, 6], { columns: 3 })), "1,3,5;2,4,6"],
  ["1 2 1\n1 2 7\n", "0,7"],
])("reads %j", (text, expected) => {
  expect(dense(parse(text)).join(";")).toBe(expected);
  expect(dense(parse(gzipSync(text))).join(";")).toBe(expected);
});

it.each([
  ["coordinate complex general\n1 1 0", /line 1.*"complex"/],
  ["coordinate real general\n2 2 1000000000\n1 1 1", /1000000000 entries, found 1$/],
  ["array real general\n10000000 10000000\n1", /found 1$/],
  ["coordinate real general\n2 2 1\n0 1 1", /line 3.*a row/],
  ["coordinate real general\n2 2 1\n1 1 1\n2 2 1", /line 4.*end of the file/],
  ["coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1", /line 4.*one triangle/],
])("refuses %j", (body, cause) => {
  expect(refusal(() => parse(`${banner} ${body}`)).message).toMatch(cause);
});
