import { annulusSector, createDomain, splitDomain } from "@knotwork/geometry";
import { setThreadCount, startThreads } from "@knotwork/kernels";
import { applyOperator, randomVector } from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { curve, rationalSkewPatch, skewPatch, skewVolume, vectorGap } from "./helpers.js";
import { convectionDiffusion, entriesOf, stokesForm, subgridSpace } from "./method-helpers.js";

const { createSpace, partial } = iga;
const bending = () => [{ terms: [{ coefficient: "1 + x", test: partial([0, 1]), trial: partial([1, 1]) }] }];
const elasticity = (space) => iga.elasticityForm(space, { lambda: "2 + x", mu: 1 });
const unevenKnots = [
  [0.1, 0.4, 0.4, 0.45, 0.7],
  [0.3, 0.3, 0.3, 0.5, 0.9],
];

describe.each([
  ["a curve", () => createSpace(curve(), { degree: 4, subdivisions: 7 })],
  ["one element", () => createSpace(skewPatch(), { degree: [1, 5], subdivisions: 1 })],
  ["uneven, repeated knots", () => createSpace(rationalSkewPatch(), { degree: [2, 3], knots: unevenKnots })],
  ["many tiles", () => createSpace(skewPatch(), { degree: [5, 1], subdivisions: [11, 5] })],
  ["many batches", () => createSpace(skewPatch(), { degree: [1, 2], subdivisions: [2, 200] })],
  ["a left-handed volume", () => createSpace(skewVolume(), { degree: [2, 1, 3], subdivisions: [5, 9, 5] })],
  ["a seam", () => createSpace(annulusSector({ angle: 2 * Math.PI }), { degree: 2, subdivisions: 2 })],
  [
    "four NURBS patches",
    () =>
      createSpace(splitDomain(createDomain([rationalSkewPatch()]), 1), {
        degree: 2,
        subdivisions: [4, 5],
        basis: "nurbs",
      }),
  ],
  [
    "second derivatives",
    () => createSpace(skewVolume(), { degree: 2, subdivisions: [4, 2, 3], basis: "nurbs" }),
    bending,
  ],
  [
    "a vector field",
    () => createSpace(skewVolume(), { degree: 2, subdivisions: [2, 4, 2], components: 3 }),
    elasticity,
  ],
  ["a mixed space on two meshes", () => subgridSpace(rationalSkewPatch(), [3, 4]), stokesForm],
])("on %s", (_, makeSpace, makeForm = convectionDiffusion) => {
  it("every box gives the element loop's matrix", () => {
    const space = makeSpace();
    const form = makeForm(space);
    const x = randomVector(space.size);
    const expected = applyOperator(iga.elementLoopMatrix(space, form), x);
    const entries = entriesOf(space, form);
    const boxes = ["element", "macroS", "macroN", "macroR", "global", 2, [3, 100, 2].slice(0, space.domain.dimension)];
    for (const options of [...boxes.map((box) => ({ box })), { box: 2, pieceBytes: entries.length * 3 }]) {
      const operator = iga.assemble(space, form, options);
      expect(vectorGap(applyOperator(operator, x), expected), JSON.stringify(options)).toBeLessThan(1e-13);
      expect(vectorGap(operator.toCsr().values, entries), JSON.stringify(options)).toBeLessThan(1e-13);
      operator.dispose();
    }
  });
});

it("adds integrals over sides, and checks coefficients, with boxes too", () => {
  const space = createSpace(skewPatch(), { degree: 2, subdivisions: 5 });
  const form = [...iga.diffusionForm(space), ...iga.massForm(space, "x", space.domain.outerSides)];
  expect(vectorGap(entriesOf(space, form, { box: "element" }), entriesOf(space, form))).toBeLessThan(1e-13);
  expect(() => iga.assemble(space, iga.diffusionForm(space, "1 - y"), { box: 2 })).toThrow(/not positive at the point/);
});

it("gives the same bits on any number of threads", () => {
  const space = createSpace(skewVolume(), { degree: 3, subdivisions: [13, 11, 9] });
  const [alone, shared] = [1, 3].map((threads) => {
    setThreadCount(threads);
    startThreads();
    return ["element", 2].map((box) => entriesOf(space, iga.diffusionForm(space), { box }));
  });
  setThreadCount(1);
  expect(shared.map((entries, k) => vectorGap(entries, alone[k]))).toEqual([0, 0]);
});

it.each([
  [{ box: 0 }, /box must be a whole number/],
  [{ box: [2, 2, 2] }, /3 entries/],
  [{ box: "macro" }, /no box "macro".*macroS/],
  [{ box: 2, method: "weighted" }, /option of the assembly method gauss/],
])("refuses %j", (options, message) => {
  const space = createSpace(skewPatch());
  expect(() => iga.assemble(space, iga.massForm(space), options)).toThrow(message);
});
