import { expect, it } from "vitest";
import { analyze, tensorDissection } from "../src/index.js";
import { shuffled } from "./matrices.js";
import { blocks, fromEntries, inner, mass, patchedBasis, range, uniformBases } from "./spline-matrices.js";

const sizesOf = (bases) => bases.map((basis) => basis.size);
const flops = (matrix, ordering = undefined) => analyze(matrix, { ordering }).flops;
const graph = (size, edges) =>
  fromEntries(size, size, (add) => {
    for (const [i, j] of edges) [add(i, j, 1), add(j, i, 1)];
  });

it("ends with a separator as thick as the bandwidth, across the longest direction", () => {
  const last = tensorDissection([5, 23], [2, 3]).slice(-15);
  expect([...last].sort((a, b) => a - b)).toEqual(range(50, 65));
});

it("prefers the thin separator at a repeated knot", () => {
  const bases = [patchedBasis(4, 3, 5), ...uniformBases(4, [24])];
  const columns = tensorDissection(sizesOf(bases), bases)
    .slice(-28)
    .map((i) => i % 25);
  expect(new Set(columns).size).toBe(1);
  expect([8, 16]).toContain(columns[0]);
});

it("orders components together and leaves out what has no row", () => {
  const bases = uniformBases(2, [30, 26]);
  const scalar = mass(bases).submatrix(inner(bases));
  const rows = new Int32Array(2 * 32 * 28).fill(-1);
  for (const [row, i] of inner(bases).entries()) [rows[i], rows[i + 32 * 28]] = [row, row + scalar.rows];
  const ordering = tensorDissection([32, 28], [2, 2], { components: 2, unknowns: rows });
  expect(ordering.every((row, k) => k % 2 === 0 || row === ordering[k - 1] + scalar.rows)).toBe(true);
  const matrix = blocks([
    [scalar, scalar],
    [scalar, scalar],
  ]);
  expect(flops(matrix, ordering)).toBeLessThan(9 * flops(scalar, tensorDissection([30, 26], [2, 2])));
  expect(() => tensorDissection([2], [1], { unknowns: [0, 0] })).toThrow(/twice/);
  expect(() => tensorDissection([2, 2], [1])).toThrow(/bandwidths/);
});

it.each([
  ["a square", uniformBases(3, [60, 57])],
  ["a strip", uniformBases(2, [200, 30])],
  ["a box", uniformBases(2, [15, 12, 13])],
  ["patches in 2D", [patchedBasis(4, 4, 9), patchedBasis(4, 3, 12)]],
  ["patches in 3D", [2, 2, 3].map((patches) => patchedBasis(2, patches, 5))],
])("orders %s from its graph, however numbered, about as well as from its knots", (_, bases) => {
  const matrix = mass(bases);
  const known = flops(matrix, tensorDissection(sizesOf(bases), bases));
  expect(flops(matrix)).toBeLessThan(1.4 * known);
  expect(flops(matrix.submatrix(shuffled(matrix.rows)))).toBeLessThan(1.4 * known);
});

it.each([
  ["a binary tree", (i) => (i - 1) >> 1],
  ["a star", () => 0],
  ["a tree of high degree", (i) => Math.floor((i - 1) / 40)],
])("orders %s with little fill", (_, parent) => {
  const { factorEntries, ordering } = analyze(
    graph(
      20_000,
      range(1, 20_000).map((i) => [i, parent(i)]),
    ),
  );
  expect(new Set(ordering).size).toBe(20_000);
  expect(factorEntries).toBeLessThan(3 * 20_000);
});

it("orders many pieces, and a random graph better than chance", () => {
  expect(
    analyze(
      graph(
        9000,
        range(0, 3000).map((i) => [i, i + 6000]),
      ),
    ).factorEntries,
  ).toBe(12_000);
  const random = graph(
    2000,
    [1, 2].flatMap((seed) => [...shuffled(2000, seed).entries()]),
  );
  expect(new Set(analyze(random).ordering).size).toBe(2000);
  expect(flops(random)).toBeLessThan(flops(random, range(0, 2000)) / 3);
});
