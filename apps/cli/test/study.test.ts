import { expect, it } from "vitest";
import { folderWith } from "./support.js";

const problem = {
  geometry: { shape: "quarter-annulus" },
  equation: { type: "poisson", diffusion: "1 + x*y", source: "exact" },
  exact: "sin(x)*cos(y)",
  boundary: [{ on: "all", dirichlet: "exact" }],
  space: { degree: 2 },
  output: { vtk: "u.vtm" },
};

it.each(["projection", "eigen", "elasticity", "biharmonic"])("init %s runs as it is", async (equation) => {
  const { knotwork } = folderWith();
  await knotwork(["init", equation]);
  const { status, report } = await knotwork(["solve", `${equation}.yaml`, "--json"]);
  expect([status, report.warnings]).toEqual([0, []]);
  expect(report.errors?.l2 ?? Math.abs(report.eigenvalues[0] - 11.60711361)).toBeLessThan(1e-4);
  const matrix = await knotwork(["assemble", `${equation}.yaml`, "--json"]);
  expect(matrix.report).toMatchObject({ rows: report.dofs, symmetric: true });
});

it("prints a table and a plot, and writes nothing unasked", async () => {
  const { knotwork, list } = folderWith({ "p.json": problem });
  const { status, stdout } = await knotwork(["study", "p.json", "--levels", "3"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ {2}3 +1024 +1156 +\d+ +\S+ +3\.0\d +\S+ +2\.0\d/m);
  expect(stdout).toMatch(/o L2 error \(dots: order 3\) +x H1 error \(dots: order 2\)/);
  expect(list()).toEqual(["p.json"]);
});

it("writes the plot as SVG, in which a name stays text", async () => {
  const { knotwork, read } = folderWith({ "a&b's.json": problem });
  const { report } = await knotwork(["study", "a&b's.json", "--levels=2", "--out", "plots", "--json"]);
  expect(report.levels[1].orders.h1).toBeCloseTo(Math.log2(report.levels[0].errors.h1 / report.levels[1].errors.h1));
  const svg = read(report.outputs[0]);
  expect(svg).toContain("<title>a&#38;b&#39;s.json: poisson</title>");
  expect(svg.match(/<circle/g)).toHaveLength(4);
  expect(svg).not.toMatch(/NaN|undefined/);
});

it("warns where the solver's tolerance hides the order", async () => {
  const { knotwork } = folderWith({ "p.json": { ...problem, space: { degree: 3 }, assembly: "gauss" } });
  const study = async (...args) => (await knotwork(["study", "p.json", "--json", ...args])).report.warnings;
  expect(await study()).toEqual([]);
  const loose = ["--set", "solver={method: fast-diagonalization, tolerance: 1e-6}"];
  expect(await study(...loose)).toEqual([expect.stringMatching(/order drops.*solver.tolerance/)]);
});

it("stops at a level that fails", async () => {
  const { knotwork } = folderWith({ "p.json": problem });
  const { status, report } = await knotwork(["study", "p.json", "--set", "solver.maxIterations=1", "--json"]);
  expect([status, report.status, report.levels.length]).toEqual([1, "not-converged", 1]);
});

it.each(["0", "2.5", "many", "19", "99"])("refuses --levels %s", async (levels) => {
  const { status, stderr } = await folderWith({ "p.json": problem }).knotwork(["study", "p.json", "--levels", levels]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/levels/);
});
