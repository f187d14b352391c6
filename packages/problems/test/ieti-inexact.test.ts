import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { solve } from "./support.js";

const poisson = {
  geometry: { shape: "quarter-annulus", split: 1 },
  equation: { type: "poisson", diffusion: "1 + x", source: 1 },
  boundary: [{ on: 1, dirichlet: "x*y" }],
  space: { degree: 2, subdivisions: [6, 5] },
};

function expectAgreement(keys, solver, file?) {
  const expected = solve({ ...keys, solver: { method: "direct" } }, file).coefficients;
  const { report, coefficients } = solve({ ...keys, solver: { ...solver, tolerance: 1e-10 } }, file);
  const largest = Math.max(...expected.map(Math.abs));
  expect(report.status).toBe("converged");
  expect(Math.max(...coefficients.map((value, i) => Math.abs(value - expected[i]))) / largest).toBeLessThan(1e-7);
  return report;
}

it.each([
  [{ method: "ieti-dp", local: "fast-diagonalization", localSteps: 2, krylov: "minres" }, "minres"],
  [{ method: "ieti-dp", local: "multigrid", variant: "bramble-pasciak" }, "cg"],
  [{ method: "ieti-dp", local: "multigrid", variant: "nested" }, "cg"],
  [{ method: "ieti-dp", variant: "minres", preconditioner: "lumped" }, "minres"],
  [{ method: "bddc", local: "multigrid" }, "cg"],
  [{ method: "all-floating", local: "direct" }, "minres"],
])("%j agrees with the direct solver", (solver, krylov) => {
  const report = expectAgreement(poisson, solver);
  expect(report).toMatchObject({ assembly: "gauss", solver: { method: solver.method, krylov, subdomains: 4 } });
  expect(report.solver.condition).toBeGreaterThan(1);
});

it.each([{ method: "bddc", local: "multigrid" }, { method: "all-floating" }])("%j needs no matrix", (solver) => {
  const { report } = solve({ ...poisson, assembly: "gauss-matrix-free", solver });
  expect(report).toMatchObject({ status: "converged", assembly: "gauss-matrix-free" });
});

it.each([{ method: "bddc", local: "multigrid" }, { method: "all-floating" }])("%j solves for a free body", (solver) => {
  const body = {
    ...poisson,
    equation: { type: "elasticity", young: 2e11, poissonRatio: 0.3 },
    boundary: [{ on: "all", pressure: 1e9 }],
    space: { degree: 2, subdivisions: 3, basis: "nurbs", quadraturePoints: 8 },
  };
  expectAgreement(body, solver);
});

it.each([
  [{ method: "bddc", local: "multigrid", variant: "nested" }, /variant is an option of ieti-dp/],
  [{ method: "ieti-dp", localSteps: 2 }, /localSteps/],
  [{ method: "ieti-dp", variant: "nested" }, /needs an inexact local solver/],
  [{ method: "all-floating", krylov: "cg" }, /iterates with minres/],
  [{ method: "all-floating", local: "multigrid" }, /local/],
])("refuses %j", (solver, message) => {
  expect(() => solve({ ...poisson, solver })).toThrow(message);
});

describe.skipIf(!hasShared)("public geometries", () => {
  const solvers = [{ method: "ieti-dp", local: "fast-diagonalization" }, { method: "all-floating" }];
  it.each(["geopdes/geo_sphere.txt", "mfem/3patch-nurbs-flipedge.mesh"])("%s", (geometry) => {
    const keys = {
      ...poisson,
      geometry,
      equation: { type: "poisson", source: 1 },
      space: { degree: 2, subdivisions: 1 },
    };
    for (const solver of solvers) expectAgreement(keys, solver, readFileSync(sharedPath("geometries", geometry)));
  });
});
