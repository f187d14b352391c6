import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { example, folderWith } from "./support.js";

/** Where no solution is known, the maximum principle bounds it by the boundary's temperatures. */
const temperatures = { "two-materials.yaml": [20, 80], "pipe-bend.yaml": [20, 90], "boundary-layer.yaml": [20, 80] };

const warnings = { "plate-with-hole.yaml": /rigid motion/, "driven-cavity.yaml": /mean zero/ };

const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

const otherChecks = {
  // Castigliano's (π²/16 − 1/4) w R⁴ / (E′ I) for a thin ring under its own weight.
  "all-floating.yaml": ({ probes }) =>
    expectWithin(probes[0].value[1], (-(Math.PI ** 2 / 16 - 0.25) * 77000 * 1.5 ** 4) / (2.1e11 / 0.91 / 12), 0.05),
  "ieti-cantilever.yaml": ({ probes }) =>
    expectWithin(probes[0].value[1], (-Math.PI * 4.5 ** 3) / (4 * (200e3 / 12)), 0.01),
  // What enters with the peak speed 1 leaves along −x, with about the same profile.
  "curved-channel.yaml": ({ probes }) => {
    expect(probes[0].value[1]).toBeCloseTo(1, 6);
    expectWithin(probes[1].value[0], -1, 0.15);
  },
  // The centre of the vortex is at rest, and the fluid under it runs against the lid.
  "driven-cavity.yaml": ({ probes }) => {
    expect(Math.hypot(...probes[1].value)).toBeLessThan(1e-3);
    expect(probes[0].value[0]).toBeCloseTo(-0.205, 2);
  },
  "moving-torch.yaml": ({ probes: [onPath, beside] }) =>
    expect(onPath.value > beside.value && beside.value > 20).toBe(true),
  "controlled-layer.yaml": ({ probes }) => {
    for (const { value } of probes) expectWithin(value, 1, 0.1);
  },
  "snapshots.yaml": ({ probes }) => expectWithin(probes[0].value, 13.63, 0.05),
  // Castigliano's π P R³ / (4 E I) for a thin quarter ring.
  "bracket.yaml": ({ probes }) =>
    expect(probes[0].value[1]).toBeCloseTo((-Math.PI * 1000 * 45 ** 3) / (4 * 210e3 * (20e3 / 12)), 2),
  "l-shape-modes.yaml": ({ eigenvalues }) => expect(eigenvalues[2]).toBeCloseTo(2 * Math.PI ** 2, 6),
  "plate-with-hole.yaml": ({ probes }) => expect(probes[0].stress.xx).toBeCloseTo(3, 4),
};

it.each(readdirSync(example("problems")).filter((name) => /\.(yaml|json)$/.test(name)))("solves %s", async (name) => {
  const { knotwork, list } = folderWith();
  const { status, report } = await knotwork(["solve", example(`problems/${name}`), "--out", ".", "--json"]);
  expect(status).toBe(0);
  expect(list()).toEqual(report.outputs.toSorted());
  const expected = warnings[name] ? [expect.stringMatching(warnings[name])] : [];
  if (report.outputs.length > 0) expect(report.warnings).toEqual(expected);
  if (otherChecks[name]) return otherChecks[name](report);
  if (report.errors) return expect(report.errors.l2).toBeLessThan(1e-4);
  const [coldest, hottest] = temperatures[name];
  expect(report.probes.length).toBeGreaterThan(0);
  for (const { value } of report.probes) expect(value > coldest && value < hottest).toBe(true);
});

it.each([
  ["quarter-annulus.txt", 1, 0, 0.75 * Math.PI],
  ["l-shape.xml", 3, 2, 3],
  ["plate-with-hole.xml", 4, 4, 16 - Math.PI],
  ["pipe-bend.xml", 2, 3, 0.51 * Math.PI * (2 + Math.PI)],
])("inspects %s", async (name, patches, interfaces, measure) => {
  const { report } = await folderWith().knotwork(["inspect", example(`geometry/${name}`), "--json"]);
  expect(report).toMatchObject({
    patches,
    interfaces,
    measure: expect.closeTo(measure, 8),
    solvable: true,
    warnings: [],
  });
});
