import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createDomain, twistedBox } from "@knotwork/geometry";
import { writeGeometry } from "@knotwork/io";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { main } from "../src/index.js";
import { cholmod } from "../src/race/peers/cholmod.js";
import { geopdesStiffness } from "../src/race/peers/geopdes.js";
import { uniformStiffnessMatrix } from "../src/race/stiffness-matrix.js";
import { problemOf, workloads } from "../src/race/workloads.js";

let folder;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "bench-test-"));
  for (const peer of ["PYIGA", "GISMO", "GEOPDES", "PYTHON", "OCTAVE"]) vi.stubEnv(`KNOTWORK_${peer}`, "");
  vi.stubEnv("KNOTWORK_SHARED", folder);
  vi.stubEnv("KNOTWORK_CLI", fileURLToPath(new URL("fixtures/knotwork.js", import.meta.url)));
  vi.stubEnv("MOCK_LOG", join(folder, "log"));
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

async function bench(...args) {
  const lines = [];
  for (const stream of ["log", "error"]) vi.spyOn(console, stream).mockImplementation((line) => lines.push(line));
  return { status: await main(args), text: lines.join("\n") };
}

async function race(...args) {
  const { status, text } = await bench("race", "--json", ...args);
  return { status, ...JSON.parse(text) };
}

const log = () => readFileSync(join(folder, "log"), "utf8").trim().split("\n");

