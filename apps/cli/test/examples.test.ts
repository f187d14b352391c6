import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { example, folderWith } from "./support.js";

/** Where no solution is known, the maximum principle bounds it by the boundary's temperatures. */
const temperatures = { "two-materials.yaml": [20, 80], "pipe-bend.yaml": [20, 90], "boundary-layer.yaml": [20, 80] };

const otherChecks = {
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
  const expected = name === "plate-with-hole.yaml" ? [expect.stringMatching(/rigid motion/)] : [];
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
