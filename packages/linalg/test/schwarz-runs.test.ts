import { expect, it } from "vitest";
import { additiveSchwarz, matrixOperator, randomVector, toDense } from "../src/index.js";

const span = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

it.each(["multiplicity", "none"])("sums long, short, shared, repeated and absent indices alike: %s", (weighting) => {
  const size = 200;
  const lists = [
    [-1, ...span(0, 90), -1, -1, 3],
    [...span(80, 140), ...span(140, 150).reverse()],
    [...span(168, 200), ...span(100, 102), -1, ...span(150, 168)],
  ];
  const blocks = lists.map(({ length: n }, k) => ({ rows: n, columns: n, values: randomVector(n * n, k + 1) }));
  const theta = (index) => (weighting === "none" ? 1 : 1 / lists.flat().filter((other) => other === index).length);
  const expected = new Float64Array(size * size);
  for (const [k, list] of lists.entries()) {
    const weights = list.map(theta);
    for (const [i, row] of list.entries())
      for (const [j, column] of list.entries())
        if (row >= 0 && column >= 0)
          expected[row * size + column] += weights[i] * blocks[k].values[i * list.length + j] * weights[j];
  }
  const parts = lists.map((list, k) => ({ indices: Int32Array.from(list), operator: matrixOperator(blocks[k]) }));
  const { values } = toDense(additiveSchwarz(size, parts, { weighting }));
  expect(values.reduce((most, entry, i) => Math.max(most, Math.abs(entry - expected[i])), 0)).toBeLessThan(1e-14);
});
