import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { readProblem, solveProblem } from "../src/index.js";
import { manufactured, solve } from "./support.js";

const filesIn = (folder, pattern) =>
  (hasShared ? readdirSync(sharedPath(folder), { recursive: true }) : [])
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => pattern.test(name));

describe.skipIf(!hasShared)("reference cases", () => {
  it.each(filesIn("cases", /^(poisson|multipatch|elasticity|eigen)-/))("%s", async (name) => {
    const readFile = (file) => readFileSync(sharedPath("cases", file));
    const expected = JSON.parse(readFile("expected.json").toString())[name.replace(".json", "")];
    const { dofs, errors, eigenvalues } = solveProblem(await readProblem(readFile(name)), { readFile }).report;
    expect(dofs).toBe(expected.dofs);
    if (eigenvalues) return expect(eigenvalues).toEqual(expected.eigenvalues.map((value) => expect.closeTo(value, 8)));
    expect(errors.l2 / expected.l2).toBeCloseTo(1, 5);
    expect(errors.h1 / expected.h1).toBeCloseTo(1, 5);
  });
});

const refusals = [
  [/bspline1d_01|b64_3d/, /folded/],
  [/egg|roof|torus|^geomdl/, /shell/],
  [/_thb/, /hierarchical/],
  [/tpBSpline2_01/, /no geometry/],
  [/yeti_pd/, /boundary curves/],
  [/hammer|winglet/, /trimmed/],
  [/elementary/, /analytic surface/],
  [/nc3/, /non-conforming/],
];

describe.skipIf(!hasShared)("public geometries", () => {
  it.each(filesIn("geometries", /\/.*\.\w{2,}$/))("%s is solved on, or refused for its cause", (name) => {
    // The geometry's own basis holds every linear function, so only quadrature leaves an error.
    const space = { degree: 4, subdivisions: 1, basis: "nurbs", quadraturePoints: 8 };
    const keys = { ...manufactured("1 + x + 2*y - z"), geometry: name, space, solver: {} };
    const attempt = () => solve(keys, readFileSync(sharedPath("geometries", name))).report;
    const [, cause] = refusals.find(([files]) => files.test(name)) ?? [];
    if (cause) expect(attempt).toThrow(cause);
    else expect(attempt().errors.h1).toBeLessThan(1e-4);
  });
});
