// The built command on real ranks. What each equation does on ranks is tested in the package problems.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { launchers, runRanks } from "../../../test-support/mpi.js";
import { folderWith } from "./support.js";

const bin = process.env.KNOTWORK_CLI ?? fileURLToPath(new URL("../bin/knotwork.js", import.meta.url));
const isBuilt = process.env.KNOTWORK_CLI || existsSync(new URL("../dist/index.js", import.meta.url));
const solve = ["solve", "p.json", "--json"];
const command = [process.execPath, bin, ...solve, "--mpi"];

/** Four patches, so that eight ranks are too many. */
const poisson = {
  geometry: { shape: "quarter-annulus", split: 1 },
  equation: { type: "poisson", diffusion: "1 + x^2", source: "exact" },
  exact: "sin(x)*cos(y)",
  boundary: [{ on: "all", dirichlet: "exact" }],
  space: { degree: 2, subdivisions: [3, 4] },
  solver: { method: "ieti-dp" },
  probes: [
    [1.2, 0.5],
    [0.1, 1.8],
  ],
  output: { vtk: "u.vtm", samples: 1 },
};
const inTime = {
  geometry: { shape: "quarter-annulus" },
  probes: [[1.2, 0.5, 0.9]],
  output: { vtk: "u.pvd", times: 2 },
};
const heat = {
  ...poisson,
  ...inTime,
  equation: { type: "heat", source: "exact", initial: "exact" },
  time: { method: "slabs", subdivisions: 4 },
  solver: { across: "multigrid" },
};
const control = {
  ...inTime,
  equation: { type: "parabolic-control", regularization: 1e-2, desired: "t*x*y" },
  boundary: { on: "all", dirichlet: 0 },
  space: { degree: 2, subdivisions: 3 },
  time: { subdivisions: 4 },
};

async function expectSameAsOneProcess(launcher, ranks: number, problem: object, prefix: string[] = []) {
  const [alone, together] = [0, 1].map(() => folderWith({ "p.json": problem }));
  const { report: expected } = await alone.knotwork(solve);
  const { status, stdout, stderr } = await runRanks(launcher, ranks, [...prefix, ...command], together);
  expect({ status, stderr, stdout }).toMatchObject({ status: 0, stderr: "" });
  const report = JSON.parse(stdout);
  const { dofs, unknowns, solver, errors, probes } = expected;
  expect(report).toMatchObject({
    status: "converged",
    ranks,
    dofs,
    unknowns,
    solver: { iterations: solver.iterations },
  });
  expect(report.errors?.h1 ?? 0).toBeCloseTo(errors?.h1 ?? 0, 10);
  for (const [k, { value }] of probes.entries()) expect(report.probes[k].value).toBeCloseTo(value, 9);
  expect([together.list(), report.outputs.toSorted()]).toEqual([alone.list(), expected.outputs.toSorted()]);
}

/** Exit status 2 and one message, which standard output repeats as JSON. */
async function expectRefusal(job: ReturnType<typeof runRanks>, cause: RegExp) {
  const { status, stdout, stderr } = await job;
  const { message } = JSON.parse(stdout);
  expect([status, message]).toEqual([2, expect.stringMatching(cause)]);
  expect(stderr.match(/^knotwork: .*/gm)).toEqual([`knotwork: ${message}`]);
}

for (const launcher of launchers) {
  describe.skipIf(!isBuilt || launcher.isSkipped)(`--mpi under ${launcher.name}`, () => {
    it.each([1, 2, 3, 8])("solves as one process does on %i rank(s)", (ranks) =>
      expectSameAsOneProcess(launcher, ranks, poisson),
    );

    it("solves the heat equation in parallel in time", () => expectSameAsOneProcess(launcher, 3, heat));

    it.skipIf(process.platform !== "linux")("solves parabolic control under a limit on address space", () =>
      expectSameAsOneProcess(launcher, 2, control, ["sh", "-c", 'ulimit -v 6000000 && exec "$@"', "sh"]),
    );

    it("gives one message, and no file, for a fault that only some ranks meet", async () => {
      const folder = folderWith({ "p.json": { ...poisson, equation: { type: "poisson", diffusion: "1.7 - y" } } });
      await expectRefusal(runRanks(launcher, 3, command, folder), /diffusion is not positive/);
      expect(folder.list()).toEqual(["p.json"]);
    });
  });
}

const [launcher] = launchers.filter(({ isSkipped }) => !isSkipped);

describe.skipIf(!isBuilt || !launcher)("--mpi gives one message", () => {
  it("for a mistake that all ranks meet", () =>
    expectRefusal(runRanks(launcher, 3, [...command, "--thread"], folderWith()), /unknown option --thread/));

  it("if the ranks read different problems", () => {
    const { cwd } = folderWith({ "p.json": poisson });
    const other = folderWith({ "p.json": { ...poisson, space: {} } });
    const twoFolders = ["-wdir", cwd, ...command, ":", "-n", "1", "-wdir", other.cwd, ...command];
    return expectRefusal(runRanks(launcher, 1, twoFolders), /p\.json is not the same on all ranks/);
  });

  it.skipIf(launcher?.name !== "MPICH")("if a program in between drops the launcher's socket", () => {
    const relay =
      "process.exit(child_process.spawnSync(process.argv[1], process.argv.slice(2), { stdio: 'inherit' }).status)";
    return expectRefusal(runRanks(launcher, 2, [process.execPath, "-e", relay, "--", ...command]), /not through npx/);
  });

  it("that says what to install", () => {
    const env = { KNOTWORK_MPI_LIBRARY: "libabsent.so" };
    return expectRefusal(runRanks(launcher, 2, command, { env }), /Install MPICH or Open MPI/);
  });
});

it("refuses --mpi for other commands", async () => {
  const { status, stderr } = await folderWith().knotwork(["init", "--mpi"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/init does not take --mpi/)]);
});
