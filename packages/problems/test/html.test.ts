import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { defineProblem, solveProblem, viewOfGeometry, viewOfSolution } from "../src/index.js";

const readFile = (name) => readFileSync(new URL(`../../../examples/geometry/${name}`, import.meta.url));
const viewOf = (keys) => viewOfSolution(solveProblem(defineProblem(keys), { readFile }));
const fieldOf = ({ fields }, name) => fields.find((field) => field.name === name);
const worst = ({ coordinates: [x, y, z] }, values, expected) =>
  values.reduce((most, value, q) => Math.max(most, Math.abs(value - expected(x[q], y?.[q], z?.[q]))), 0);
const known = (exact) => ({ exact, boundary: [{ on: "all", dirichlet: "exact" }] });

it("pairs values with points, on curved patches of either hand", () => {
  const space = { degree: 2, subdivisions: [1, 2, 3], basis: "nurbs" };
  const { scene } = viewOf({
    geometry: "pipe-bend.xml",
    equation: { type: "projection", source: "x - 2*y + 3*z" },
    space,
  });
  expect(worst(scene, fieldOf(scene, "solution").values[0][0], (x, y, z) => x - 2 * y + 3 * z)).toBeLessThan(1e-5);
  const gradient = fieldOf(scene, "gradient");
  expect(gradient.kind).toBe("vector");
  for (const [c, slope] of [1, -2, 3].entries())
    expect(worst(scene, gradient.values[0][c], () => slope)).toBeLessThan(1e-4);
  expect(scene.patches[1].meshLines.map(({ length }) => length)).toEqual([2, 9, 4]);
});

it("has a frame for each time", () => {
  const equation = { type: "heat", source: "exact", initial: "exact" };
  const keys = { geometry: { shape: "square" }, equation, space: { degree: 2, subdivisions: 2 }, time: { end: 2 } };
  const { scene } = viewOf({ ...keys, ...known("x*t + y*t^2") });
  expect(scene.frames).toMatchObject({ kind: "time", labels: { 0: "t = 0", 5: "t = 0.5", 20: "t = 2" } });
  for (const [frame, [values]] of fieldOf(scene, "solution").values.entries())
    expect(worst(scene, values, (x, y) => (x * frame) / 10 + y * (frame / 10) ** 2)).toBeLessThan(1e-6);
});

it("has a frame for each mode", () => {
  const boundary = [{ on: "all", dirichlet: 0 }];
  const { scene } = viewOf({
    geometry: { shape: "interval" },
    equation: { type: "eigen", count: 3 },
    boundary,
    space: { subdivisions: 40 },
  });
  expect(scene.frames.labels[0]).toBe("1: λ = 9.8696");
  for (const [k, [values]] of scene.fields[0].values.entries())
    expect(
      worst(scene, values.map(Math.abs), (x) => Math.SQRT2 * Math.abs(Math.sin((k + 1) * Math.PI * x))),
    ).toBeLessThan(1e-4);
});

it("thins a fine mesh, keeps the geometry's corners, and says so", () => {
  const problem = { geometry: "l-shape.xml", equation: { type: "projection", source: 1 } };
  const { scene } = viewOf({ ...problem, space: { degree: 1, subdivisions: 301 } });
  const [x, y] = scene.coordinates;
  expect(x.length).toBeLessThanOrEqual(200_000);
  expect(x.filter((_, q) => Math.hypot(x[q], y[q]) < 1e-12)).toHaveLength(3);
  expect(scene.note).toContain("left out");
});

it("shows no picture of a solve that failed", () => {
  const solver = { method: "fast-diagonalization", maxIterations: 1 };
  const view = viewOf({
    geometry: "l-shape.xml",
    equation: { type: "poisson", source: "exact" },
    ...known("sin(x)"),
    solver,
  });
  expect([view.scene, view.warnings[0]]).toEqual([undefined, expect.stringContaining("did not converge")]);
});

it("labels each side of a geometry where it lies", () => {
  const { scene } = viewOfGeometry(defineProblem({ geometry: "quarter-annulus.txt", equation: "poisson" }), {
    readFile,
  });
  const { side } = scene.marks.find(({ text }) => text.includes("outer"));
  const [m, n] = scene.patches[0].sizes;
  const middle = [m * (n >> 1), m * (n >> 1) + m - 1, m >> 1, m * (n - 1) + (m >> 1)][side - 1];
  expect(Math.hypot(...scene.coordinates.map((axis) => axis[middle]))).toBeCloseTo(2, 12);
});

it("refuses a name that is no page's", () => {
  const keys = { geometry: "l-shape.xml", equation: "poisson", output: { html: "u.vtm" } };
  expect(() => defineProblem(keys)).toThrow("output.html: expected a name that ends in .html");
});