/** Writes a shell script that logs its arguments and then runs `body`. */
function mock(name, body = "") {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\necho "$@" >> "$MOCK_LOG"\n${body}\n`, { mode: 0o755 });
  return path;
}

it("runs alone on the stock shape, and says how to supply what is missing", async () => {
  const { status, races, hardware } = await race("box-p3", "yeti-p4");
  expect(status).toBe(0);
  expect(hardware.cores).toBeGreaterThan(0);
  expect(JSON.parse(log()[0])).toMatchObject({ command: "solve", problem: { geometry: { shape: "twisted-box" } } });
  expect(races[0].entrants).toMatchObject([
    { status: "finished", unknowns: 274625, iterations: 9 },
    { name: "pyiga", status: "skipped", reason: expect.stringContaining("KNOTWORK_PYIGA") },
    { name: "G+Smo", status: "skipped", reason: expect.stringContaining("KNOTWORK_GISMO") },
  ]);
  expect(races[1].entrants[0].reason).toMatch(/KNOTWORK_SHARED.*github.com\/gismo.*yeti_mp2.xml/);
});

it("races us against ourselves", async () => {
  const { text } = await bench("race", "threads", "scaling");
  const calls = log().map((line) => JSON.parse(line));
  expect(calls.map(({ problem, options }) => [problem.space.subdivisions, ...options].join(" "))).toEqual([
    "64 --json --threads 2",
    "64 --json --threads 1",
    "64 --json",
    "136 --json",
    "216 --json",
  ]);
  expect(text).toMatch(/136 subdivisions .* 2571353 .*per unknown/);
});

it("puts each kernel under the roof that its operations and bytes set", async () => {
  const { runs } = JSON.parse((await bench("roofline", "--small", "--json")).text);
  for (const { limits, kernels } of runs) {
    expect(kernels).toHaveLength(4);
    for (const { flops, bandwidth, share } of kernels)
      expect(share).toBeCloseTo(Math.max(flops / limits.flops, bandwidth / limits.bandwidth), 10);
  }
});

it("plots a point for each solve", async () => {
  expect((await bench("growth", "--out", folder)).status).toBe(0);
  const points = (name) =>
    readFileSync(join(folder, `time-by-${name}.svg`), "utf8").match(/<circle cx="[\d.]+" cy="[\d.]+"/g);
  expect([points("unknowns").length, points("degree").length, log().length]).toEqual([6, 8, 14]);
});

it("times the dense kernel", async () => {
  const [ours, peer] = (await race("dense-kernel", "--small")).races[0].entrants;
  expect(ours.note).toMatch(/^[\d.]+ GFLOP\/s$/);
  expect(peer.reason).toContain("KNOTWORK_PYTHON");
});

it.each([
  [["rase"], /"rase".*race/],
  [["constructor"], /Unknown command/],
  [["race", "box-p3", "box"], /"box".*box-p3/],
  [["race", "--repeat", "1.5"], /--repeat.*"1.5"/],
  [["race", "--fast", "--json"], /^\{"status":"error".*--fast/],
])("refuses %j", async (args, message) => {
  expect(await bench(...args)).toEqual({ status: 2, text: expect.stringMatching(message) });
});

it("lists the workloads in its help", async () => {
  expect(await bench("race", "--help")).toEqual({ status: 0, text: expect.stringContaining("fichera-p3") });
});

it.skipIf(!hasShared).each(Object.keys(workloads))("defines %s as the reference file does", (name) => {
  vi.stubEnv("KNOTWORK_SHARED", sharedPath());
  const reference = JSON.parse(readFileSync(sharedPath("workloads", `${name}.json`), "utf8"));
  const geometry = sharedPath("geometries", "gismo", basename(reference.geometry));
  expect(problemOf(workloads[name])).toEqual({ ...reference, geometry });
});

describe.skipIf(process.platform === "win32")("with mock peers", () => {
  function mockPeers(python, gismo) {
    const { data } = writeGeometry(createDomain([twistedBox()]), "gismo");
    writeFileSync(mock("geometries/gismo/twistedFlatQuarterAnnulus.xml"), data);
    vi.stubEnv("KNOTWORK_PYIGA", dirname(mock("pyiga")));
    vi.stubEnv("KNOTWORK_PYTHON", mock("python", python));
    vi.stubEnv("KNOTWORK_GISMO", dirname(mock("multiGrid_example", gismo)));
  }

  it("gives each the same space, and divides their times by ours", async () => {
    mockPeers(
      `echo a warning; echo '{"unknowns": 1331, "iterations": 48, "l2Error": 0.5}'`,
      `echo Reached desired tolerance after 19 iterations:; echo "<Matrix>${"0 ".repeat(1331)}</Matrix>" > solution.xml`,
    );
    const { status, races } = await race("box-p5", "--small");
    const [ours, pyiga, gismo] = races[0].entrants;
    expect([status, pyiga.iterations, gismo.iterations]).toEqual([0, 48, 19]);
    expect(gismo.timeRatio).toBe(gismo.seconds / ours.seconds);
    expect(pyiga.l2Error).toBe(0.5);
    // Zero inside is far from sin x cos y.
    expect(gismo.l2Error).toBeGreaterThan(0.1);
    expect(log()[2]).toMatch(/pyiga_box.py solve 5 8 \d+$/);
    expect(log()[4]).toMatch(/Annulus.xml -p 5 -r 3 -t 1e-8 -s hyb/);
  });

  it("takes a driver's own time for a component", async () => {
    mockPeers(`echo '{"seconds": 11.9, "dofs": 42875}'`);
    expect((await race("matrix-p3")).races[0].entrants[1]).toMatchObject({ status: "finished", seconds: 11.9 });
    expect(JSON.parse(log()[0])).toMatchObject({ command: "assemble", problem: { assembly: "gauss" } });
  });

  it.each([
    ["echo no memory >&2; exit 3", /status 3: no memory/],
    ["echo 7", /expected a JSON report/],
  ])("never times a peer that fails: %s", async (script, reason) => {
    mockPeers(script, "echo Did not reach desired tolerance after 100 iterations:");
    const { status, races } = await race("box-p3");
    expect(status).toBe(1);
    expect(races[0].entrants.slice(1)).toEqual([
      { name: "pyiga", status: "failed", reason: expect.stringMatching(reason) },
      { name: "G+Smo", status: "failed", reason: expect.stringContaining("tolerance") },
    ]);
  });

  it("hands Octave the matrix and the mesh", () => {
    vi.stubEnv("KNOTWORK_OCTAVE", mock("octave", `echo '{"seconds": 2}'`));
    vi.stubEnv("KNOTWORK_GEOPDES", dirname(mock("inst")));
    expect(cholmod(uniformStiffnessMatrix(1, [2])).run(folder).seconds).toBe(2);
    const { buffer } = Uint8Array.from(readFileSync(join(folder, "matrix.bin")));
    expect([...new Int32Array(buffer, 0, 8), ...new Float64Array(buffer, 32)].join(" ")).toBe(
      "2 0 2 4 0 1 0 1 2 -1 -1 2",
    );
    geopdesStiffness(2, 998).run(folder);
    expect(log()[1]).toMatch(/geopdes_stiffness.m .* 2 998$/);
  });
});
