import * as iga from "@knotwork/assembly";
import { annulusSector, box, createDomain, extrude, joinPeriodic, refinePatch, splitDomain } from "@knotwork/geometry";
import { applyOperator, randomVector } from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import { type IetiOptions, type IetiProblem, ietiInverse, solveIeti } from "../src/index.js";
import { kornConstant } from "../src/internal.js";
import { distance, mosaic, problemOf, ring, solveDirectly, twisted } from "./support.js";

const mesh = { degree: 2, subdivisions: 3 };
const uneven = { ...mesh, patches: { 1: { degree: 3 }, 4: { subdivisions: 5 } } };
const square = (times: number) => splitDomain(createDomain([box([1, 1])]), times);

function expectAgreement(
  problem: IetiProblem,
  variants: readonly IetiOptions[] = [{}, { method: "bddc" }],
  error = 1e-7,
) {
  const expected = solveDirectly(problem);
  return variants.map((options) => {
    const result = solveIeti(problem, { tolerance: 1e-10, threads: 1, ...options });
    expect(result.status, JSON.stringify(options)).toBe("converged");
    expect(distance(result.coefficients, expected), JSON.stringify(options)).toBeLessThan(error);
    return result;
  });
}

function elasticProblem(domain: ReturnType<typeof ring>, options: iga.SpaceOptions = mesh): IetiProblem {
  const space = iga.createSpace(domain, { ...options, components: domain.dimension });
  return problemOf(space, iga.elasticityForm(space, { lambda: 2, mu: 1 }));
}

describe("agrees with the direct solver", () => {
  it("in 2D, where BDDC has the spectrum of IETI-DP and more primals lower it", () => {
    const [dual, primal, vertices, lumped] = expectAgreement(
      problemOf(iga.createSpace(ring(), { degree: 3, subdivisions: 4 })),
      [
        {},
        { method: "bddc" },
        { primals: ["vertices"] },
        { preconditioner: "lumped" },
        { primals: ["edges"], scaling: "coefficient" },
        { scaling: "multiplicity", coarse: "first", krylov: "gmres" },
      ],
    );
    expect(primal.condition).toBeCloseTo(dual.condition as number, 1);
    for (const weaker of [vertices, lumped]) expect(weaker.condition).toBeGreaterThan(1.5 * (dual.condition as number));
  });

  it("in 3D, with one primal for each shared vertex, edge and face", () => {
    const space = iga.createSpace(twisted([2, 2, 2]), { degree: 2, subdivisions: 2 });
    const kinds = [["vertices"], ["edges"], ["faces"], ["vertices", "edges", "faces"]] as const;
    const results = expectAgreement(
      problemOf(space, undefined, space.domain.outerSides),
      kinds.map((primals) => ({ primals })),
    );
    expect(results.map(({ primalCount }) => primalCount)).toEqual([1, 6, 12, 19]);
  });

  it.each([
    { name: "mixed interfaces", domain: ring(), options: uneven },
    { name: "dG everywhere", domain: ring(2, 3), options: { ...uneven, coupling: "dg" } },
    {
      name: "mixed interfaces in 3D",
      domain: twisted([2, 2, 1]),
      options: { degree: 2, subdivisions: 2, patches: { 1: { degree: 3 } } },
    },
    { name: "NURBS", domain: ring(2, 2), options: { ...mesh, basis: "nurbs" } },
  ] as const)("with $name", ({ domain, options }) => {
    for (const { krylov } of expectAgreement(problemOf(iga.createSpace(domain, options)))) expect(krylov).toBe("cg");
  });

  it("for elasticity, where normal averages lie between corners and edge averages", () => {
    const variants = [[], ["normals"], ["edges"]] as const;
    const conditions = expectAgreement(
      elasticProblem(ring()),
      variants.map((means) => ({ primals: ["vertices", ...means] })),
    ).map(({ condition = 0 }) => condition);
    expect(conditions).toEqual(conditions.toSorted((a, b) => b - a));
    expectAgreement(elasticProblem(ring(2, 3), uneven));
    expectAgreement(elasticProblem(twisted([2, 2, 1]), { degree: 2, subdivisions: 2 }), [
      {},
      { primals: ["vertices", "normals"] },
    ]);
  });

  it.each([mesh, uneven])("by GMRES for convection and for an indefinite form", (options) => {
    const space = iga.createSpace(ring(2, 3), options);
    for (const lower of [iga.convectionForm(space, [10, "10*x"]), iga.massForm(space, -50)]) {
      const problem = problemOf(space, [...iga.diffusionForm(space), ...lower], space.domain.outerSides);
      for (const { krylov, condition } of expectAgreement(problem))
        expect([krylov, (condition ?? 0) >= 1]).toEqual(["gmres", true]);
      expect(() => solveIeti(problem, { krylov: "cg" })).toThrow(/Use gmres/);
    }
  });

  it("on a seam, a collapsed axis, a periodic domain and a line", () => {
    const cylinder = splitDomain(createDomain([extrude(annulusSector({ innerRadius: 0, angle: 2 * Math.PI }))]));
    const flat = square(1);
    const [left, right] = [1, 2].map((wanted) => flat.outerSides.filter(({ side }) => side === wanted));
    const domains = [
      createDomain([annulusSector({ angle: 2 * Math.PI })]),
      cylinder,
      joinPeriodic(flat, left, right),
      mosaic(box([1]), [3]),
    ];
    for (const domain of domains) {
      const space = iga.createSpace(domain, { degree: 2, subdivisions: 2 });
      expectAgreement(problemOf(space, undefined, domain.outerSides));
    }
  });

  it.each([1e-200, 1e200])("with the coefficient %d", (size) => {
    const space = iga.createSpace(square(1), mesh);
    expectAgreement(problemOf(space, iga.diffusionForm(space, size)));
  });

  it("with weighted quadrature, whose matrix it then solves", () => {
    const problem = problemOf(iga.createSpace(ring(2, 2), { degree: 3, subdivisions: 4 }));
    const { coefficients } = solveIeti(problem, { assembly: { method: "weighted" }, tolerance: 1e-12 });
    const { unknowns } = problem.constraints as iga.Constraints;
    const forces = applyOperator(iga.assemble(problem.space, problem.form, { method: "weighted" }), coefficients);
    const load = iga.assembleLoad(problem.space, problem.load as iga.Form);
    for (const i of unknowns) expect(forces[i]).toBeCloseTo(load[i], 9);
  });
});

