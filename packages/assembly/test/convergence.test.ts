import { parseFormula, substitute, subtract } from "@knotwork/expressions";
import { annulusSector, box, disc, transformPatch } from "@knotwork/geometry";
import { applyOperator } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { expect, it } from "vitest";
import * as iga from "../src/index.js";
import { curve, rationalSkewPatch, skewPatch, skewVolume, solveFor } from "./helpers.js";

const equation = (space) => [
  ...iga.diffusionForm(space, "1 + x^2"),
  ...iga.convectionForm(space, ["y", "-1", "x"].slice(0, space.domain.dimension)),
  ...iga.massForm(space),
];

function orders(patch, options, [coarse, fine], exact, how = {}) {
  const [a, b] = [coarse, fine].map((subdivisions) => {
    const space = iga.createSpace(patch, { ...options, subdivisions });
    return solveFor(space, equation(space), exact, {
      dirichlet: space.domain.outerSides.filter(({ side }) => side % 3 === 1),
      ...how,
    });
  });
  return { l2: Math.log(a.l2 / b.l2) / Math.log(fine / coarse), h1: Math.log(a.h1 / b.h1) / Math.log(fine / coarse) };
}

function expectOptimal({ l2, h1 }, degree) {
  expect(Math.abs(h1 - degree)).toBeLessThan(0.35);
  expect(Math.abs(l2 - degree - 1)).toBeLessThan(0.35);
}

it.each([1, 2, 3, 4, 5, 6])("converges with orders p and p + 1 on a skew curved map at degree %i", (degree) => {
  expectOptimal(orders(skewPatch(), { degree }, [32, 48], "sin(3*x + 1)*cos(2*y)"), degree);
});

it.each([
  ["NURBS", rationalSkewPatch(), { degree: 3, basis: "nurbs" }, [16, 32], {}],
  ["Nitsche's method", rationalSkewPatch(), { degree: 2 }, [16, 32], { weak: true }],
  [
    "a graded mesh",
    skewPatch(),
    { degree: 2, grading: [{ sides: [{ patch: 0, side: 2 }], exponent: 2 }] },
    [16, 32],
    {},
  ],
  ["a singular map", disc(), { degree: 2 }, [16, 32], {}],
  ["a collapsed side", annulusSector({ innerRadius: 0 }), { degree: 2 }, [16, 32], {}],
  ["a volume", skewVolume(), { degree: 2 }, [8, 12], {}],
  ["a curve", curve(), { degree: 4 }, [16, 32], {}],
  ["weighted quadrature", skewPatch(), { degree: 3 }, [32, 48], { method: "weighted", dirichlet: undefined }],
])("converges optimally with %s", (_, patch, options, meshes, how) => {
  expectOptimal(orders(patch, options, meshes, "sin(2*x + 1)*cos(y - z)", how), options.degree);
});

// Relative L² and H¹ errors from an independent prototype, for û = g(ξ) g(η) with g(t) = eᵗ sin πt.
it.each([
  [2, 16, "gauss", 6.18e-5, 1.34e-3],
  [2, 32, "weighted", 4.62e-5, 3.41e-4],
  [3, 16, "weighted", 2.86e-6, 5.69e-5],
  [3, 32, "gauss", 1.72e-7, 7.17e-6],
  [4, 32, "weighted", 4.11e-9, 9.94e-8],
  [5, 16, "gauss", 2.55e-9, 5.15e-8],
  [5, 32, "weighted", 9.51e-11, 1.68e-9],
])("has the known errors at degree %i, %i elements, %s", (degree, subdivisions, method, l2, h1) => {
  const [space, finer] = [1, 2].map((extra) =>
    iga.createSpace(skewPatch(), { degree, subdivisions, quadraturePoints: degree + extra }),
  );
  const [exact] = substitute([parseFormula("exp(x + y)*sin(pi*x)*sin(pi*y)")], (name) =>
    iga.quantities.parameter(name === "x" ? 0 : 1),
  );
  const load = iga.assembleLoad(finer, [
    { terms: [0, 1].map((k) => ({ coefficient: iga.physicalDerivative(exact, k), test: iga.partial(k) })) },
  ]);
  const constraints = iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const { operator, rhs, expand } = iga.eliminate(
    iga.assemble(space, iga.diffusionForm(space), { method }),
    load,
    constraints,
  );
  const errors = iga.errorNorms(finer, expand(applyOperator(directSolver(operator.toCsr()), rhs)), exact);
  const norms = iga.errorNorms(finer, new Float64Array(space.size), exact);
  expect(Math.abs(errors.l2 / norms.l2 / l2 - 1)).toBeLessThan(0.02);
  expect(Math.abs(errors.h1Seminorm / norms.h1Seminorm / h1 - 1)).toBeLessThan(0.02);
});

it.each([curve(), rationalSkewPatch(), skewVolume()])(
  "has outward normals: the divergence theorem holds (%#)",
  (patch) => {
    const space = iga.createSpace(patch, { degree: 6, subdivisions: 4 });
    const [flux] = iga.integrate(space, ["x^2*nx + x*y*ny + sin(z)*nz"], { sides: space.domain.outerSides });
    const [divergence] = iga.integrate(space, [["2*x", "3*x", "3*x + cos(z)"][patch.dimension - 1]]);
    expect(flux).toBeCloseTo(divergence, 10);
  },
);

it("projects Dirichlet data in the physical measure, and leaves null components free", () => {
  const space = iga.createSpace(skewVolume(), { degree: 2, subdivisions: [2, 3, 2], components: 2 });
  const sides = space.domain.outerSides.filter(({ side }) => side !== 3);
  const { values, unknowns } = iga.dirichletConstraints(space, [{ sides, value: [null, "exp(x*y - z)"] }]);
  const error = subtract(iga.quantities.field(iga.value(1)), parseFormula("exp(x*y - z)"));
  const moments = iga.assembleLoad(space, iga.loadForm(space, [null, error], sides), { field: values });
  expect(Math.max(...moments.map(Math.abs))).toBeLessThan(1e-14);
  expect(unknowns.length).toBe(4 * 5 * 4 + 2 * 4 * 2);
});

it("samples a field and its physical derivatives", () => {
  const patch = transformPatch(box([1, 2]), ([x, y]) => [x + 0.5 * y, -y]);
  const space = iga.createSpace(patch, { degree: 3, subdivisions: [2, 3] });
  const { field } = solveFor(space, iga.diffusionForm(space), "x^2*y");
  const formulas = [[], [0], [0, 1]].map((axes) =>
    subtract(iga.quantities.field({ axes }), iga.physicalDerivative("x^2*y", axes)),
  );
  const [y, ...errors] = iga.sample(
    space,
    0,
    [
      [0, 1, 0.3],
      [0.25, 1],
    ],
    ["y", ...formulas],
    field,
  );
  expect([...y]).toEqual([-0.5, -0.5, -0.5, -2, -2, -2]);
  expect(Math.max(...errors.flatMap((list) => [...list.map(Math.abs)]))).toBeLessThan(1e-11);
});
