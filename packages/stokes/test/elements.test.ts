import {
  assemble,
  assembleFused,
  createSpace,
  elementLoopMatrix,
  mappedForm,
  massForm,
  sample,
} from "@knotwork/assembly";
import {
  annulusSector,
  box,
  createDomain,
  disc,
  Patch,
  refinePatch,
  splitDomain,
  twistedBox,
} from "@knotwork/geometry";
import { applyOperator, axpy, norm, randomVector } from "@knotwork/linalg";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { flowFields, solveStokes, stokesForm, stokesSpace } from "../src/index.js";
import { elements, errorsOf, manufactured, planeFlow, skewPatch, spaceFlow, spaceOn } from "./support.js";

function distance(ours, theirs) {
  const size = norm(theirs);
  axpy(-1, theirs, ours);
  return norm(ours) / size;
}

/** The largest |div u| on a grid that holds the corners, and no Gauss point. */
function largestDivergence(space, coefficients) {
  const grid = space.meshes[0].map(({ start, end }) => [0, 0.13, 0.41, 0.77, 1].map((s) => start + s * (end - start)));
  return Math.max(...sample(space, 0, grid, [flowFields(space).divergence], coefficients)[0].map(Math.abs));
}

describe("the fused product", () => {
  it.each([true, false])("is the element loop's matrix, with keepCoefficients %s", (keepCoefficients) => {
    const space = spaceOn(twistedBox(), "taylor-hood", 1, [2, 3, 2]);
    const form = stokesForm(space, { viscosity: "1 + x*z" });
    const [fused, matrix] = [
      assembleFused(space, form, { keepCoefficients }),
      elementLoopMatrix(space, form.slice(0, 2)),
    ];
    const x = randomVector(space.size);
    expect(distance(applyOperator(fused, x), applyOperator(matrix, x))).toBeLessThan(1e-13);
    expect(distance(fused.diagonal(), matrix.diagonal())).toBeLessThan(1e-13);
  });

  it("is the stored matrix under the Piola map, with terms on sides", () => {
    const space = spaceOn(skewPatch(), "raviart-thomas", [2, 3], [3, 4]);
    const form = [
      ...stokesForm(space, { viscosity: "2 + y" }),
      ...massForm(space.velocity, 3, space.domain.outerSides),
    ];
    const [fused, matrix] = [assembleFused(space, form, space), assemble(space, mappedForm(space.mapping, form))];
    const x = randomVector(space.size);
    expect(distance(applyOperator(fused, x), applyOperator(matrix, x))).toBeLessThan(1e-13);
    expect(distance(fused.diagonal(), matrix.diagonal())).toBeLessThan(1e-13);
  });
});

describe.each(elements)("%s", (element) => {
  const order = element === "raviart-thomas" ? 2 : 3;

  it.each([
    { form: "symmetric", open: [] },
    { form: "gradient", open: [2] },
  ])("has optimal orders on a skew curved map, in the $form form", ({ form, open }) => {
    const [coarse, fine] = [1, 2].map((k) => {
      const space = spaceOn(skewPatch(), element, 2, [10 * k, 7 * k]);
      return errorsOf(manufactured(space, planeFlow, { form, viscosity: "1 + x*y" }, open), planeFlow);
    });
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(order + 0.85);
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(order - 0.1);
    expect(Math.log2(coarse.pressureL2 / fine.pressureL2)).toBeGreaterThan(order - 0.15);
  });

  it("converges across a seam and the knots of a circle", () => {
    const [coarse, fine] = [4, 8].map((n) =>
      errorsOf(
        manufactured(spaceOn(annulusSector({ angle: 2 * Math.PI }), element, 2, [n, 2 * n]), planeFlow),
        planeFlow,
      ),
    );
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(order - 0.2);
  });

  it("converges in 3D", () => {
    const [coarse, fine] = [3, 6].map((n) =>
      errorsOf(manufactured(spaceOn(twistedBox(), element, 1, [n, 2 * n, n]), spaceFlow), spaceFlow, {
        tolerance: 1e-7,
      }),
    );
    expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(order - 1.2);
  });
});

describe("Raviart-Thomas", () => {
  it.each([
    ["a skew map", skewPatch, planeFlow, [5, 3]],
    ["a map with knots", () => refinePatch(annulusSector(), 2), planeFlow, [2, 3]],
    ["a ring", () => annulusSector({ angle: 2 * Math.PI }), planeFlow, [3, 2]],
    ["the twisted box", twistedBox, spaceFlow, [2, 3, 2]],
  ])("is divergence-free at every point of %s, to the tolerance", (_, patch, exact, subdivisions) => {
    const space = spaceOn(patch(), "raviart-thomas", 2, subdivisions);
    const { coefficients } = solveStokes(manufactured(space, exact), { tolerance: 1e-10 });
    expect(largestDivergence(space, coefficients)).toBeLessThan(2e-9);
  });

  it("leaves the fluid at rest under a force that is a gradient", () => {
    const rest = { velocity: [0, 0], pressure: "100*(x^3 + x*y)" };
    const errorOf = (element) => {
      const space = stokesSpace(createSpace(skewPatch(), { degree: 2, subdivisions: 3 }), {
        element,
        quadraturePoints: 12,
      });
      return errorsOf(manufactured(space, rest), rest).h1;
    };
    expect(errorOf("raviart-thomas")).toBeLessThan(1e-9);
    expect(errorOf("taylor-hood")).toBeGreaterThan(1e-2);
  });

  const bent = new Patch({
    bases: [SplineBasis.uniform(1, 2), SplineBasis.uniform(1, 1)],
    points: [0, 0, 1, 0, 2, 1, 0, 1, 1, 1, 2, 2],
    spaceDimension: 2,
  });
  it.each([
    [() => bent, /continuous Jacobian.*knot 0.5 of direction 1/],
    [disc, /a regular map/],
    [() => splitDomain(createDomain([box([1, 1])])), /one patch/],
  ])("refuses a map on which its velocity would jump (%#)", (geometry, message) => {
    expect(() => spaceOn(geometry(), "raviart-thomas", 2, 2)).toThrow(message);
  });
});