describe("with its defaults", () => {
  const jumping = (contrast: number) => `sin(1.7 * patch^2) > 0 ? ${contrast} : 1`;
  const numbered = (times: number) => {
    const domain = square(times);
    return { ...domain, origins: domain.patches.map((_, k) => k) };
  };

  it("needs as many iterations on 256 patches as on 16, under jumps of 1e6", () => {
    const [few, many] = [2, 4].map((times) => {
      const space = iga.createSpace(numbered(times), mesh);
      return solveIeti(problemOf(space, iga.diffusionForm(space, jumping(1e6))), { threads: 1 }).iterations;
    });
    expect(few).toBeLessThan(10);
    expect(many).toBeLessThanOrEqual(few + 2);
  });

  it("bears jumps of 1e8 with a mesh ratio of 16, which multiplicity scaling does not", () => {
    const space = iga.createSpace(numbered(2), {
      degree: 2,
      subdivisions: 1,
      patches: { 0: { subdivisions: 16 }, 3: { subdivisions: 16 } },
    });
    const problem = problemOf(space, iga.diffusionForm(space, jumping(1e8)), space.domain.outerSides);
    const [{ condition, krylov }] = expectAgreement(problem, [{}], 1e-6);
    expect([krylov, (condition ?? 0) < 3]).toEqual(["cg", true]);
    expect(solveIeti(problem, { scaling: "multiplicity", maxIterations: 30 }).condition).toBeGreaterThan(1e3);
  });

  it("warns where rounding spoils the coarse solution", () => {
    const space = iga.createSpace(numbered(2), mesh);
    const warningsAt = (contrast: number) =>
      solveIeti(problemOf(space, iga.diffusionForm(space, `patch == 5 ? ${contrast} : 1`))).warnings;
    expect(warningsAt(1e8)).toEqual([]);
    expect(warningsAt(1e11).join()).toMatch(/nearly singular/);
  });

  it("gives a floating problem the solution of mean zero", () => {
    const space = iga.createSpace(mosaic(box([2, 1]), [3, 2]), mesh);
    const form = iga.diffusionForm(space);
    const exact = "x^2 - y - 5/6";
    const load = [
      ...iga.loadForm(space, -2),
      ...iga.loadForm(space, iga.fluxOf(form, [exact]), space.domain.outerSides),
    ];
    const { coefficients, warnings } = solveIeti({ space, form, load }, { tolerance: 1e-12 });
    expect(iga.errorNorms(space, coefficients, exact).h1).toBeLessThan(1e-9);
    expect(warnings).toEqual([expect.stringMatching(/only up to a constant/)]);
  });

  it("splits at knots of C⁰ without changing the space, and else suggests split", () => {
    const kinked = iga.createSpace(refinePatch(box([2, 1]), [3, 2]), { degree: 2, subdivisions: 10 });
    const [{ subdomains, warnings }] = expectAgreement(problemOf(kinked), [{}]);
    expect([subdomains, warnings]).toEqual([6, []]);
    expect(expectAgreement(problemOf(iga.createSpace(annulusSector(), mesh)), [{}])[0].warnings.join()).toMatch(
      /Use split/,
    );
  });
});

