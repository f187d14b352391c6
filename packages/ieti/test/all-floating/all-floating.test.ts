import * as iga from "@knotwork/assembly";
import { annulusSector, box, createDomain, splitDomain, transformPatch } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { allFloating, type IetiProblem, solveIeti } from "../../src/index.js";
import { distance, mosaic, problemOf, ring, solveDirectly, twisted } from "../support.js";

const law = (space: iga.Space) => iga.elasticityForm(space, { young: 2e11, poissonRatio: 0.3 });
const elastic = (space: iga.Space) => problemOf(space, law(space));
const scalar = iga.createSpace(ring(2, 3), { degree: 3, subdivisions: 3 });
const plane = { degree: 2, subdivisions: 3, components: 2 };
const method = allFloating();

/** Every seventh function is prescribed, so some inside the patches and parts of their sides. */
function scattered(space: iga.Space): iga.Constraints {
  const all = new Int32Array(space.size).map((_, i) => i);
  return { unknowns: all.filter((i) => i % 7 > 0), values: Float64Array.from(all, (i) => (i % 7 ? 0 : Math.sin(i))) };
}

const weakRobin = [...iga.diffusionForm(scalar), ...iga.massForm(scalar, 1e-3, scalar.domain.outerSides.slice(0, 1))];

const problems: Record<string, IetiProblem> = {
  diffusion: problemOf(scalar),
  "a reaction": problemOf(scalar, [...iga.diffusionForm(scalar), ...iga.massForm(scalar, 100)], []),
  "a weak Robin side alone": problemOf(scalar, weakRobin, []),
  "scattered constraints": { ...problemOf(scalar), constraints: scattered(scalar) },
  "a seam": problemOf(iga.createSpace(annulusSector({ angle: 2 * Math.PI }), { degree: 2, subdivisions: 3 })),
  "rotations in the space": elastic(iga.createSpace(ring(2, 2), { ...plane, basis: "nurbs" })),
  "rotations that are not in the space": elastic(iga.createSpace(ring(2, 2), plane)),
  "an elastic solid": elastic(iga.createSpace(twisted([1, 2, 1]), { degree: 3, subdivisions: 1, components: 3 })),
};

describe.each(Object.entries(problems))("with %s", (_, problem) => {
  const expected = solveDirectly(problem);
  it.each(["fast-diagonalization", "parametric", "direct"] as const)("%s agrees with the direct solver", (local) => {
    const { status, coefficients } = solveIeti(problem, { method: allFloating({ local }), tolerance: 1e-10 });
    expect(status).toBe("converged");
    expect(distance(coefficients, expected)).toBeLessThan(1e-7);
  });
});

it("the coarse space holds each patch's rigid motions, unless they have energy", () => {
  const counts = ["diffusion", "a reaction", "rotations in the space", "an elastic solid"].map(
    (name) => solveIeti(problems[name], { method, maxIterations: 0 }).primalCount,
  );
  expect(counts).toEqual([6, 0, 4 * 3, 2 * 6]);
});

it("the iterations grow with neither the patches nor a jump", () => {
  const count = (split: number, diffusion = "1") => {
    const space = iga.createSpace(splitDomain(createDomain([box([1, 1])]), split), { degree: 2, subdivisions: 3 });
    const result = solveIeti(problemOf(space, iga.diffusionForm(space, diffusion)), { method });
    expect(result.status).toBe("converged");
    return result.iterations;
  };
  const few = count(2);
  expect(Math.max(count(3), count(2, "x < 0.5 ? 1e6 : 1"))).toBeLessThanOrEqual(1.25 * few);
});

describe("nested faces pass the patch test", () => {
  const skew = (d: number) =>
    transformPatch(box(new Array(d).fill(1)), (x) => x.map((value, i) => value + 0.3 * x[(i + 1) % d]));
  const finer = { 0: { subdivisions: 4 }, 3: { subdivisions: 2 } };
  it.each<[string, () => iga.Space]>([
    [
      "in a checkerboard, where rows depend on each other",
      () => iga.createSpace(mosaic(skew(3), [2, 2, 1]), { degree: 2, subdivisions: 1, components: 3, patches: finer }),
    ],
    [
      "beside conforming ones",
      () =>
        iga.createSpace(mosaic(skew(2), [3, 2]), {
          degree: 2,
          subdivisions: 1,
          components: 2,
          patches: { ...finer, 5: { degree: 3 } },
        }),
    ],
    [
      "for NURBS",
      () =>
        iga.createSpace(ring(2, 2), {
          degree: 2,
          subdivisions: 1,
          components: 2,
          patches: finer,
          basis: "nurbs",
          quadraturePoints: 10,
        }),
    ],
  ])("%s", (_, build) => {
    const space = build();
    const exact = ["1 + x + 2*y", "3*x - y", "x + z"].slice(0, space.components.length);
    const [form, { outerSides }] = [law(space), space.domain];
    const { status, coefficients, warnings } = solveIeti(
      {
        space,
        form,
        load: iga.loadForm(space, iga.fluxOf(form, exact), outerSides),
        constraints: iga.dirichletConstraints(space, [
          { sides: outerSides.filter((_, k) => k % 2 === 0), value: exact },
        ]),
      },
      { method, tolerance: 1e-11 },
    );
    expect([status, warnings.join()]).toEqual(["converged", expect.stringMatching(/tied/)]);
    expect(iga.errorNorms(space, coefficients, exact).h1).toBeLessThan(1e-7);
  });
});

it("the error on nested faces has the order of the degree", () => {
  const [coarse, fine] = [4, 8].map((subdivisions) => {
    const space = iga.createSpace(ring(2, 2), {
      degree: 2,
      subdivisions,
      patches: { 0: { subdivisions: 2 * subdivisions } },
    });
    const [form, exact] = [iga.diffusionForm(space), ["sin(2*x)*exp(y)"]];
    const constraints = iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: exact }]);
    const { coefficients } = solveIeti(
      { space, form, load: iga.loadForm(space, iga.sourceOf(form, exact)), constraints },
      { method },
    );
    return iga.errorNorms(space, coefficients, exact);
  });
  expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(1.9);
  expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(2.9);
});

it("refuses faces that are not nested, and the options of IETI-DP", () => {
  const space = iga.createSpace(ring(2, 2), { degree: 2, subdivisions: 2, patches: { 1: { subdivisions: 3 } } });
  expect(() => solveIeti(problemOf(space), { method })).toThrow(/patch 1 .* are not\. Use ieti-dp/);
  expect(() => solveIeti(problems.diffusion, { method, primals: ["edges"] })).toThrow(/primals is not an option/);
});
