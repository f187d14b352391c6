import { linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readMatrixMarket } from "@knotwork/io";
import { describe, expect, it } from "vitest";
import { Files } from "../src/files.js";
import { example, folderWith } from "./support.js";

const ring = readFileSync(example("geometry/quarter-annulus.txt"), "utf8");
const problem = {
  geometry: "ring.txt",
  equation: { type: "poisson", source: "exact" },
  exact: "sin(x)*cos(y)",
  boundary: [{ on: "all", dirichlet: "exact" }],
  probes: [[1.2, 0.5]],
  output: { vtk: "u.vtm" },
};
const inputs = ["p.json", "ring.txt"];
const setUp = (files = {}) => folderWith({ "p.json": problem, "ring.txt": ring, ...files });

describe("solve", () => {
  it("prints the report alone, and writes beside the problem", async () => {
    const { knotwork, list } = setUp();
    const { status, report, stderr } = await knotwork([
      "solve",
      "p.json",
      "--json",
      "--threads=1",
      "--set",
      "space.degree=4",
    ]);
    const figure = expect.any(Number);
    expect([status, stderr]).toEqual([0, ""]);
    expect(report).toMatchObject({
      ...{ status: "converged", dimension: 2, patches: 1, elements: 64, dofs: 144, unknowns: 100, threads: 1 },
      solver: { method: "fast-diagonalization", iterations: figure, residual: figure, condition: figure },
      errors: { l2: expect.closeTo(0, 4), h1: expect.closeTo(0, 2) },
      probes: [{ point: [1.2, 0.5], value: expect.closeTo(Math.sin(1.2) * Math.cos(0.5), 4) }],
      seconds: { setup: figure, solve: figure, output: figure, total: figure },
      peakMemoryMB: figure,
      warnings: [],
    });
    expect(list()).toEqual([...inputs, "u.vtm", "u_0.vts"]);
  });

  it("keeps every output inside --out, and is silent under --quiet", async () => {
    const { knotwork, list } = setUp();
    const result = await knotwork(["solve", "p.json", "--out", "a/b", "--quiet", "--set", "output.vtk=../u.vts"], 80);
    expect(result).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(list()).toEqual(["a", "a/b", "a/b/u.vts", ...inputs]);
  });

  it("takes the backslashes of a problem from Windows as separators", async () => {
    const paths = { geometry: ".\\ring.txt", output: { vtk: "results\\u.vtm" } };
    const { knotwork, list, read } = setUp({ "p.json": { ...problem, ...paths } });
    await knotwork(["solve", "p.json"]);
    expect(list()).toEqual([...inputs, "results", "results/u.vtm", "results/u_0.vts"].sort());
    expect(read("results/u.vtm")).toContain('file="u_0.vts"');
  });

  it("shows progress on a terminal, and clears it", async () => {
    const { stdout, stderr } = await setUp().knotwork(["solve", "p.json"], 80);
    expect(stdout).toMatch(/converged[\s\S]*121 dofs/);
    expect(stderr).toContain("assembling");
    expect(stderr.endsWith("\r\x1b[K")).toBe(true);
  });

  it("exits 1 and writes nothing when it does not converge", async () => {
    const { knotwork, list } = setUp();
    const { status, report } = await knotwork(["solve", "p.json", "--json", "--set", "solver.maxIterations=1"]);
    expect([status, report.status, list()]).toEqual([1, "not-converged", inputs]);
  });

  it("refuses an output that cannot be written before it solves", async () => {
    const { status, stderr } = await setUp().knotwork(["solve", "p.json", "--out", "ring.txt/results"], 80);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^knotwork: .*output.vtk: cannot write.*not a folder\n$/);
  });

  it("never overwrites an input, under whatever name", async () => {
    const { knotwork, cwd, read } = setUp();
    linkSync(join(cwd, "ring.txt"), join(cwd, "u_0.vts"));
    const calls = [
      "solve p.json",
      "assemble p.json --out p.json",
      "assemble p.json --out ring.txt",
      "convert ring.txt ./ring.txt",
    ];
    for (const call of calls) expect((await knotwork(call.split(" "))).stderr).toMatch(/overwrite an input/);
    expect(read("ring.txt")).toBe(ring);
  });

  it("leaves all as it was if one file of several fails", () => {
    const { cwd, list, read } = folderWith({ a: "old" });
    function* failing() {
      yield Buffer.from("half");
      throw new RangeError("stopped");
    }
    const outputs = [
      { path: "a", chunks: [Buffer.from("new")] },
      { path: "sub/b", chunks: failing() },
    ];
    expect(() => new Files(cwd).write(outputs)).toThrow("stopped");
    expect([list(), read("a")]).toEqual([["a"], "old"]);
  });
});