it("adds primals where those asked for leave a patch loose", () => {
  const [{ warnings }] = expectAgreement(problemOf(iga.createSpace(ring(2, 3), mesh)), [{ primals: [] }]);
  expect(warnings.join()).toMatch(/leave some patches loose/);
});

it("reports an iteration that was cut short", () => {
  const problem = problemOf(iga.createSpace(ring(2, 3), mesh));
  expect(solveIeti(problem, { maxIterations: 2 })).toMatchObject({ status: "not-converged", iterations: 2 });
  expect(solveIeti(problem, { onIteration: () => false })).toMatchObject({ status: "not-converged", iterations: 1 });
});

it.each([
  [{ primals: ["corners"] }, /must be one of vertices/],
  [{ primals: ["normals"] }, /one component for each axis/],
  [{ method: "bddc", preconditioner: "lumped" }, /not of bddc/],
  [{ assembly: { method: "gauss-matrix-free" } }, /need a matrix/],
  [{ tolerance: Number.NaN }, /tolerance/],
  [{ gather: false }, /needs a communicator/],
])("refuses %j", (options, message) => {
  expect(() => solveIeti(problemOf(iga.createSpace(square(1), mesh)), options as IetiOptions)).toThrow(message);
});

it.each(["ieti-dp", "bddc"] as const)("inverts for one right-hand side after another by %s", (method) => {
  const space = iga.createSpace(ring(2, 3), uneven);
  const { unknowns } = problemOf(space).constraints as iga.Constraints;
  for (const form of [
    iga.diffusionForm(space),
    [...iga.diffusionForm(space), ...iga.convectionForm(space, [1, "x"])],
  ]) {
    const operator = iga.assemble(space, form).restrict(unknowns);
    const inverse = ietiInverse(space, form, { method, unknowns, tolerance: 1e-11 });
    for (const seed of [1, 2]) {
      const x = randomVector(unknowns.length, seed);
      expect(distance(applyOperator(inverse, applyOperator(operator, x)), x)).toBeLessThan(1e-8);
    }
    inverse.dispose();
  }
});

describe("the Korn constant", () => {
  const space = iga.createSpace(mosaic(box([12, 2]), [6, 1]), { degree: 3, subdivisions: 4, components: 2 });
  const clamped = (sides: typeof space.domain.outerSides) =>
    iga.dirichletConstraints(space, [{ sides, value: [0, 0] }]);

  it("is 1/√2 for a body that is clamped all round", () => {
    expect(kornConstant(space, clamped(space.domain.outerSides))).toBeCloseTo(Math.SQRT1_2, 3);
  });

  it("does not exist for a free one", () => {
    expect(() => kornConstant(space, iga.dirichletConstraints(space))).toThrow(/rigid motion/);
  });
});
