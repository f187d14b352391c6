import { expect, it } from "vitest";
import {
  assembleProblem,
  defineProblem,
  problemTemplate,
  readProblem,
  solveProblem,
  studyProblem,
} from "../src/index.js";

const solve = (keys: object) => solveProblem(defineProblem(keys));
const textOf = ({ chunks }: { chunks: Iterable<Uint8Array> }): string => new TextDecoder().decode([...chunks][0]);

/** Its solution lies in every space that is used here. */
const polynomial = {
  geometry: { shape: "box", size: [2, 1] },
  equation: { type: "heat", capacity: 2, diffusion: "1 + x", source: "exact", initial: "exact" },
  exact: "1 + x^2*t + y*t^2",
  boundary: [
    { on: 1, dirichlet: "exact" },
    { on: 2, robin: { coefficient: 3, value: "exact" } },
    { on: 3, dirichlet: "exact", method: "nitsche" },
    { on: 4, neumann: "exact" },
  ],
  space: { degree: 2, subdivisions: [3, 2] },
  time: { end: 2, subdivisions: 4 },
};
const split = { ...polynomial.geometry, split: 1 };
const slabs = { ...polynomial.time, method: "slabs", elementsPerSlab: 2 };
const leastSquares = {
  time: { ...polynomial.time, method: "least-squares" },
  boundary: [{ on: "all", dirichlet: "exact" }],
};

it.each<[string, object]>([
  ["fast-diagonalization", {}],
  ["fast-diagonalization", { boundary: [{ on: "all", robin: { coefficient: "1 + t*y", value: "exact" } }] }],
  ["direct", { solver: "direct" }],
  ["direct", { geometry: split }],
  ["multigrid", { geometry: split, solver: "multigrid" }],
  ["fast-diagonalization", { geometry: split, solver: "fast-diagonalization" }],
  ["fast-diagonalization", { time: slabs, solver: { across: "multigrid" } }],
  ["p-multigrid", { time: slabs, solver: "p-multigrid" }],
  ["direct", { time: slabs, solver: { method: "direct", decomposition: "complex-schur" } }],
  ["ieti-dp", { geometry: split, time: slabs, solver: "ieti-dp" }],
  [
    "ieti-dp",
    {
      geometry: split,
      space: { ...polynomial.space, coupling: "dg" },
      time: { ...slabs, elementsPerSlab: 1 },
      solver: "ieti-dp",
    },
  ],
  ["fast-diagonalization", leastSquares],
  ["direct", { ...leastSquares, solver: "direct" }],
  ["incomplete-cholesky", { ...leastSquares, solver: "incomplete-cholesky" }],
])("recovers a polynomial by %s (%#)", (method, keys) => {
  const { report } = solve({ ...polynomial, ...keys, probes: [[1.5, 0.5, 1.2]] });
  expect(report).toMatchObject({ status: "converged", solver: { method }, warnings: [] });
  expect(report.errors?.h1).toBeLessThan(1e-5);
  expect(report.probes[0].value).toBeCloseTo(1 + 2.25 * 1.2 + 0.5 * 1.44, 5);
});

it("counts all functions of time", () => {
  expect(solve(polynomial).report).toMatchObject({ dofs: 20 * 6, unknowns: 16 * 5 });
  expect(solve({ ...polynomial, time: slabs }).report).toMatchObject({
    dofs: 20 * 8,
    unknowns: 16 * 8,
    time: { slabs: 2 },
  });
});

it.each(["galerkin", "slabs"])("cools a rod whose ends disagree with its initial value, by %s", (method) => {
  const { report } = solve({
    geometry: { shape: "interval" },
    equation: { type: "heat", initial: 1 },
    boundary: [{ on: "all", dirichlet: 0 }],
    space: { subdivisions: 16 },
    time: { end: 0.2, subdivisions: 64, method },
    probes: [
      [0.5, 0.1],
      [0.5, 0.3],
    ],
  });
  const series = [1, -3, 5].reduce((sum, k) => sum + (4 / Math.PI / k) * Math.exp(-0.1 * (k * Math.PI) ** 2), 0);
  expect(report.probes.map(({ value }) => value)).toEqual([expect.closeTo(series, 2), null]);
  expect(report.warnings).toEqual([expect.stringMatching(/the time 0.3 is outside/)]);
});

