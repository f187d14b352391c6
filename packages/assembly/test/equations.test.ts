import { evaluate } from "@knotwork/expressions";
import { annulusSector, box } from "@knotwork/geometry";
import { applyOperator, symmetricEigen, toDense } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { describe, expect, it } from "vitest";
import * as iga from "../src/index.js";
import { largest, rationalSkewPatch, skewPatch, skewVolume, solveFor } from "./helpers.js";

const steel = { young: "2 + x*y/4", poissonRatio: "0.3 + x/20" };
const orders = (errorsAt, n) => {
  const [coarse, fine] = [n, 2 * n].map(errorsAt);
  return { l2: Math.log2(coarse.l2 / fine.l2), h1: Math.log2(coarse.h1 / fine.h1) };
};

function solve(space, form, load, conditions) {
  const constraints = iga.dirichletConstraints(space, conditions);
  const system = iga.eliminate(iga.assemble(space, form), iga.assembleLoad(space, load), constraints);
  const factors = directSolver(system.operator.toCsr());
  const field = system.expand(applyOperator(factors, system.rhs));
  factors.dispose();
  system.operator.dispose();
  return field;
}

describe("elasticity", () => {
  it.each([
    { patch: rationalSkewPatch, count: 3 },
    { patch: skewVolume, count: 6 },
  ])("has the $count rigid motions in its kernel, and nothing else", ({ patch, count }) => {
    const { dimension } = patch();
    const space = iga.createSpace(patch(), { degree: 2, subdivisions: 1, basis: "nurbs", components: dimension });
    const operator = iga.assemble(space, iga.elasticityForm(space, steel));
    expect(operator.symmetric).toBe(true);
    const { values } = symmetricEigen(toDense(operator));
    expect(values.filter((value) => Math.abs(value) < 1e-10)).toHaveLength(count);
    for (const motion of iga.rigidMotions(dimension, [1, 2, 3])) {
      const field = solve(space, iga.massForm(space), iga.loadForm(space, motion), []);
      expect(largest(field)).toBeGreaterThan(0.5);
      expect(largest(applyOperator(operator, field))).toBeLessThan(1e-10);
    }
  });

  it.each([false, true])("converges at the optimal orders with tractions (Nitsche: %s)", (weak) => {
    const { l2, h1 } = orders((subdivisions) => {
      const space = iga.createSpace(rationalSkewPatch(), { degree: 2, subdivisions, components: 2 });
      const dirichlet = space.domain.outerSides.slice(0, 2);
      return solveFor(space, iga.elasticityForm(space, steel), ["sin(x + y)", "exp(x)*y"], { dirichlet, weak });
    }, 8);
    expect(l2).toBeGreaterThan(2.85);
    expect(h1).toBeGreaterThan(1.9);
  });

  it("gives Hooke's law in plane strain and plane stress, from either pair of constants", () => {
    const space = iga.createSpace(skewPatch(), { components: 2 });
    // E = 2.6 and ν = 0.3 are λ = 1.5 and μ = 1.
    for (const constants of [
      { young: 2.6, poissonRatio: 0.3 },
      { lambda: 1.5, mu: 1 },
    ]) {
      const stress = (plane, u) => iga.stressOf(space, { ...constants, plane }, u);
      const close = (values) => values.map((value) => expect.closeTo(value, 12));
      const numbers = (matrix) => matrix.flat().map((entry) => evaluate(entry));
      expect(numbers(stress("strain", ["x + 2*y", 0]))).toEqual(close([3.5, 2, 0, 2, 1.5, 0, 0, 0, 1.5]));
      expect(numbers(stress("stress", ["x", "-0.3*y"]))).toEqual(close([2.6, 0, 0, 0, 0, 0, 0, 0, 0]));
      expect(evaluate(iga.vonMisesOf(stress("strain", ["x + 2*y", 0])))).toBeCloseTo(4, 12);
    }
  });
});

