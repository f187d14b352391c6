import * as iga from "@knotwork/assembly";
import { annulusSector, box, createDomain, disc, Patch, twistedBox } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { solveLinearProblem } from "../src/solving/index.js";
import { solve } from "./support.js";

const skew = () =>
  new Patch({
    bases: [0, 1].map(() => SplineBasis.uniform(2, 1)),
    points: [0, 0, 0.5, -0.2, 1, 0, -0.1, 0.5, 0.6, 0.6, 1.3, 0.5, 0.2, 1, 0.7, 1.3, 1.5, 1.5],
    spaceDimension: 2,
  });

/** Dirichlet data on the listed side numbers, and the solution's flux on the others. */
function problemFor(geometry, options, exact, { formOf = iga.diffusionForm, dirichlet = [1, 4], extra = [] } = {}) {
  const space = iga.createSpace(geometry, options);
  const form = formOf(space);
  const [fixed, free] = [true, false].map((wanted) =>
    space.domain.outerSides.filter(({ side }) => dirichlet.includes(side) === wanted),
  );
  const load = [
    ...iga.loadForm(space, iga.sourceOf(form, [exact])),
    ...iga.loadForm(space, iga.fluxOf(form, [exact]), free),
    ...extra,
  ];
  return { space, form, load, constraints: iga.dirichletConstraints(space, [{ sides: fixed, value: exact }]) };
}

const diffusion = (formula) => ({ formOf: (space) => iga.diffusionForm(space, formula) });
const transport = (speed) => ({
  formOf: (space) => [...iga.diffusionForm(space), ...iga.convectionForm(space, [speed, `${speed}*x`])],
});
const wave = "sin(3*x + 1)*cos(2*y + z)";

describe("auto keeps the error of Gauss", () => {
  it.each([
    ["weighted-matrix-free", "an odd degree", skew(), { subdivisions: 32 }, wave],
    ["weighted-matrix-free", "an even degree", skew(), { degree: 4, subdivisions: 48 }, wave],
    ["weighted-matrix-free", "a volume", twistedBox(), { degree: 5, subdivisions: 8 }, wave],
    ["weighted-matrix-free", "NURBS", annulusSector(), { basis: "nurbs", subdivisions: 16 }, wave],
    ["weighted-matrix-free", "a nearly linear solution", skew(), { subdivisions: 8 }, `x - 2*y + 1e-4*${wave}`],
    [
      "weighted-matrix-free",
      "a steep coefficient",
      skew(),
      { subdivisions: 16 },
      wave,
      diffusion("2 + tanh(20*(x - y))"),
    ],
    ["weighted-matrix-free", "convection", skew(), { subdivisions: 16 }, wave, transport(5)],
    [
      "weighted-matrix-free",
      "a coefficient by patch",
      skew(),
      { subdivisions: 16 },
      wave,
      diffusion("patch == 0 ? 1 + x^2 : 2"),
    ],
    ["gauss", "a low degree", skew(), { degree: 2, subdivisions: 16 }, wave],
    ["gauss", "a kink", annulusSector({ angle: 3 }), { subdivisions: 16 }, wave],
    ["gauss", "a singular map", disc(), { subdivisions: 16 }, wave],
    ["gauss", "a rough coefficient", skew(), { subdivisions: 16 }, wave, diffusion("1 + abs(x - 0.5)")],
    ["gauss", "a coefficient that vanishes on a side", box([1, 2]), { subdivisions: 16 }, wave, diffusion("y")],
  ])("and takes %s for %s", (method, _, geometry, options, exact, how) => {
    const problem = problemFor(geometry, options, exact, how);
    const solver = { tolerance: 1e-11 };
    const [auto, gauss] = ["auto", "gauss"].map((name) =>
      solveLinearProblem(problem, { assembly: { method: name }, solver }),
    );
    const [found, expected] = [auto, gauss].map(({ coefficients }) =>
      iga.errorNorms(problem.space, coefficients, exact),
    );
    expect([auto.status, auto.assembly, auto.warnings]).toEqual(["converged", method, []]);
    expect(Math.abs(found.h1 / expected.h1 - 1)).toBeLessThan(0.01);
    expect(Math.abs(found.l2 / expected.l2 - 1)).toBeLessThan(0.1);
  });
});

