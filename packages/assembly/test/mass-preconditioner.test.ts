import { annulusSector, box, createDomain, disc, makePatch, splitDomain, transformPatch } from "@knotwork/geometry";
import {
  applyOperator,
  conjugateGradient,
  estimateSpectrum,
  lu,
  productOperator,
  toDense,
  transposeMatrix,
} from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { rationalSkewPatch, skewPatch, skewVolume, vectorGap } from "./helpers.js";

const linear = [0, 0, 1, 1];
/** det J = 1 + 4 (s + t). */
const kite = () =>
  makePatch({ degrees: [1, 1], knots: [linear, linear], points: [0, 0, 1, 0, 0, 1, 5, 5], spaceDimension: 2 });
/** Affine, skew and left-handed. */
const sheared = () => transformPatch(box([1, 2, 3]), ([x, y, z]) => [y + 0.3 * z, x - 0.2 * y, z + 0.1 * x]);

const massOf = (space, coefficient?) => iga.assemble(space, iga.massForm(space, coefficient));
const spectrumOf = (space, preconditioner = iga.massPreconditioner(space)) =>
  estimateSpectrum(massOf(space), { preconditioner });
const diagonalOf = ({ rows, values }) => values.filter((_, at) => at % (rows + 1) === 0);
const asymmetry = (operator) => vectorGap(toDense(operator).values, transposeMatrix(toDense(operator)).values);

describe.each([
  ["massPreconditioner", iga.massPreconditioner],
  ["chanEvansPreconditioner", iga.chanEvansPreconditioner],
])("%s", (_, build) => {
  it("is the inverse on an affine map, with a different degree and size in each direction", () => {
    const space = iga.createSpace(sheared(), { degree: [2, 4, 3], subdivisions: [5, 3, 2], components: 2 });
    const x = Float64Array.from({ length: space.size }, (_, i) => Math.sin(i));
    expect(vectorGap(applyOperator(productOperator([build(space), massOf(space)]), x), x)).toBeLessThan(1e-10);
  });

  it("is symmetric, and its condition number does not depend on the domain's size", () => {
    const options = { degree: [2, 3], subdivisions: [4, 3] };
    const space = iga.createSpace(rationalSkewPatch(), options);
    const larger = iga.createSpace(
      transformPatch(rationalSkewPatch(), ([x, y]) => [1e3 * x, 1e3 * y]),
      options,
    );
    expect(asymmetry(build(space))).toBeLessThan(1e-13);
    expect(spectrumOf(larger, build(larger)).condition).toBeCloseTo(spectrumOf(space, build(space)).condition, 8);
  });

  it("projects 1 to coefficients that are all 1", () => {
    const space = iga.createSpace(kite(), { degree: [3, 2], subdivisions: [7, 9] });
    const load = iga.assembleLoad(space, iga.loadForm(space, 1));
    const { solution } = conjugateGradient(massOf(space), load, { preconditioner: build(space), tolerance: 1e-13 });
    expect(load.reduce((sum, entry) => sum + entry)).toBeCloseTo(5, 12);
    expect(vectorGap(solution, new Float64Array(space.size).fill(1))).toBeLessThan(1e-10);
  });
});

describe("the scaled Kronecker form", () => {
  it.each([
    ["a left-handed solid", skewVolume, {}, 1],
    ["a NURBS basis", rationalSkewPatch, { basis: "nurbs" }, 1],
    ["a weight", skewPatch, {}, "exp(2*x - y)"],
    ["a singular map", disc, {}, 1],
  ])("has the diagonal of M, so that the spectrum straddles 1: %s", (_, shape, options, weight) => {
    const space = iga.createSpace(shape(), { degree: 2, subdivisions: 3, ...options });
    const mass = massOf(space, weight);
    const preconditioner = iga.massPreconditioner(space, { form: iga.massForm(space, weight) });
    expect(vectorGap(diagonalOf(toDense(lu(toDense(preconditioner)))), mass.diagonal())).toBeLessThan(1e-12);
    const { smallest, largest } = estimateSpectrum(mass, { preconditioner });
    expect(smallest).toBeLessThan(1);
    expect(largest).toBeGreaterThan(1);
  });

  it("nearly halves κ − 1 with the mesh size on a regular map", () => {
    const excess = [16, 32, 64].map(
      (subdivisions) => spectrumOf(iga.createSpace(kite(), { degree: 2, subdivisions })).condition - 1,
    );
    for (const [i, known] of [0.056, 0.034, 0.019].entries()) expect(excess[i]).toBeCloseTo(known, 3);
  });

  it("is the inverse on an affine map with whole sides fixed", () => {
    const space = iga.createSpace(sheared(), { degree: [2, 4, 3], subdivisions: [5, 3, 2] });
    const sides = [1, 4, 5, 6].map((side) => ({ patch: 0, side }));
    const { unknowns } = iga.dirichletConstraints(space, [{ sides, value: 0 }]);
    const preconditioner = iga.massPreconditioner(space, { unknowns });
    expect(estimateSpectrum(massOf(space).restrict(unknowns), { preconditioner }).condition).toBeCloseTo(1, 8);
  });
});

