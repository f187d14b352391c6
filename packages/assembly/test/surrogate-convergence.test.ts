// The experiments of Drzisga, Keith and Wohlmuth, "The surrogate matrix methodology: Low-cost assembly for isogeometric
// analysis". The paper shows them as figures; the digits here are from an independent implementation of its rules.
import { annulusSector, extrude, permuteDirections } from "@knotwork/geometry";
import { lowestEigenpairs } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { largest, rationalSkewPatch, skewPatch } from "./helpers.js";
import { bumpyAnnulus, convectionDiffusion, entriesOf, errorsOf } from "./method-helpers.js";

const { createSpace, diffusionForm } = iga;
const published = (interpolationDegree, stride = 5) => ({
  method: "surrogate",
  stride,
  interpolationDegree,
  boundaryRows: "exact",
});
const bumpySpace = (subdivisions) => createSpace(bumpyAnnulus(), { degree: 2, subdivisions, basis: "nurbs" });
const expectNear = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const orderOf = (coarse, fine) => Math.log2(coarse / fine);

function relativeErrors(space, form, exact, options?) {
  const [errors, norms] = [
    errorsOf(space, form, exact, options),
    iga.errorNorms(space, new Float64Array(space.size), exact),
  ];
  return { l2: errors.l2 / norms.l2, h1: errors.h1 / norms.h1 };
}

describe("Poisson on the bumpy annulus", () => {
  const smooth = (space, options) => relativeErrors(space, diffusionForm(space), "sin(pi*x)*sin(pi*y)", options);

  it("gives the errors of the authors' demonstration", () => {
    const space = bumpySpace(159);
    const [form, options] = [diffusionForm(space), published(3, 10)];
    const { l2, h1 } = relativeErrors(space, form, "sin(20*pi*x)*sin(20*pi*y)", options);
    expectNear(l2, 1.335614e-3, 1e-6);
    expectNear(h1, 1.407779e-2, 1e-6);
    const exact = entriesOf(space, form);
    expectNear(largest(entriesOf(space, form, options).map((entry, k) => entry - exact[k])), 9.877796e-4, 1e-6);
  });

  it.each([
    [40, 1, 2.13e-3, 5.915e-3],
    [80, 1, 7.468e-4, 1.959e-3],
    [40, 3, 3.897e-5, 5.524e-4],
    [80, 3, 2.495e-6, 1.135e-4],
    [160, 3, 1.892e-7, 2.763e-5],
    [40, 5, 1.678e-5, 4.612e-4],
    [80, 5, 7.364e-7, 1.105e-4],
  ])("converges like h^(p+1) + H^(q+1): %i elements, q = %i", (elements, degree, l2, h1) => {
    const errors = smooth(bumpySpace(elements), published(degree));
    expectNear(errors.l2, l2, 1e-3);
    expectNear(errors.h1, h1, 1e-3);
  });

  it("keeps the error when the boundary rows are interpolated too", () => {
    expectNear(smooth(bumpySpace(80), { method: "surrogate", stride: 5 }).l2, 7.43e-7, 1e-3);
  });
});

it("moves the membrane's eigenvalues like H^(q+1), or H^(q+2) for even q", () => {
  const eigenvalues = (subdivisions, options?) => {
    const space = createSpace(annulusSector(), { degree: 2, subdivisions, basis: "nurbs" });
    const { unknowns } = iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
    const [stiffness, mass] = [diffusionForm, iga.massForm].map((form) =>
      iga.assemble(space, form(space), options).restrict(unknowns),
    );
    const preconditioner = directSolver(stiffness.toCsr());
    const { values } = lowestEigenpairs(stiffness, mass, { count: 3, preconditioner });
    for (const used of [stiffness, mass, preconditioner]) used.dispose();
    return values;
  };
  const [coarse, fine] = [48, 88].map((elements) => {
    const standard = eigenvalues(elements);
    const shifts = [1, 2, 3].map((q) => Math.abs(eigenvalues(elements, published(q))[0] / standard[0] - 1));
    return { standard, shifts };
  });
  expectNear(coarse.standard[0], 11.60711385, 1e-8);
  for (const [k, expected] of [7e-4, 1e-6, 5e-7].entries())
    expect(Math.abs(Math.log(coarse.shifts[k] / expected))).toBeLessThan(Math.log(3));
  for (const [k, order] of [2, 4, 4].entries())
    expect(Math.log(coarse.shifts[k] / fine.shifts[k]) / Math.log(88 / 48)).toBeGreaterThan(order - 0.5);
  // The roots of cross products of Bessel functions.
  const surrogate = eigenvalues(88, published(5));
  for (const [k, exact] of [11.60711361, 17.08470802, 25.95357325].entries())
    expect(Math.abs(surrogate[k] - exact)).toBeLessThan(1.5 * Math.abs(fine.standard[k] - exact));
});

it("keeps the plate's error and orders at q = 5, and loses them at q = 3", () => {
  const errors = (subdivisions, options?) => {
    // Which half is mirrored depends on the numbering. The reference values have the angle as direction 1.
    const space = createSpace(permuteDirections(annulusSector(), [1, 0]), { degree: 3, subdivisions });
    return relativeErrors(space, iga.biharmonicForm(space), "sin(pi*x)*sinh(pi*y)", options);
  };
  const [coarse, fine] = [40, 80].map((elements) => errors(elements, published(5)));
  expectNear(errors(80).l2, 3.3e-7, 0.02);
  expectNear(fine.l2, 3.5e-7, 0.02);
  expectNear(errors(80, published(3)).l2, 3.7e-5, 0.02);
  expect(orderOf(coarse.l2, fine.l2)).toBeGreaterThan(3.8);
  expect(orderOf(coarse.h1, fine.h1)).toBeGreaterThan(2.8);
});

it.each([
  ["diffusion", rationalSkewPatch, { degree: 2, subdivisions: 100, basis: "nurbs" }, diffusionForm],
  ["convection", bumpyAnnulus, { degree: 2, subdivisions: [120, 90] }, convectionDiffusion],
  ["a projection", bumpyAnnulus, { degree: 2, subdivisions: 90 }, iga.massForm],
  ["a plate", annulusSector, { degree: 3, subdivisions: 100 }, iga.biharmonicForm],
  [
    "elasticity",
    skewPatch,
    { degree: 2, subdivisions: 64, components: 2 },
    (space) => iga.elasticityForm(space, { lambda: "2 + sin(x*y)", mu: "1 + y^2" }),
  ],
  ["a volume", () => extrude(skewPatch(), [0.2, -0.1, 0.8]), { degree: 1, subdivisions: 26 }, diffusionForm],
])("the default stride keeps the discretization error of %s", (name, makePatch, spaceOptions, makeForm) => {
  const space = createSpace(makePatch(), spaceOptions);
  const exact =
    name === "a plate" ? "sin(pi*x)*sinh(pi*y)" : ["sin(x)*cos(y + z)", "exp(x*y/3)"].slice(0, space.components.length);
  const shares = [];
  const options = { method: "surrogate", onSampled: ({ sampledShare }) => shares.push(sampledShare) };
  const [standard, surrogate] = [undefined, options].map((own) => errorsOf(space, makeForm(space), exact, own));
  expect(shares[0]).toBeLessThanOrEqual(0.25);
  expectNear(surrogate.l2, standard.l2, 0.05);
  expectNear(surrogate.h1, standard.h1, 0.01);
});
