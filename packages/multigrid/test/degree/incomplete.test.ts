import { convectionForm, diffusionForm, elasticityForm, massForm } from "@knotwork/assembly";
import { box, twistedBox } from "@knotwork/geometry";
import { setThreadCount, threadCount } from "@knotwork/kernels";
import { applyOperator, randomVector } from "@knotwork/linalg";
import { ilut, incompleteLu } from "@knotwork/sparse";
import { expect, it } from "vitest";
import { blockOrder } from "../../src/degree/block-order.js";
import { stencilFactors, stencilIlu } from "../../src/degree/stencil-factors.js";
import { iluSmoother, ilutSmoother, SmootherBreakdownError } from "../../src/index.js";
import { allIndices } from "../../src/indices.js";
import { asymmetry, distance, distorted, problem, ring } from "../problems.js";

const transport = (speed) => (space) => [
  ...diffusionForm(space),
  ...convectionForm(space, [`${speed} * y`, `3 - ${speed} * x`]),
];

it.each([
  ["symmetric", ring, { degree: [3, 2], subdivisions: [9, 12] }, diffusionForm],
  ["with convection", ring, { degree: [2, 4], subdivisions: [11, 7] }, transport(5)],
  [
    "in 3D with repeated knots",
    twistedBox(),
    { degree: [2, 3, 2], smoothness: [1, 0, 1], subdivisions: [5, 3, 4] },
    diffusionForm,
  ],
])("one block is the textbook ILU(0): %s", (_, patch, options, equation) => {
  const { operator } = problem(patch, options, { equation });
  const [matrix, x] = [operator.toCsr(), randomVector(operator.rows)];
  const inverse = stencilIlu(matrix, { order: allIndices(x.length), starts: [0, x.length] }, operator.symmetric);
  expect(distance(applyOperator(inverse, x), applyOperator(incompleteLu(matrix), x))).toBeLessThan(1e-11);
});

it("inverts a tensor-product mass matrix from both ends, with any number of threads", () => {
  const threads = threadCount();
  const solutions = [1, 2].map((count) => {
    setThreadCount(count);
    const level = problem(box([2, 1]), { degree: [5, 4], subdivisions: [70, 80] }, { equation: massForm });
    const [matrix, x] = [level.operator.toCsr(), randomVector(level.operator.rows)];
    const blocks = blockOrder(level, matrix);
    expect(blocks.starts).toHaveLength(3);
    const solution = applyOperator(stencilIlu(matrix, blocks, true), applyOperator(matrix, x));
    expect(distance(solution, x)).toBeLessThan(1e-10);
    return solution;
  });
  setThreadCount(threads);
  expect(solutions[0]).toEqual(solutions[1]);
});

it.each(["conforming", "dg"])("no entry joins two blocks of %s patches, and the factors are symmetric", (coupling) => {
  const level = problem(distorted(), { degree: 3, subdivisions: 5, coupling });
  const matrix = level.operator.toCsr();
  const blocks = blockOrder(level, matrix);
  const { order, starts } = blocks;
  expect(order.toSorted()).toEqual(allIndices(matrix.rows));
  for (let b = 1; b < 4; b++)
    expect(matrix.submatrix(order.subarray(0, starts[b]), order.subarray(starts[b], starts[4])).values).toHaveLength(0);
  expect(asymmetry(stencilIlu(matrix, blocks, true))).toBeLessThan(1e-12);
  const x = randomVector(matrix.rows);
  const [half, whole] = [true, false].map((symmetric) => applyOperator(stencilIlu(matrix, blocks, symmetric), x));
  expect(distance(half, whole)).toBeLessThan(1e-9);
});

it("ILUT on the kernels is that of the reordered matrix, and with all fill it solves", () => {
  const level = problem(distorted(), { degree: 2, subdivisions: 5 }, { equation: transport(4) });
  const [matrix, x] = [level.operator.toCsr(), randomVector(level.operator.rows)];
  const blocks = blockOrder(level, matrix);
  const factors = ilut(matrix.submatrix(blocks.order));
  const reordered = (vector) => Float64Array.from(blocks.order, (i) => vector[i]);
  expect(
    distance(reordered(applyOperator(stencilFactors(factors, blocks), x)), applyOperator(factors, reordered(x))),
  ).toBeLessThan(1e-12);
  for (const byPatches of [true, false]) {
    const solution = new Float64Array(x.length);
    ilutSmoother({ fillFactor: 100, dropTolerance: 0, byPatches })
      .create(level)
      .pre(applyOperator(matrix, x), solution, true);
    expect(distance(solution, x)).toBeLessThan(1e-12);
  }
});

it.each([
  ["strong convection", ring, {}, transport(3000)],
  [
    "nearly incompressible elasticity",
    ring,
    { components: 2 },
    (space) => elasticityForm(space, { lambda: 200, mu: 1 }),
  ],
])("a breakdown by %s is cured, or else reported", (_, patch, options, equation) => {
  const level = problem(patch, { degree: 2, subdivisions: 24, ...options }, { equation });
  expect(iluSmoother().create(level).curedBy).toMatch(/ILU|complete/);
  expect(() => iluSmoother({ cure: false }).create(level)).toThrow(SmootherBreakdownError);
});
