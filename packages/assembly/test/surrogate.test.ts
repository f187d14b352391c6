import { fromFunction, variable } from "@knotwork/expressions";
import { annulusSector, box, createDomain, disc, extrude, splitDomain, transformPatch } from "@knotwork/geometry";
import { setThreadCount, startThreads } from "@knotwork/kernels";
import { applyOperator, randomVector } from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { curve, largest, rationalSkewPatch, skewPatch, skewVolume, vectorGap } from "./helpers.js";
import {
  convectionDiffusion,
  divergenceTerms,
  entriesOf,
  matrixOf,
  stokesForm,
  subgridSpace,
} from "./method-helpers.js";

const { createSpace, diffusionForm, massForm } = iga;
const method = "surrogate";
const elasticity = (space) => iga.elasticityForm(space, { lambda: "2 + x", mu: "1 + y^2" });
const reactionDiffusion = (space) => [...diffusionForm(space), ...massForm(space, "1 + x")];
const gapTo = (space, form, options) =>
  vectorGap(entriesOf(space, form, { method, ...options }), entriesOf(space, form));
const rowSums = (matrix) => applyOperator(matrix, new Float64Array(matrix.rows).fill(1));

function sampled(space, form, options = {}) {
  const reports = [];
  const entries = entriesOf(space, form, { method, ...options, onSampled: (report) => reports.push(report) });
  return { reports, gap: vectorGap(entries, entriesOf(space, form)) };
}

describe.each(["interpolated", "exact"])("with boundary rows %s", (boundaryRows) => {
  it("is exact at stride 1, and on a mesh without inner rows", () => {
    for (const [subdivisions, stride] of [
      [[12, 15], 1],
      [[1, 7], 4],
    ]) {
      const space = createSpace(rationalSkewPatch(), { degree: [2, 3], subdivisions, basis: "nurbs" });
      expect(gapTo(space, reactionDiffusion(space), { stride, boundaryRows })).toBeLessThan(1e-13);
    }
  });

  it("is exact on an affine map", () => {
    const sheared = transformPatch(box([1, 2, 3]), ([x, y, z]) => [x + 0.3 * y, 0.2 * z - y, z + 0.1 * x]);
    const space = createSpace(sheared, { degree: [2, 1, 2], subdivisions: [12, 7, 10], components: 3 });
    const form = iga.elasticityForm(space, { lambda: 2, mu: 1 });
    expect(gapTo(space, form, { stride: [3, 2, 50], interpolationDegree: 1, boundaryRows })).toBeLessThan(1e-13);
  });

  it("reproduces the mass of a map of degree g from q = d g − 1 on", () => {
    const space = createSpace(skewPatch(), { degree: [2, 3], subdivisions: [27, 33] });
    const gapAt = (interpolationDegree) =>
      gapTo(space, massForm(space), { stride: 4, interpolationDegree, boundaryRows });
    expect(gapAt(2)).toBeGreaterThan(1e-6);
    for (const degree of [3, 4, 5]) expect(gapAt(degree)).toBeLessThan(1e-13);
    const prism = createSpace(extrude(skewPatch(), [0.2, -0.1, 0.8]), { degree: 2, subdivisions: [17, 16, 14] });
    expect(gapTo(prism, massForm(prism, "1 + z^2"), { stride: 3, interpolationDegree: 3, boundaryRows })).toBeLessThan(
      1e-13,
    );
  });

  it("reproduces the divergence between a mesh and its bisection from q = (d − 1) g on", () => {
    const space = subgridSpace(skewPatch(), [19, 22]);
    const gapAt = (interpolationDegree) =>
      gapTo(space, [{ terms: divergenceTerms }], { stride: 4, interpolationDegree, boundaryRows });
    expect(gapAt(1)).toBeGreaterThan(1e-5);
    expect(gapAt(2)).toBeLessThan(1e-13);
  });

  it.each([
    ["a volume", () => createSpace(skewVolume(), { degree: [2, 1, 2], subdivisions: [15, 12, 17] }), reactionDiffusion],
    [
      "NURBS",
      () => createSpace(rationalSkewPatch(), { degree: 2, subdivisions: [21, 30], basis: "nurbs" }),
      convectionDiffusion,
    ],
    [
      "a vector field",
      () => createSpace(skewPatch(), { degree: 2, subdivisions: [21, 30], components: 2 }),
      elasticity,
    ],
    ["a mixed space", () => subgridSpace(skewPatch(), [15, 18]), stokesForm],
  ])("is near the Gauss matrix, and the same when cut into slabs, on %s", (_, makeSpace, makeForm) => {
    const space = makeSpace();
    const [form, x] = [makeForm(space), randomVector(space.size)];
    const options = { method, stride: 2, boundaryRows };
    const whole = matrixOf(space, form, options);
    expect(vectorGap(whole.values, entriesOf(space, form))).toBeLessThan(1e-3);
    const cut = iga.assemble(space, form, { ...options, pieceBytes: 2.5 * whole.values.length });
    expect(vectorGap(applyOperator(cut, x), applyOperator(whole, x))).toBeLessThan(1e-13);
    expect(vectorGap(cut.diagonal(), whole.diagonal())).toBeLessThan(1e-13);
    if (cut.symmetric) expect(vectorGap(whole.transpose().values, whole.values)).toBeLessThan(1e-14);
  });
});