describe("the biharmonic equation", () => {
  const u = "sin(x + 0.5)*exp(y/2) + x^2*y^2";
  const slope = "nx*(cos(x + 0.5)*exp(y/2) + 2*x*y^2) + ny*(sin(x + 0.5)*exp(y/2)/2 + 2*x^2*y)";
  // An obtuse corner between simply supported sides makes the dual problem singular, which lowers the L² order.
  it.each([
    { clamped: [], degree: 4, basis: "bspline", patch: annulusSector },
    { clamped: [1, 2, 3, 4], degree: 3, basis: "bspline" },
    { clamped: [1, 4], degree: 4, basis: "nurbs" },
  ])(
    "keeps its order with data, clamped on $clamped at degree $degree",
    ({ clamped, degree, basis, patch = rationalSkewPatch }) => {
      const { l2, h1 } = orders((subdivisions) => {
        const space = iga.createSpace(patch(), { degree, subdivisions, basis });
        const form = iga.biharmonicForm(space);
        const [held, supported] = [true, false].map((wanted) =>
          space.domain.outerSides.filter(({ side }) => clamped.includes(side) === wanted),
        );
        const load = [
          ...iga.loadForm(space, iga.sourceOf(form, [u])),
          ...iga.laplacianLoad(space, iga.laplacianOf(u, 2), supported),
        ];
        const conditions = [
          { sides: held, value: u, normalDerivative: slope },
          { sides: supported, value: u },
        ];
        return iga.errorNorms(space, solve(space, form, load, conditions), u);
      }, 16);
      expect(l2).toBeGreaterThan(degree + 0.7);
      expect(h1).toBeGreaterThan(degree - 0.2);
    },
  );
});

describe("SUPG", () => {
  const stabilized = (space, form, source, boundary) => {
    const load = iga.loadForm(space, source);
    const supg = iga.supgForms(space, form, load);
    const conditions = [{ sides: space.domain.outerSides, value: boundary }];
    return solve(space, [...form, ...supg.form], [...load, ...supg.load], conditions);
  };

  it("is consistent: a solution in the space is reproduced", () => {
    const space = iga.createSpace(skewPatch(), { degree: 4, subdivisions: [3, 2], quadraturePoints: 8 });
    const form = [
      ...iga.diffusionForm(space, [
        ["(1 + x^2)/50", 0.005],
        [0.005, "(1 + y)/50"],
      ]),
      ...iga.convectionForm(space, ["3 + y", "-x"]),
      ...iga.massForm(space, "1 + x"),
    ];
    const u = "x^2 - 3*x*y + y";
    expect(iga.errorNorms(space, stabilized(space, form, iga.sourceOf(form, [u]), u), u).h1).toBeLessThan(1e-10);
  });

  it.each([1, 2, 3, 5])("confines an unresolved layer at degree %i", (degree) => {
    const space = iga.createSpace(box([1]), { degree, subdivisions: 32 });
    const form = [...iga.diffusionForm(space, 1e-5), ...iga.convectionForm(space, [1])];
    const points = Array.from({ length: 50 }, (_, k) => k / 100);
    const [values] = iga.sample(space, 0, [points], [iga.quantities.field()], stabilized(space, form, 1, 0));
    expect(largest(values.map((value, k) => value - points[k]))).toBeLessThan(5e-3);
    expect(iga.meshPeclet(space, form)).toBeCloseTo(1 / 32 / 2e-5, 6);
  });

  it("measures the Péclet number along the flow", () => {
    const space = iga.createSpace(annulusSector({ innerRadius: 1, outerRadius: 2 }), { subdivisions: [10, 3] });
    const form = [...iga.diffusionForm(space, 0.01), ...iga.convectionForm(space, ["x", "y"])];
    expect(iga.meshPeclet(space, form)).toBeCloseTo((1.95 * 0.1) / 0.02, 9);
  });
});