describe.each(["direct", "fast-diagonalization"])("with %s", (method) => {
  const solver = { method, tolerance: 1e-10 };

  it.each([
    ["diffusion", skew(), {}],
    ["convection", skew(), transport(2)],
    ["a ring", annulusSector({ angle: 2 * Math.PI }), {}],
  ])("a pure Neumann problem of %s gets mean zero", (_, geometry, how) => {
    const problem = problemFor(geometry, { degree: 4, subdivisions: 24 }, wave, { ...how, dirichlet: [] });
    const { status, coefficients, warnings } = solveLinearProblem(problem, { solver });
    const [integral, area] = iga.integrate(problem.space, [wave, 1]);
    expect(status).toBe("converged");
    expect(warnings).toEqual([expect.stringMatching(/mean zero/)]);
    expect(iga.errorNorms(problem.space, coefficients, `${wave} - (${integral / area})`).l2).toBeLessThan(1e-5);
  });

  it.each([{}, transport(1)])("data that do not balance are refused with the amount (%#)", (how) => {
    const problem = problemFor(box([2, 1]), {}, "x^2", {
      ...how,
      dirichlet: [],
      extra: [{ terms: [{ coefficient: 0.25, test: iga.value() }] }],
    });
    expect(() => solveLinearProblem(problem, { solver })).toThrow(/must balance, but they sum to 0\.5 /);
  });

  it("a source that jumps may miss the balance by its quadrature error", () => {
    const space = iga.createSpace(box([1, 1]), { subdivisions: 7 });
    const problem = {
      space,
      form: iga.diffusionForm(space),
      load: iga.loadForm(space, "x < 0.3 ? 7 : -3"),
      constraints: iga.dirichletConstraints(space),
    };
    expect(solveLinearProblem(problem, { solver }).status).toBe("converged");
  });

  it("only the piece without a Dirichlet side floats", () => {
    const space = iga.createSpace(createDomain([box([1, 1]), box([1, 2], [3, 0])]));
    const form = iga.diffusionForm(space);
    const load = iga.loadForm(space, iga.fluxOf(form, ["x"]), space.domain.outerSides);
    const constraints = iga.dirichletConstraints(space, [{ sides: [{ patch: 0, side: 2 }], value: 1 }]);
    const { coefficients, warnings } = solveLinearProblem({ space, form, load, constraints }, { solver });
    expect(warnings).toEqual([expect.stringMatching(/piece with patch 1 /)]);
    expect(iga.errorNorms(space, coefficients, "patch == 0 ? x : x - 3.5").h1).toBeLessThan(1e-8);
  });

  it("an indefinite problem is solved", () => {
    const problem = problemFor(skew(), { degree: 2, subdivisions: 32 }, wave, {
      formOf: (space) => [...iga.diffusionForm(space), ...iga.massForm(space, -40)],
    });
    expect(iga.errorNorms(problem.space, solveLinearProblem(problem, { solver }).coefficients, wave).l2).toBeLessThan(
      1e-4,
    );
  });

  it("a space with no unknowns is its boundary data", () => {
    const problem = problemFor(box([1, 2]), { degree: 1, subdivisions: 1 }, "x + y", { dirichlet: [1, 2] });
    expect(
      iga.errorNorms(problem.space, solveLinearProblem(problem, { solver }).coefficients, "x + y").h1,
    ).toBeLessThan(1e-12);
  });
});

it("stops at the limit of iterations or when asked, and tries nothing else", () => {
  const problem = problemFor(skew(), { subdivisions: 16 }, wave);
  const limited = solveLinearProblem(problem, { solver: { maxIterations: 3 } });
  expect([limited.status, limited.solver.iterations, limited.history.length]).toEqual(["not-converged", 3, 4]);
  const stopped = solveLinearProblem(problem, { onProgress: ({ iteration }) => iteration !== 2 });
  expect([stopped.status, stopped.solver.iterations, stopped.solver.method]).toEqual([
    "not-converged",
    2,
    "fast-diagonalization",
  ]);
});

it("goes on to the direct solver where the iteration fails, and says so", () => {
  const problem = problemFor(skew(), { degree: 2, subdivisions: 24 }, wave, transport(1e7));
  const { status, solver, warnings } = solveLinearProblem(problem);
  expect([status, solver.method]).toEqual(["converged", "direct"]);
  expect(warnings).toEqual([expect.stringMatching(/did not converge.*went on to direct/)]);
});

it("refuses what cannot work together", () => {
  const problem = problemFor(skew(), {}, wave, transport(1));
  expect(() =>
    solveLinearProblem(problem, { assembly: { method: "gauss-matrix-free" }, solver: { method: "direct" } }),
  ).toThrow(/needs a matrix/);
  expect(() => solveLinearProblem(problem, { solver: { krylov: "cg" } })).toThrow(/Use gmres/);
});

it.each([
  [4, "gauss"],
  [128, "surrogate"],
])("a surrogate matrix on %d² elements is reported as %s", (subdivisions, assembly) => {
  const problem = problemFor(annulusSector(), { degree: 2, subdivisions }, wave);
  expect(solveLinearProblem(problem, { assembly: { method: "surrogate" } }).assembly).toBe(assembly);
});

it("surrogate matrices change an eigenvalue by less than the mesh does", () => {
  const [surrogate, gauss, finer] = [
    ["surrogate", 2],
    ["gauss", 2],
    ["gauss", 3],
  ].map(
    ([assembly, degree]) =>
      solve({
        geometry: { shape: "quarter-annulus" },
        equation: { type: "eigen", count: 1 },
        boundary: [{ on: "all", dirichlet: 0 }],
        space: { degree, subdivisions: 128 },
        assembly,
      }).report,
  );
  const errorOf = ({ eigenvalues }) => Math.abs(eigenvalues[0] - finer.eigenvalues[0]);
  expect(surrogate.assembly).toBe("surrogate");
  expect(errorOf(surrogate) / errorOf(gauss)).toBeCloseTo(1, 1);
});