describe("the rule follows from the form", () => {
  const coarse = { method, stride: 6, interpolationDegree: 2 };

  it.each([
    ["NURBS", () => createSpace(rationalSkewPatch(), { degree: [2, 3], subdivisions: [25, 31], basis: "nurbs" })],
    ["a volume", () => createSpace(skewVolume(), { degree: [1, 2, 1], subdivisions: [14, 19, 15] })],
  ])("a stiffness is symmetric to the bit and keeps constants in its kernel, on %s", (_, makeSpace) => {
    const space = makeSpace();
    const matrix = matrixOf(space, diffusionForm(space, "1 + x^2"), coarse);
    expect(vectorGap(matrix.values, entriesOf(space, diffusionForm(space, "1 + x^2")))).toBeGreaterThan(1e-5);
    expect(vectorGap(matrix.transpose().values, matrix.values)).toBe(0);
    expect(largest(rowSums(matrix))).toBeLessThan(1e-13 * largest(matrix.values));
  });

  it("a mass beside a stiffness keeps its row sums, and so does a convection", () => {
    const space = createSpace(skewPatch(), { degree: 2, subdivisions: 30 });
    const expected = rowSums(matrixOf(space, massForm(space)));
    for (const other of [diffusionForm(space), iga.convectionForm(space, ["exp(y)", "sin(x)"])]) {
      const matrix = matrixOf(space, [...other, ...massForm(space)], { ...coarse, interpolationDegree: 3 });
      expect(vectorGap(rowSums(matrix), expected)).toBeLessThan(1e-10);
    }
  });

  it("elasticity is symmetric to the bit, with translations in its kernel", () => {
    const space = createSpace(rationalSkewPatch(), { degree: 2, subdivisions: [25, 31], components: 2 });
    const matrix = matrixOf(space, iga.elasticityForm(space, { lambda: 3, mu: 1 }), coarse);
    expect(vectorGap(matrix.transpose().values, matrix.values)).toBe(0);
    const shift = new Float64Array(space.size).fill(1).fill(-2, space.offsets[1]);
    expect(largest(applyOperator(matrix, shift))).toBeLessThan(1e-13 * largest(matrix.values));
  });
});

