import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { solve } from "./support.js";

const geometry = { shape: "quarter-annulus", split: 1 };
const poisson = { equation: { type: "poisson", source: "1 + x" }, boundary: [{ on: "all", dirichlet: "sin(x)*y" }] };
const base = { ...poisson, geometry, space: { degree: 3, subdivisions: 7 } };
const equationWith = (keys) => ({ equation: { ...poisson.equation, ...keys } });

/** Solves with each solver, compares the coefficients with those of the direct one, and returns the reports. */
function expectAgreement(keys, solvers, file?) {
  const expected = solve({ ...keys, solver: { method: "direct" } }, file).coefficients;
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return solvers.map((solver) => {
    const { report, coefficients } = solve({ ...keys, solver: { tolerance: 1e-10, ...solver } }, file);
    expect([report.status, report.solver.method]).toEqual(["converged", solver.method]);
    expect(largest(coefficients.map((value, i) => value - expected[i])) / largest(expected)).toBeLessThan(1e-6);
    return report;
  });
}

const both = [
  { method: "multigrid", levels: 3 },
  { method: "p-multigrid", levels: 2 },
];
const elasticity = { equation: { type: "elasticity", young: 2, poissonRatio: 0.3 } };

it.each([
  ["Nitsche's method", { boundary: [{ on: "all", dirichlet: "x", method: "nitsche" }] }],
  ["meshes that do not match", { space: { subdivisions: 7, patches: { 0: { degree: 2 } }, coupling: "dg" } }],
  ["no Dirichlet side", { ...equationWith({ source: 0 }), boundary: [{ on: "all", neumann: "nx" }] }],
  ["convection", equationWith({ velocity: [60, "20*x"], reaction: 1, stabilization: "none" })],
  ["SUPG", equationWith({ diffusion: 1e-3, velocity: [1, "x"], stabilization: "supg" })],
  ["an indefinite matrix", equationWith({ reaction: -30 })],
  ["a free elastic body", { ...elasticity, boundary: [{ on: "all", pressure: 1 }] }],
])("both methods agree with the direct solver for %s", (_, keys) => {
  for (const { solver } of expectAgreement({ ...base, ...keys }, both)) expect(solver.iterations).toBeLessThan(40);
});

it("every option reaches the cycle", () => {
  const inH = [
    ...["mass", "hybrid", "boundary-corrected", "gauss-seidel", "macro-gauss-seidel", "chebyshev", "ilut"].map(
      (smoother) => ({ smoother }),
    ),
    { cycle: "full", krylov: "none" },
    { cycle: "w", steps: [1, 2], coarseOperator: "rediscretized" },
  ];
  const inP = [
    { smoother: "ilut", fillFactor: 2 },
    { coarsening: "stepwise", transfer: "consistent" },
  ];
  const solvers = [inH, inP].flatMap((list, k) => list.map((options) => ({ ...both[k], ...options })));
  const reports = expectAgreement(base, solvers).map(({ solver }) => solver);
  expect(reports.slice(5).map(({ krylov }) => krylov)).toEqual(["cg", "gmres", "none", "gmres", "gmres", "cg"]);
  expect(reports.at(-1).levels).toHaveLength(4);
});

it("a nested start saves iterations, and costs no accuracy", () => {
  const keys = { ...base, equation: { type: "poisson", source: "exact" }, exact: "sin(x)*y" };
  const [zero, nested] = ["zero", "nested"].map(
    (start) => solve({ ...keys, space: { subdivisions: 32 }, solver: { ...both[0], start } }).report,
  );
  expect(nested.solver.iterations).toBeLessThan(zero.solver.iterations - 2);
  expect(nested.errors.l2).toBeLessThan(1.5 * zero.errors.l2);
});

it("serves plates and eigenvalues", () => {
  const keys = {
    geometry: { shape: "quarter-annulus" },
    space: { subdivisions: 14 },
    boundary: [{ on: "all", dirichlet: 0 }],
  };
  expectAgreement({ ...keys, equation: { type: "biharmonic", source: 1 } }, [
    both[0],
    { ...both[0], smoother: "hybrid" },
  ]);
  const [expected, ...found] = [{ method: "direct" }, ...both].map(
    (solver) => solve({ ...keys, equation: { type: "eigen", count: 3 }, solver }).report.eigenvalues,
  );
  for (const values of found) expect(values).toEqual(expected.map((value) => expect.closeTo(value, 7)));
});

it.each([
  [{ equation: { type: "projection", source: 1 }, boundary: [], solver: "multigrid" }, /needs no coarse grids/],
  [{ assembly: "gauss-matrix-free", solver: "p-multigrid" }, /needs a matrix.*assembly: gauss/],
  [{ solver: { method: "multigrid", smoother: "ilut", krylov: "cg" } }, /needs a symmetric cycle/],
  [{ solver: { method: "multigrid", fillFactor: 2 } }, /only to ilut/],
  [{ solver: { krylov: "none" } }, /none is for multigrid/],
])("refuses what cannot work (%#)", (keys, message) => {
  expect(() => solve({ ...base, ...keys })).toThrow(message);
});

describe.skipIf(!hasShared)("on public geometries", () => {
  const read = (name) => readFileSync(sharedPath("geometries", name));
  const iterations = (name, method, degree, subdivisions, keys = {}) => {
    const problem = { ...poisson, geometry: name, space: { degree, subdivisions }, solver: method, ...keys };
    const { status, solver } = solve(problem, read(name)).report;
    expect(status).toBe("converged");
    return solver.iterations;
  };
  const [yeti, fichera] = ["gismo/yeti_mp2.xml", "gismo/twisted_fichera.xml"];

  it.each([
    [yeti, 2, [4, 16]],
    [yeti, 8, [4, 8]],
    [fichera, 2, [8, 12]],
    [fichera, 6, [3]],
  ])("multigrid needs at most 35 iterations on %s at degree %d, on any mesh", (name, degree, meshes) => {
    const counts = meshes.map((subdivisions) => iterations(name, "multigrid", degree, subdivisions));
    expect(Math.max(...counts)).toBeLessThanOrEqual(Math.min(35, counts[0] + 3));
  });

  it.each([2, 5])("p-multigrid needs at most 15 at degree %d, even where the coefficient jumps", (degree) => {
    const keys = equationWith({ diffusion: "patch % 2 ? 1e6 : 1" });
    expect(iterations(yeti, "p-multigrid", degree, 4, keys)).toBeLessThanOrEqual(15);
  });

  const files = (hasShared ? readdirSync(sharedPath("geometries"), { recursive: true }) : [])
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => /\/.*\.\w{2,}$/.test(name));

  it.for(files)("both agree with the direct solver on %s", (name, { skip }) => {
    const keys = {
      ...poisson,
      geometry: name,
      boundary: [{ on: "all", dirichlet: 0 }],
      space: { degree: 2, subdivisions: 2 },
    };
    try {
      expectAgreement(keys, [{ method: "multigrid" }, { method: "p-multigrid" }], read(name));
    } catch (error) {
      // public-files.test.ts checks which files are refused, and why.
      expect(() => solve({ ...keys, solver: "direct" }, read(name))).toThrow(error.message);
      skip("the file cannot be solved on");
    }
  });
});