it("writes a series at the chosen times, and the probes over time", () => {
  const output = { vtk: "out/u.pvd", times: [0.5, 2], csv: { file: "u.csv", times: 4 } };
  const { outputs } = solve({
    ...polynomial,
    geometry: split,
    probes: [
      [1, 0.5, 0],
      [1, 0.5, 1],
      [9, 9, 0],
    ],
    output,
  });
  expect(outputs.map(({ path }) => path).slice(3, 5)).toEqual(["out/u_0_3.vts", "out/u_1_0.vts"]);
  expect(textOf(outputs[8])).toContain('<DataSet timestep="0.5" part="3" file="u_0_3.vts"/>');
  const [header, ...rows] = textOf(outputs[9]).trim().split("\n");
  expect(header).toBe("t,u(1 0.5),u(9 9)");
  expect(rows.map((row) => row.split(",").map(Number.parseFloat))).toEqual(
    [0, 0.5, 1, 1.5, 2].map((t) => [t, expect.closeTo(1 + t + (t * t) / 2, 6), Number.NaN]),
  );
  const single = solve({ ...polynomial, geometry: split, output: { vtk: "u.vtm", times: [0.5] } }).outputs;
  expect([...single[3].chunks]).toEqual([...outputs[3].chunks]);
  expect([...single[3].chunks]).not.toEqual([...outputs[7].chunks]);
});

it.each(["galerkin", "slabs"])("refines time too in a study by %s, with or without a known solution", (method) => {
  const keys = {
    geometry: { shape: "interval" },
    equation: { type: "heat", initial: "sin(pi*x)", diffusion: 0.1 },
    boundary: [{ on: "all", dirichlet: 0 }],
    space: { degree: 2, subdivisions: 4 },
    time: { subdivisions: 4, method },
  };
  for (const known of [{}, { exact: "sin(pi*x)*exp(-pi^2*t/10)" }]) {
    const { orders } = studyProblem(defineProblem({ ...keys, ...known }), { levels: 4 }).levels[3];
    expect(orders).toEqual({ l2: expect.closeTo(3, 0.6), h1: expect.closeTo(2, 0.6) });
  }
});

it("has a template that runs", async () => {
  const { report } = solveProblem(await readProblem(problemTemplate("heat")));
  expect(report.errors?.l2).toBeLessThan(1e-5);
});

it.each<[object, RegExp]>([
  [{ probes: [[1, 1]] }, /3 coordinates, the last being t/],
  [{ time: { theta: 0.1 } }, /time.theta: this belongs to time.method: slabs/],
  [{ time: { method: "least-squares" } }, /whole boundary/],
  [{ solver: "incomplete-cholesky" }, /least-squares/],
  [{ output: { vtk: "u.pvd", times: [3] } }, /outside the time interval/],
  [{ output: { vtk: "u.vtm", times: 3 } }, /\.pvd/],
  [{ output: { csv: "u.csv" } }, /no probes/],
  [{ equation: { type: "heat", capacity: "1 - t" } }, /equation.capacity is not positive at t = 1/],
  [{ space: { subdivisions: 500 }, time: { subdivisions: 1e6 } }, /needs about/],
])("refuses %j", (keys, message) => {
  expect(() => solve({ ...polynomial, ...keys })).toThrow(message);
});

it("keeps time out of the other equations, and forms no matrix", () => {
  const keys = { geometry: { shape: "square" }, equation: { type: "projection", source: 1 } };
  expect(() => solve({ ...keys, output: { vtk: "u.pvd" } })).toThrow(/does not depend on time/);
  expect(() => assembleProblem(defineProblem(polynomial))).toThrow(/never formed/);
});