describe("the default stride", () => {
  const space = createSpace(annulusSector(), { degree: 2, subdivisions: 100 });

  it("is chosen patch by patch, and leaves sides exact", () => {
    const four = createSpace(splitDomain(createDomain([skewPatch()]), 1), { degree: 2, subdivisions: 70 });
    const form = [
      ...diffusionForm(four, "patch < 1 ? 1 : 10"),
      ...massForm(four, "abs(x - 0.5)", four.domain.outerSides),
    ];
    const { reports, gap } = sampled(four, form);
    expect(reports.map(({ patch }) => patch)).toEqual([0, 1, 2, 3]);
    for (const { sampledShare } of reports) expect(sampledShare).toBeLessThan(0.25);
    expect(gap).toBeLessThan(1e-6);
  });

  it("shrinks in the direction in which a coefficient varies, and with the tolerance", () => {
    const square = createSpace(box([1, 1]), { degree: 2, subdivisions: 200 });
    const stridesFor = (options) => sampled(square, diffusionForm(square, "2 + sin(14*y)"), options).reports[0].strides;
    const [[alongX, alongY], [, loose]] = [{}, { tolerance: 1e-5 }].map(stridesFor);
    expect(alongX).toBeGreaterThan(2 * alongY);
    expect(loose).toBeGreaterThan(alongY);
  });

  it.each([
    ["a narrow bump", diffusionForm(space, "1 + exp(-((x - 1.03)^2 + (y - 0.95)^2) / 0.02^2)")],
    ["a hidden kink", diffusionForm(space, "1 + sqrt((x - 1)^2)")],
    ["a steep front", diffusionForm(space, "2 + tanh(300*(x - 1))")],
    [
      "fast waves in a mass beside a stiffness",
      [...diffusionForm(space), ...massForm(space, "2 + sin(90*x)*sin(70*y)")],
    ],
  ])("gives way to exact assembly for %s", (_, form) => {
    expect(sampled(space, form)).toEqual({ reports: [{ patch: 0, strides: [1, 1], sampledShare: 1 }], gap: 0 });
  });
});

it("gives the same bits on any number of threads", () => {
  const space = createSpace(skewVolume(), { degree: 2, subdivisions: [22, 19, 25] });
  const [alone, shared] = [1, 3].map((threads) => {
    setThreadCount(threads);
    startThreads();
    return entriesOf(space, reactionDiffusion(space), { method, stride: 3 });
  });
  setThreadCount(1);
  expect(vectorGap(shared, alone)).toBe(0);
});

it.each([
  [/two or three directions/, curve(), {}, 1],
  [/uneven knots in direction 2/, skewPatch(), { knots: [null, [0.3, 0.6]] }, 1],
  [/repeated knots in direction 1/, skewPatch(), { smoothness: [1, 2] }, 1],
  [/inner knots in direction 2/, annulusSector({ angle: Math.PI }), {}, 1],
  [/singular/, disc(), {}, 1],
  [/uses a comparison/, skewPatch(), {}, "x < 0.5 ? 1 : 2"],
  [/uses abs/, skewPatch(), {}, "1 + abs(y - 0.5)"],
  [/JavaScript function/, skewPatch(), {}, fromFunction(Math.round, [variable("x")])],
  [/spline field/, skewPatch(), {}, iga.quantities.field()],
])("says why it does not apply: %s", (message, patch, options, coefficient) => {
  const space = createSpace(patch, options);
  expect(iga.whyNotSurrogate(space, massForm(space, coefficient))).toMatch(message);
  expect(() => iga.assemble(space, massForm(space, coefficient), { method })).toThrow(message);
});

it.each([
  [{ stride: 1.5 }, /stride must be a whole number/],
  [{ interpolationDegree: 0 }, /interpolationDegree must be a whole number from 1 to 11/],
  [{ tolerance: Number.NaN }, /between 0 and 1/],
  [{ boundaryRows: "all" }, /interpolated or exact/],
  [{ stride: 5, method: "gauss" }, /option of the assembly method surrogate/],
])("refuses %j", (options, message) => {
  const space = createSpace(skewPatch());
  expect(() => iga.assemble(space, massForm(space), { method, ...options })).toThrow(message);
});