describe("on several patches", () => {
  it("is each patch's own preconditioner where no function is shared", () => {
    const domain = splitDomain(createDomain([skewPatch()]), 1);
    const options = { degree: [2, 3], subdivisions: [4, 3] };
    const space = iga.createSpace(domain, { ...options, coupling: "dg" });
    const x = Float64Array.from({ length: space.size }, (_, i) => Math.cos(i));
    const y = applyOperator(iga.massPreconditioner(space), x);
    for (const [k, patch] of domain.patches.entries()) {
      const alone = applyOperator(
        iga.massPreconditioner(iga.createSpace(patch, options)),
        iga.patchCoefficients(space, x, k),
      );
      expect(vectorGap(iga.patchCoefficients(space, y, k), alone)).toBeLessThan(1e-12);
    }
  });

  it.each([
    ["2D", () => splitDomain(createDomain([skewPatch()]), 1), [8, 32]],
    ["3D", () => splitDomain(createDomain([skewVolume()]), 1), [3, 6]],
    ["a seam", () => annulusSector({ angle: 2 * Math.PI }), [4, 16]],
  ])("keeps κ bounded, and lower with the weighting than without: %s", (_, shape, sizes) => {
    const [coarse, fine] = sizes.map((subdivisions) => {
      const space = iga.createSpace(shape(), { degree: 2, subdivisions });
      return ["multiplicity", "none"].map(
        (weighting) => spectrumOf(space, iga.massPreconditioner(space, { weighting })).condition,
      );
    });
    for (const k of [0, 1]) expect(fine[k]).toBeLessThan(1.1 * coarse[k]);
    expect(fine[0]).toBeLessThan(fine[1] / 2);
  });

  it("is symmetric", () => {
    const space = iga.createSpace(splitDomain(createDomain([skewPatch()]), 1), { degree: [2, 3], subdivisions: 2 });
    expect(asymmetry(iga.massPreconditioner(space))).toBeLessThan(1e-13);
  });
});

describe("Chan and Evans's inverse", () => {
  it("is exact where the coefficient cancels det J", () => {
    // x = s², so that det J = 2 √x.
    const patch = makePatch({ degrees: [2], knots: [[1, 1, 1, 2, 2, 2]], points: [1, 2, 4], spaceDimension: 1 });
    const space = iga.createSpace(patch);
    const coefficient = "1 / sqrt(x)";
    for (const method of ["gauss", "gauss-matrix-free"]) {
      const preconditioner = iga.chanEvansPreconditioner(space, { coefficient, method });
      const { smallest, largest } = estimateSpectrum(massOf(space, coefficient), { preconditioner });
      for (const end of [smallest, largest]) expect(end).toBeCloseTo(1, 10);
    }
  });

  it("wins on a regular map and loses on a singular one", () => {
    const [regular, singular] = [kite(), disc()].map((patch) => {
      const space = iga.createSpace(patch, { degree: 6, subdivisions: 16 });
      return [iga.chanEvansPreconditioner(space), undefined].map((inverse) => spectrumOf(space, inverse).condition);
    });
    // The first is from an independent prototype.
    expect(regular[0]).toBeCloseTo(1.046, 3);
    expect(regular[0]).toBeLessThan(regular[1]);
    expect(singular[0]).toBeGreaterThan(singular[1]);
  });

  it.each([
    [/one patch, but there are 4/, () => splitDomain(createDomain([kite()]), 1), {}, {}],
    [/not glued to itself/, () => annulusSector({ angle: 2 * Math.PI }), {}, {}],
    [/not a NURBS basis/, annulusSector, { basis: "nurbs" }, {}],
    [/not "weighted"/, kite, {}, { method: "weighted" }],
    [/coefficient is not positive/, kite, {}, { coefficient: "x - 1" }],
  ])("refuses what it cannot do: %s", (message, shape, spaceOptions, options) => {
    expect(() => iga.chanEvansPreconditioner(iga.createSpace(shape(), spaceOptions), options)).toThrow(message);
  });
});
