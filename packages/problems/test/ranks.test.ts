// Threads stand in for the processes of MPI, which the tests of the command run.
import { serialCommunicator, startRanks } from "@knotwork/parallel";
import { afterAll, describe, expect, it } from "vitest";
import { defineProblem, solveOnRanks } from "../src/index.js";
import { program } from "./ranks-program.js";

const poisson = {
  geometry: { shape: "quarter-annulus", split: 2 },
  equation: { type: "poisson", diffusion: "1 + x^2", source: "exact" },
  exact: "sin(x)*cos(y)",
  boundary: [
    { on: [1, 3], dirichlet: "exact" },
    { on: "rest", neumann: "exact" },
  ],
  space: { degree: [2, 3], subdivisions: [3, 2] },
  solver: { method: "ieti-dp" },
  probes: [
    [1.2, 0.5],
    [0.1, 1.8],
    [5, 5],
  ],
  output: { vtk: "u.vtm", samples: 1 },
};
const elasticity = {
  ...poisson,
  equation: { type: "elasticity", young: 10, poissonRatio: 0.3, source: "exact" },
  exact: ["sin(x)*y", "x*cos(y)"],
};
const heat = {
  ...poisson,
  geometry: { shape: "quarter-annulus" },
  equation: { type: "heat", diffusion: "1 + x^2", source: "exact", initial: "exact" },
  exact: "sin(x + t)*cos(y)",
  time: { method: "slabs", end: 0.9, subdivisions: 12, degree: 1 },
  solver: { across: "multigrid" },
  // The ranks meet at 0.3 and 0.6, where the solution jumps.
  probes: [0, 0.1 + 0.2, 0.3, 0.45, 0.6, 0.9, 1.5].map((t) => [1.2, 0.5, t]),
  output: { vtk: "u.pvd", times: 3, csv: "u.csv", samples: 1 },
};
const control = {
  geometry: { shape: "quarter-annulus" },
  equation: { type: "parabolic-control", regularization: 1e-2, desired: "t*x*y", source: "x + sin(5*t)" },
  exact: "t*x",
  boundary: { on: "all", dirichlet: 0 },
  space: { degree: 2, subdivisions: [3, 4] },
  time: { subdivisions: 6 },
  solver: { tolerance: 1e-12 },
  probes: [0, 1 / 3, 0.5, 1].map((t) => [1.2, 0.5, t]),
  output: { vtk: "u.pvd", times: 3, csv: "u.csv", samples: 1 },
};
const natural = [{ on: "all", neumann: "exact" }];

describe("three ranks give the report and the files of one process", () => {
  const start = () => startRanks(new URL("./ranks-program.ts", import.meta.url), 3);
  let ranks = start();
  afterAll(() => ranks.dispose());
  const run = (keys: object) => {
    if (ranks.ended) ranks = start();
    return ranks.run(keys, program);
  };

  it.each(
    Object.entries({
      "conforming IETI-DP": poisson,
      "dG with Nitsche's method": {
        ...poisson,
        space: { ...poisson.space, coupling: "dg" },
        boundary: [{ on: "all", dirichlet: "exact", method: "nitsche" }],
      },
      "inexact IETI-DP": { ...poisson, solver: { method: "ieti-dp", local: "fast-diagonalization", coarse: "first" } },
      "a solution that is fixed up to a constant": { ...poisson, boundary: natural },
      "elasticity with one translation free": {
        ...elasticity,
        boundary: [
          { on: 3, dirichlet: [null, "x"] },
          { on: 3, neumann: ["exact", null] },
          { on: "rest", neumann: "exact" },
        ],
      },
      "time-parallel multigrid": heat,
      "parabolic control": control,
      "parabolic control by multigrid": { ...control, solver: { method: "multigrid", tolerance: 1e-11 } },
    }),
  )("for %s", (_, keys) => {
    const { status, advice, files } = run(keys);
    expect([status, advice]).toEqual(["converged", []]);
    expect(Math.min(...files)).toBeGreaterThan(0);
  });

  it("with more ranks than patches", () => {
    const { advice, files } = run({ ...poisson, geometry: { shape: "quarter-annulus" } });
    expect([advice, files]).toEqual([[expect.stringMatching(/^Only 1 of the 3 ranks.*split/)], [2, 0, 0]]);
  });

  it("with more ranks than slabs, which take turns", () => {
    const { advice } = run({ ...heat, solver: {}, time: { ...heat.time, elementsPerSlab: 6 } });
    expect(advice).toEqual([expect.stringMatching(/^Only 2 of the 3/), expect.stringMatching(/across: multigrid/)]);
  });

  it("if the solver does not converge", () => {
    const result = run({ ...poisson, solver: { method: "ieti-dp", maxIterations: 2 } });
    expect(result).toMatchObject({ status: "not-converged", files: [0, 0, 0] });
  });
});

it.each([
  [{ system: "3x3" }, /solver\.system: 3x3 needs whole vectors.*use reduced/],
  [{ method: "direct" }, /solver\.method: direct needs whole vectors.*use auto/],
])("refuses the control solver %j on several ranks", (solver, message) => {
  expect(() => solveOnRanks(defineProblem({ ...control, solver }), { ...serialCommunicator(), size: 2 })).toThrow(
    message,
  );
});

it("sends SUPG to one process, and not to the method auto on ranks", () => {
  const equation = { type: "poisson", velocity: [1, 2], stabilization: "supg", source: 1 };
  const problem = defineProblem({ ...poisson, equation, solver: {} });
  expect(() => solveOnRanks(problem, serialCommunicator())).toThrow(/without SUPG.*Run without --mpi/);
});

it("takes IETI-DP for auto", () => {
  const { report } = solveOnRanks(defineProblem({ ...poisson, solver: {} }), serialCommunicator());
  expect([report.status, report.solver.method, report.ranks]).toEqual(["converged", "ieti-dp", 1]);
});

it.each([
  [{ ...poisson, solver: { method: "direct" } }, /solver\.method: direct cannot be spread.*ieti-dp/],
  [{ geometry: { shape: "square" }, equation: "eigen" }, /equation\.type: eigen cannot be spread/],
  [{ ...heat, solver: {}, time: {} }, /time\.method: only slabs/],
  [{ ...poisson, output: { vtk: "u.vtu" } }, /output\.vtk: u\.vtu needs the whole solution.*\.vtm/],
  [{ ...heat, output: { html: "u.html" } }, /u\.html needs the whole solution.*\.pvd/],
])("refuses what one rank would have to hold (%#)", (keys, message) => {
  expect(() => solveOnRanks(defineProblem(keys), serialCommunicator())).toThrow(message);
});
