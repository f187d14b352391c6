import { box, createDomain, joinPeriodic, Patch, restrictPatch, splitDomain, transformPatch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { orientationsOf, rationalSkewPatch, skewPatch, solveFor } from "./helpers.js";

const trilinear = transformPatch(box([1, 1, 1]), ([x, y, z]) => [x + 0.2 * y * z, y + 0.3 * x * z, z - 0.1 * x * y]);
const halves = (patch) => [restrictPatch(patch, 0, 0, 0.4), restrictPatch(patch, 0, 0.4, 1)];
const transport = (space) => [
  ...iga.diffusionForm(space, 2),
  ...iga.convectionForm(space, [3, -1, 2].slice(0, space.domain.dimension)),
];

describe.each([skewPatch(), trilinear])("across every orientation (%#)", (patch) => {
  const [left, right] = halves(patch);
  const domains = orientationsOf(right).map((turned, k) => createDomain(k % 2 === 0 ? [left, turned] : [turned, left]));

  it.each([{}, { coupling: "dg" }, { patches: { 1: { degree: 3, subdivisions: 3 } } }])(
    "a linear solution is reproduced with %j",
    (options) => {
      for (const domain of domains) {
        const space = iga.createSpace(domain, { degree: 2, subdivisions: 2, quadraturePoints: 5, ...options });
        expect(solveFor(space, transport(space), "1 + 2*x - 3*y + z").h1).toBeLessThan(1e-11);
      }
    },
  );

  it.each(["conforming", "dg"])("the error does not depend on numbering or parametrization, %s", (coupling) => {
    const errors = domains.map((domain) => {
      const space = iga.createSpace(domain, { degree: 2, subdivisions: 2, coupling });
      return solveFor(space, transport(space), "exp(x)*sin(2*y + z)").h1;
    });
    expect(Math.max(...errors) / Math.min(...errors) - 1).toBeLessThan(1e-9);
  });
});

it.each([1, 2, 3])(
  "converges optimally, with a definite matrix, on meshes that are not nested at degree %i",
  (degree) => {
    const domain = createDomain(halves(rationalSkewPatch()).map((patch, k) => orientationsOf(patch)[5 * k]));
    const [coarse, fine] = [4, 8].map((n) => {
      const space = iga.createSpace(domain, {
        degree,
        subdivisions: 3 * n,
        patches: { 1: { subdivisions: [5 * n + 1, 4 * n] } },
      });
      return solveFor(space, iga.diffusionForm(space, "1 + y^2"), "sin(3*x + 1)*cos(2*y)");
    });
    expect([coarse.definite, fine.definite]).toEqual([true, true]);
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(degree - 0.15);
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(degree + 0.85);
  },
);

it.each([1e-6, 1, 1e6])("keeps the default penalties safe on thin, skew elements of size %d", (scale) => {
  const thin = transformPatch(skewPatch(), ([x, y]) => [scale * (x + 3 * y), scale * 0.02 * y]);
  for (const degree of [1, 4, 8]) {
    const space = iga.createSpace(splitDomain(createDomain([thin]), 1), { degree, subdivisions: 1, coupling: "dg" });
    expect(
      solveFor(
        space,
        iga.diffusionForm(space, [
          [1, 0.9],
          [0.9, 1],
        ]),
        1,
        { weak: true },
      ).definite,
    ).toBe(true);
  }
});

it.each(["patch == 0 ? 1 : 1000", "x < 1 ? 1 : 1000", "x <= 1 ? 1 : 1000"])(
  "takes the diffusion %s from each side of an interface",
  (diffusion) => {
    const space = iga.createSpace(createDomain([box([1, 1]), box([1, 1], [1, 0])]), {
      degree: 2,
      subdivisions: 2,
      patches: { 1: { subdivisions: 3 } },
    });
    expect(solveFor(space, iga.diffusionForm(space, diffusion), "y + (x < 1 ? x : 1 + (x - 1)/1000)").h1).toBeLessThan(
      1e-10,
    );
  },
);

it("couples sides that run at different speeds", () => {
  const bases = [SplineBasis.uniform(1, 1), SplineBasis.uniform(2, 1)];
  const uneven = new Patch({ bases, points: [1, 0, 2, 0, 1, 0.2, 2, 0.5, 1, 1, 2, 1], spaceDimension: 2 });
  const domain = createDomain([box([1, 1]), uneven]);
  const space = iga.createSpace(domain, { degree: 3, subdivisions: 3, quadraturePoints: 8 });
  expect(solveFor(space, iga.diffusionForm(space), "x + 2*y").h1).toBeLessThan(1e-8);
  expect(() => iga.createSpace(domain, { coupling: "conforming" })).toThrow(/different speeds/);
});

it("couples faces that run at different speeds, in any orientation", () => {
  const bases = [SplineBasis.uniform(1, 1), SplineBasis.uniform(2, 1), SplineBasis.uniform(2, 1)];
  const points = [0, 1.2, 2].flatMap((z) => [0, 0.35, 1].flatMap((y) => [1, y, z, 2, y, z]));
  const orientations = orientationsOf(new Patch({ bases, points, spaceDimension: 3 }));
  for (const [k, uneven] of orientations.entries()) {
    const domain = createDomain(k % 2 === 0 ? [box([1, 1, 2]), uneven] : [uneven, box([1, 1, 2])]);
    expect(domain.interfaces[0].reparametrized).toBe(true);
    const space = iga.createSpace(domain, { degree: 2, subdivisions: 2, quadraturePoints: 8 });
    expect(solveFor(space, iga.diffusionForm(space), "x + 2*y - 3*z").h1).toBeLessThan(1e-8);
  }
});

it.each(["conforming", "dg"])("solves on a periodic strip, %s", (coupling) => {
  const sheared = transformPatch(box([1, 1]), ([x, y]) => [x + 0.5 * y, y]);
  const domain = joinPeriodic(createDomain([sheared]), [{ patch: 0, side: 1 }], [{ patch: 0, side: 2 }]);
  const space = iga.createSpace(domain, { degree: 4, subdivisions: 16, coupling });
  expect(solveFor(space, transport(space), "sin(2*pi*x + 1)*y").l2).toBeLessThan(2e-6);
});

describe("spaces", () => {
  const two = createDomain(halves(skewPatch()));

  it("count shared functions once, and name the sides that cannot be conforming", () => {
    expect(
      iga.createSpace(splitDomain(createDomain([trilinear]), 1), { degree: 2, subdivisions: [1, 2, 3] }).size,
    ).toBe(5 * 7 * 9);
    expect(iga.createSpace(two, { patches: { 1: { subdivisions: [3, 8] } } }).components[0].conforming).toEqual([true]);
    expect(() => iga.createSpace(two, { coupling: "conforming", patches: { 1: { degree: 2 } } })).toThrow(
      /patch 0 side 2 and patch 1 side 1 .* degrees are 3 and 2/,
    );
  });

  it("never glue by index: equal counts with other knots are not conforming", () => {
    const space = iga.createSpace(two, { grading: [{ sides: [{ patch: 1, side: 3 }], exponent: 2 }] });
    expect(space.components[0].conforming).toEqual([false]);
    expect([...space.meshes[1][1].breakpoints.subarray(0, 3)]).toEqual([0, 1 / 64, 4 / 64]);
  });

  it("keep the geometry's kinks unless told otherwise", () => {
    const kinked = new Patch({ bases: [SplineBasis.uniform(1, 2)], points: [0, 1, 3], spaceDimension: 1 });
    const sizes = [{}, { keepKinks: false }, { smoothness: 1 }, { knots: [[0.2, 0.2, 0.5 + 1e-9]] }].map(
      (options) => iga.createSpace(kinked, { subdivisions: 2, ...options }).size,
    );
    expect(sizes).toEqual([9, 7, 11, 9]);
  });

  it.each([
    [{ degree: [1, 2, 3] }, /degree has 3 entries/],
    [{ smoothness: 3 }, /smoothness must be a whole number from -1 to 2/],
    [{ patches: { 2: {} } }, /no such patch/],
    [{ patches: { 1: { degree: 21 } } }, /patches\.1\.degree/],
    [{ knots: [[0.5], [1.5]] }, /outside/],
  ])("refuse %j", (options, message) => expect(() => iga.createSpace(two, options)).toThrow(message));

  it("refuse a NURBS basis that cannot hold the weights", () => {
    expect(() => iga.createSpace(rationalSkewPatch(), { degree: 1, basis: "nurbs" })).toThrow(/Use degree 2 or more/);
  });
});