it.each([
  ["", /expected a command/],
  ["solv p.json", /did you mean "solve"/],
  ["solve", /PROBLEM is missing/],
  ["solve p.json q.json", /unexpected argument/],
  ["solve p.json --thread 2", /did you mean "--threads"/],
  ["solve p.json --threads 0", /--threads: expected a whole number/],
  ["solve p.json --set", /--set needs a value/],
  ["solve none.yaml", /cannot read none.yaml: no such file/],
  ["solve .", /it is a folder/],
  ["solve p.json --set geometry=none.xml", /geometry: cannot read none.xml: no such file/],
  ["solve p.json --set geometry=cut.txt", /cut.txt, line \d+: expected/],
  ["solve p.json --set space.subdivisions=1e9", /space.subdivisions/],
  ["solve p.json --out u.html", /would become a folder; name a page with --html/],
  ["study p.json --out plot.png", /would become a folder; the plot is an .svg/],
  ["inspect cut.txt", /cut.txt, line \d+: expected/],
  ["convert ring.txt ring.stl", /\.xml/],
  ["assemble p.json --set assembly=gauss-matrix-free", /makes no matrix/],
])('refuses "knotwork %s"', async (call, message) => {
  const { knotwork, list } = setUp({ "cut.txt": ring.slice(0, 90) });
  const { status, report, stderr } = await knotwork([...call.split(" ").filter(Boolean), "--json"]);
  expect([status, report]).toEqual([2, { status: "error", message: expect.stringMatching(message) }]);
  expect(stderr).toBe(`knotwork: ${report.message}\n`);
  expect(list()).toEqual(["cut.txt", ...inputs]);
});

it("lets no control character of a user's names reach the terminal", async () => {
  const name = "in\x1b[2J\x9bner\u202e";
  const { knotwork } = setUp({ "ring.txt": ring.replace("inner", name) });
  const calls = [
    ["inspect", "ring.txt"],
    ["inspect", "ring.txt", "--json"],
    ["solve", name],
    ["solve", "p.json", "--set", `${name}=1`],
  ];
  for (const args of calls) {
    const { stdout, stderr } = await knotwork(args);
    expect(stdout + stderr).toContain("\\u001b[2J");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

it("inspect says which side lies where, also for a problem's stock shape", async () => {
  const { knotwork } = setUp({ "pie.yaml": "geometry: {shape: annulus-sector, innerRadius: 0}\nequation: poisson" });
  expect((await knotwork(["inspect", "ring.txt"])).stdout).toMatch(
    /3 "bottom" +patch 0 side 3 +\(1.5, 0\) +1 <= x <= 2, y = 0/,
  );
  const { report } = await knotwork(["inspect", "pie.yaml", "--json"]);
  expect(report.sides.map(({ collapsed }) => collapsed)).toEqual([true, false, false, false]);
  expect(report).toMatchObject({ solvable: true, singularities: [{ patch: 0 }] });
});

it("inspect reports a fold", async () => {
  const { knotwork } = folderWith({ "f.g2": "200 1 0 0\n2 0\n2 2\n0 0 1 1\n2 2\n0 0 1 1\n0 0\n1 0\n0 1\n0.2 0.2\n" });
  const { report } = await knotwork(["inspect", "f.g2", "--json"]);
  expect(report).toMatchObject({ solvable: false, folds: [{ patch: 0 }], warnings: [expect.stringMatching(/folded/)] });
});

it("convert keeps the shape, and warns of what it drops", async () => {
  const { knotwork } = setUp();
  expect(await knotwork(["convert", "ring.txt", "ring.g2"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning/),
  });
  expect((await knotwork(["inspect", "ring.g2", "--json"])).report.measure).toBeCloseTo(0.75 * Math.PI, 9);
});

it("assemble writes a matrix that takes constants to zero", async () => {
  const { knotwork, list, read } = setUp();
  const { report } = await knotwork(["assemble", "p.json", "--json"]);
  expect([report.rows, report.nonzeros, report.assembly, list()]).toEqual([121, (11 * 7 - 12) ** 2, "gauss", inputs]);
  await knotwork(["assemble", "p.json", "--out", "A.mtx"]);
  const { rows, values } = readMatrixMarket(read("A.mtx"), "A.mtx");
  expect([rows, values.length]).toEqual([121, report.nonzeros]);
  expect(values.reduce((sum, entry) => sum + entry)).toBeCloseTo(0, 10);
});

it("init writes a file that runs, and never overwrites", async () => {
  const { knotwork } = folderWith();
  expect((await knotwork(["init"])).status).toBe(0);
  expect((await knotwork(["solve", "poisson.yaml", "--json"])).report.errors.l2).toBeLessThan(1e-5);
  expect(await knotwork(["init", "poisson"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already exists/),
  });
});

it("has help and a version", async () => {
  const { knotwork } = folderWith();
  expect((await knotwork(["--help"])).stdout).toMatch(/solve PROBLEM[\s\S]*convert IN OUT[\s\S]*--threads/);
  expect((await knotwork(["assemble", "--help"])).stdout).toMatch(/Matrix Market/);
  expect((await knotwork(["--version"])).stdout).toMatch(/^\d+\.\d+\.\d+/);
});
