import { readFileSync } from "node:fs";
import { annulusSector, box, Patch, revolve } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { assembleProblem, defineProblem, solveProblem, studyProblem } from "../src/index.js";
import { arraysOf, fileOf, solve } from "./support.js";

const elements = ["taylor-hood", "subgrid", "raviart-thomas"];
const close = (values, digits) => values.map((entry) => expect.closeTo(entry, digits));
const tight = { tolerance: 1e-12 };
const exact = { velocity: ["sin(x)*cos(y)", "-sin(y)*cos(x)"], pressure: "x*y" };
const known = {
  geometry: { shape: "quarter-annulus" },
  equation: { type: "stokes", source: "exact" },
  exact,
  boundary: [{ on: "all", dirichlet: "exact" }],
  space: { degree: 2, subdivisions: 4 },
};

describe.skipIf(!hasShared)("GeoPDEs' results", () => {
  it.each(["stokes-taylor-hood", "stokes-subgrid"])("%s", (name) => {
    const read = (file) => JSON.parse(readFileSync(sharedPath("cases", `${file}.json`), "utf8"));
    const { report } = solveProblem(defineProblem(read(name)), {
      readFile: (path) => readFileSync(sharedPath("cases", path)),
    });
    const { dofs, ...errors } = read("expected")[name];
    expect(report.dofs).toBe(dofs);
    for (const [norm, error] of Object.entries(errors)) expect(report.errors[norm] / error).toBeCloseTo(1, 2);
  });
});

describe.each(elements)("closed forms, with %s", (element) => {
  const space = { element, degree: 2, subdivisions: [3, 2] };

  // Half of a channel: u = (1 − y²) G/(2ν), with G = 3/2 and ν = 1/4.
  it.each(["auto", "direct"])("Poiseuille flow between two pressures, by %s", (method) => {
    const { report, outputs } = solve({
      geometry: { shape: "box", size: [2, 1] },
      equation: { type: "stokes", viscosity: 0.25 },
      boundary: [
        { on: 1, dirichlet: [null, 0], pressure: 4 },
        { on: 2, dirichlet: [null, 0], pressure: 1 },
        { on: 3, dirichlet: [null, 0] },
        { on: 4, dirichlet: 0 },
      ],
      space,
      solver: { method, ...tight },
      probes: [[0.5, 0.5]],
      output: { vtk: "a.vts" },
    });
    expect(report.warnings).toEqual([]);
    expect([...report.probes[0].value, report.probes[0].pressure, report.divergence]).toEqual(
      close([2.25, 0, 3.25, 0], 8),
    );
    const { velocity, pressure, divergence, vorticity } = arraysOf(outputs[0]);
    expect([velocity[0], pressure[0], divergence.at(-1), vorticity.at(-1)]).toEqual(close([3, 4, 0, 6], 7));
  });

  // ν u′ = −β u at y = 0, and u = 0 at y = 1.
  it("a periodic channel under a force, with friction on one wall", () => {
    const { report } = solve({
      equation: { type: "stokes", source: [2, -5] },
      boundary: [
        { on: 1, periodic: 2 },
        { on: 3, dirichlet: [null, 0], robin: { coefficient: [3, null] } },
        { on: 4, dirichlet: 0 },
      ],
      exact: { velocity: ["0.25 + 0.75*y - y^2", 0], pressure: "7 - 5*y" },
      space,
      solver: tight,
    });
    expect(Object.values(report.errors)).toEqual(close([0, 0, 0], 8));
    expect(report.warnings).toEqual(["The pressure is fixed only up to a constant; it was given mean zero."]);
  });
});

it("finds the centre of the driven cavity's vortex at y = 0.765", () => {
  const { report } = solve({
    equation: "stokes",
    boundary: [
      { on: 4, dirichlet: [1, 0] },
      { on: "rest", dirichlet: 0 },
    ],
    space: { element: "raviart-thomas", degree: 2, subdivisions: 32 },
    probes: [0.763, 0.767].map((y) => [0.5, y]),
  });
  expect(report.probes.map(({ value }) => Math.sign(value[0]))).toEqual([-1, 1]);
  expect(report.divergence).toBeLessThan(1e-7);
});

it("imposes the data weakly with the same accuracy", () => {
  const [weak, strong] = ["nitsche", undefined].map(
    (method) => solve({ ...known, boundary: [{ on: "all", dirichlet: "exact", method }] }).report,
  );
  expect(weak.unknowns).toBe(weak.dofs);
  expect(weak.errors.h1 / strong.errors.h1).toBeCloseTo(1, 1);
});

it("keeps the count on many patches by multigrid", () => {
  const [coarse, fine] = [1, 2].map(
    (split) =>
      solve({
        ...known,
        geometry: { shape: "quarter-annulus", split },
        space: { degree: 2, subdivisions: 4 * split },
      }).report,
  );
  expect(fine.solver.method).toBe("multigrid");
  expect(fine.solver.iterations).toBeLessThan(1.2 * coarse.solver.iterations);
  expect(coarse.errors.h1 / fine.errors.h1).toBeGreaterThan(45);
});

