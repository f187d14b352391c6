import * as iga from "@knotwork/assembly";
import { annulusSector, box, createDomain, splitDomain } from "@knotwork/geometry";
import { cholesky } from "@knotwork/sparse";
import { describe, expect, it } from "vitest";
import { type IetiProblem, inexactBddc, inexactIetiDp, type PatchPreconditioner, solveIeti } from "../../src/index.js";
import { distance, problemOf, ring, solveDirectly, twisted } from "../support.js";

const factored: PatchPreconditioner = (_space, _form, { operator }) => cholesky(operator.toCsr());

const methods = {
  minres: inexactIetiDp(),
  "minres with two steps": inexactIetiDp({ steps: 2 }),
  "minres with direct solvers": inexactIetiDp({ local: "direct" }),
  "bramble-pasciak": inexactIetiDp({ variant: "bramble-pasciak" }),
  nested: inexactIetiDp({ variant: "nested" }),
  "direct-neumann": inexactIetiDp({ variant: "direct-neumann" }),
  bddc: inexactBddc(),
  "bddc with a plug-in": inexactBddc({ local: factored }),
};

const elastic = (space: iga.Space) => problemOf(space, iga.elasticityForm(space, { young: 2e11, poissonRatio: 0.3 }));
const scalar = iga.createSpace(ring(2, 3), { degree: 3, subdivisions: 4 });

const problems: Record<string, IetiProblem> = {
  "floating patches": problemOf(scalar),
  "a solid": problemOf(iga.createSpace(twisted([2, 2, 1]), { degree: 2, subdivisions: 2 })),
  "meshes that do not match": problemOf(
    iga.createSpace(ring(2, 2), { degree: 2, subdivisions: 4, patches: { 1: { subdivisions: 7 }, 2: { degree: 3 } } }),
  ),
  elasticity: elastic(iga.createSpace(ring(2, 2), { degree: 2, subdivisions: 3, components: 2 })),
  "a seam": problemOf(iga.createSpace(annulusSector({ angle: 2 * Math.PI }), { degree: 2, subdivisions: 3 })),
  "no interior": problemOf(iga.createSpace(ring(3, 3), { degree: 1, subdivisions: 1 })),
};

describe.each(Object.entries(problems))("with %s", (_, problem) => {
  const expected = solveDirectly(problem);
  it.each(Object.entries(methods))("%s agrees with the direct solver", (_, method) => {
    const { status, iterations, coefficients } = solveIeti(problem, { method, tolerance: 1e-10 });
    expect(status).toBe("converged");
    expect(iterations).toBeLessThan(100);
    expect(distance(coefficients, expected)).toBeLessThan(1e-7);
  });
});

it("the variants on the multipliers keep the condition number of exact solvers", () => {
  const exact = solveIeti(problemOf(scalar)).condition as number;
  for (const method of [methods.nested, methods["direct-neumann"]])
    expect((solveIeti(problemOf(scalar), { method }).condition as number) / exact).toBeCloseTo(1, 1);
});

it("BDDC with exact local solvers, or on rectangles, has the spectrum of IETI-DP", () => {
  const space = iga.createSpace(splitDomain(createDomain([box([2, 1])]), 2), { degree: 2, subdivisions: [5, 3] });
  const problem = problemOf(space, iga.diffusionForm(space), space.domain.outerSides);
  const conditionBy = (method) => solveIeti(problem, { method, tolerance: 1e-12 }).condition as number;
  for (const method of [inexactBddc({ local: "direct" }), methods.bddc])
    expect(conditionBy(method) / conditionBy("ieti-dp")).toBeCloseTo(1, 1);
});

it("the iterations grow with neither the patches, nor a jump, nor the penalty", () => {
  const count = (split: number, diffusion = "1", options: iga.SpaceOptions = {}) => {
    const domain = splitDomain(createDomain([annulusSector()]), split);
    const space = iga.createSpace(domain, { degree: 2, subdivisions: 3, ...options });
    const result = solveIeti(problemOf(space, iga.diffusionForm(space, diffusion)), { method: methods.bddc });
    expect(result.status).toBe("converged");
    return result.iterations;
  };
  const few = count(2);
  expect(count(3)).toBeLessThanOrEqual(few + 2);
  expect(count(2, "x^2 + y^2 < 2.25 ? 1e6 : 1")).toBeLessThanOrEqual(few + 2);
  expect(count(1, "1", { coupling: "dg", penalty: 100 })).toBeLessThanOrEqual(count(1, "1", { coupling: "dg" }) + 2);
});

it("needs no matrix", () => {
  const options = { method: methods.bddc, assembly: { method: "gauss-matrix-free" } } as const;
  const { coefficients, assembly } = solveIeti(problemOf(scalar), options);
  expect(assembly).toBe("gauss-matrix-free");
  expect(distance(coefficients, solveDirectly(problemOf(scalar)))).toBeLessThan(1e-6);
});

it("finds the same solution from a random start", () => {
  const options = { method: methods.minres, randomStart: true, relativeTo: "rhs" } as const;
  const { coefficients, history } = solveIeti(problemOf(scalar), options);
  expect(history[0]).not.toBe(1);
  expect(distance(coefficients, solveDirectly(problemOf(scalar)))).toBeLessThan(1e-6);
});

it("adds primals where rotations are left free", () => {
  const { warnings, coefficients } = solveIeti(problems.elasticity, { method: methods.nested, primals: ["normals"] });
  expect(warnings.join()).toMatch(/loose/);
  expect(distance(coefficients, solveDirectly(problems.elasticity))).toBeLessThan(1e-6);
});

it("refuses what cannot work", () => {
  const withTerm = (term: iga.Form) => problemOf(scalar, [...iga.diffusionForm(scalar), ...term]);
  const method = methods["bramble-pasciak"];
  expect(() => solveIeti(withTerm(iga.convectionForm(scalar, [1, 0])), { method })).toThrow(/symmetric/);
  expect(() => solveIeti(withTerm(iga.massForm(scalar, -30)), { method })).toThrow(/positive definite/);
  expect(() => solveIeti(problemOf(scalar, iga.massForm(scalar)), { method })).toThrow(/diffusion/);
  const assembly = { method: "gauss-matrix-free" } as const;
  expect(() => solveIeti(problems["meshes that do not match"], { method, assembly })).toThrow(/needs a matrix/);
  expect(() => inexactIetiDp({ variant: "nested", local: "direct" })).toThrow(RangeError);
  expect(() => inexactIetiDp({ steps: 0 })).toThrow(RangeError);
});