it("gives each closed piece its own mean, and an open one none", () => {
  const { report } = solve(
    {
      geometry: "two.xml",
      equation: { type: "stokes", source: [0, -2] },
      boundary: [
        { on: { patch: 1, side: 4 }, pressure: 5 },
        { on: "rest", dirichlet: 0 },
      ],
      space: { degree: 1, subdivisions: 2 },
      solver: tight,
      probes: [
        [0.5, 0],
        [2.5, 0],
      ],
    },
    fileOf([box([1, 1]), box([1, 1], [2, 0])]),
  );
  expect(report.probes.map(({ pressure }) => pressure)).toEqual(close([1, 7], 8));
  expect(report.warnings.join()).toMatch(/The pressure on the connected piece with patch 0 is fixed only/);
});

it.each(["auto", "direct"])("takes the rigid motions out where only tractions act, by %s", (method) => {
  const { report } = solve({
    geometry: { shape: "square", size: 2, origin: [-1, -1] },
    equation: "stokes",
    exact: { velocity: ["x", "-y"], pressure: 3 },
    boundary: [{ on: "all", neumann: "exact" }],
    space: { degree: 1, subdivisions: 3 },
    solver: { method, ...tight },
  });
  expect(Object.values(report.errors)).toEqual(close([0, 0, 0], 8));
  expect(report.warnings.join()).toMatch(/The velocity is fixed only up to a rigid motion/);
});

it("on a hollow torus, needs the geometry in the preconditioner but hardly feels a mild viscosity", () => {
  const { bases, points, weights } = annulusSector({ innerRadius: 0.5, outerRadius: 1, angle: 2 * Math.PI });
  const torus = revolve(
    new Patch({ bases, points: points.map((x, i) => x + [3.25, 0, 3, 0][i % 4]), weights, spaceDimension: 2 }),
  );
  const run = (solver, k = 1) =>
    solve(
      {
        geometry: "torus.xml",
        equation: {
          type: "stokes",
          viscosity: `1 + ${k - 1}*(1 + cos(atan(x/z)))/2`,
          source: ["cos(atan(x/z))", "sin(4*pi*x)", "sin(atan(x/z))"],
        },
        boundary: [{ on: "all", dirichlet: 0 }],
        space: { degree: 1, subdivisions: [3, 1, 1] },
        solver: { method: "fast-diagonalization", ...solver },
      },
      fileOf([torus]),
    ).report.solver.iterations;
  const weighted = run({});
  expect(run({ geometry: false })).toBeGreaterThan(5 * weighted);
  expect(run({ preconditioner: "triangular" })).toBeLessThan(0.7 * weighted);
  expect(run({}, 1e4)).toBeLessThan(1.6 * weighted);
});

it("studies velocity and pressure apart, also without a known solution", () => {
  const problem = defineProblem({
    geometry: known.geometry,
    equation: { type: "stokes", source: ["2*sin(x)*cos(y) + y", "x - 2*sin(y)*cos(x)"] },
    boundary: [{ on: "all", dirichlet: exact.velocity }],
    space: { element: "raviart-thomas", degree: 2, subdivisions: 8 },
  });
  const { l2, h1, pressureL2 } = studyProblem(problem, { levels: 3 }).levels[2].orders;
  expect([l2, h1]).toEqual(close([3, 2], 0));
  expect(pressureL2).toBeGreaterThan(2);
});

it("assembles the symmetric saddle-point matrix", () => {
  const { report, operator } = assembleProblem(defineProblem(known));
  expect([report.rows, report.symmetric]).toEqual([2 * 10 ** 2 + 6 ** 2, true]);
  expect([...operator.diagonal().subarray(200)]).toEqual(new Array(36).fill(0));
});

it("warns of a known velocity that is not divergence-free", () => {
  const { report } = solve({
    ...known,
    exact: { velocity: ["x", 0], pressure: 0 },
    boundary: [{ on: 1, dirichlet: "exact" }],
  });
  expect(report.warnings.join()).toMatch(/not divergence-free/);
});

it.each([
  [{ boundary: [{ on: "all", dirichlet: ["-x", "-y"] }] }, /net inflow of 4.712/],
  [{ equation: { type: "stokes", source: [1, 0] }, boundary: [] }, /net force along x is 2.356/],
  [{ equation: { type: "stokes", viscosity: "x - 1" } }, /equation.viscosity is not positive at the point/],
  [{ exact: { ...exact, pressure: "sqrt(1 - x)" }, equation: "stokes" }, /exact.pressure is not a finite number/],
  [{ exact: { velocity: exact.velocity } }, /exact: the key "pressure" is missing/],
  [{ space: { element: "taylor-hod" } }, /did you mean "taylor-hood"/],
  [
    { geometry: { shape: "square", split: 1 }, space: { coupling: "dg" } },
    /space: Stokes flow needs conforming interfaces/,
  ],
  [{ geometry: { shape: "interval" } }, /geometry: Stokes flow needs a geometry in 2D or 3D/],
  [{ assembly: "weighted" }, /Use gauss-matrix-free or gauss/],
  [{ solver: "ieti-dp" }, /known: auto, fast-diagonalization, multigrid/],
  [{ solver: { method: "multigrid", steps: [2, 0] } }, /MINRES needs a symmetric cycle/],
  [{ space: { element: "raviart-thomas" }, solver: "multigrid" }, /by fast diagonalization only/],
])("refuses %j", (keys, message) => expect(() => solve({ ...known, ...keys })).toThrow(message));
