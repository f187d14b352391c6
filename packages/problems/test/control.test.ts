import { applyOperator } from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import {
  assembleProblem,
  defineProblem,
  problemTemplate,
  readProblem,
  solveProblem,
  studyProblem,
} from "../src/index.js";
import { arraysOf, solve } from "./support.js";

const boundary = [{ on: "all", dirichlet: 0 }];
const stationary = {
  geometry: { shape: "quarter-annulus" },
  equation: {
    type: "control",
    regularization: 1e-3,
    diffusion: 0.1,
    velocity: ["y", 1],
    desired: "x*y",
    observation: "x > y",
  },
  boundary,
  space: { degree: 3, subdivisions: [4, 6] },
};
const parabolic = {
  geometry: { shape: "quarter-annulus" },
  equation: {
    type: "parabolic-control",
    regularization: 1e-2,
    desired: "x*t",
    observation: { intervals: [[0.2, 0.5]], instants: 1 },
  },
  boundary,
  space: { degree: 2, subdivisions: 4 },
  time: { subdivisions: 3 },
};
const changed = (keys, equation) => ({ ...keys, equation: { ...keys.equation, ...equation } });
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

it.each(["control", "parabolic-control"])(
  "the template of %s runs, and writes state, control and multiplier",
  async (type) => {
    const { report, outputs } = solveProblem(await readProblem(problemTemplate(type)));
    expect([report.status, report.warnings]).toEqual(["converged", []]);
    const { state, control, multiplier } = arraysOf(outputs.findLast(({ path }) => path.endsWith(".vts")));
    expect(largest(state)).toBeGreaterThan(0.1);
    expect(largest(multiplier.map((entry, i) => entry + 1e-3 * control[i]))).toBeLessThan(1e-12 * largest(control));
  },
);

it.each([
  ["control", stationary, "cholesky"],
  ["parabolic-control", parabolic, "fast-diagonalization"],
])("every solver of %s agrees with the direct one", (_, keys, automatic) => {
  const expected = solve({ ...keys, solver: "direct" });
  expect(expected.report.solver.method).toBe("direct");
  for (const solver of [
    {},
    { system: "2x2" },
    { method: "multigrid", core: 1, overlap: 1 },
    { method: "multigrid", smoother: "gauss-seidel", cycle: "w", system: "3x3", mass: "kronecker" },
  ]) {
    const { report, coefficients } = solve({ ...keys, solver: { ...solver, tolerance: 1e-10 } });
    expect([report.status, report.solver.method]).toEqual(["converged", solver.method ?? automatic]);
    expect(largest(coefficients.map((entry, i) => entry - expected.coefficients[i]))).toBeLessThan(
      1e-6 * largest(coefficients),
    );
  }
});

it("reports the closed form for one mode", () => {
  // u = a sin πx and q = −π² u, with a = 1 / (1 + α π⁴).
  const equation = { type: "control", regularization: 0.01, desired: "sin(pi*x)" };
  const { report } = solve({
    geometry: { shape: "interval" },
    equation,
    space: { degree: 6, subdivisions: 16 },
    probes: [0.5],
  });
  const a = 1 / (1 + 0.01 * Math.PI ** 4);
  const [misfit, regularization] = [(1 - a) ** 2 / 4, (0.01 * Math.PI ** 4 * a ** 2) / 4];
  const near = (value) => expect.closeTo(value, 5);
  expect(report.cost).toEqual({
    misfit: near(misfit),
    regularization: near(regularization),
    total: near(misfit + regularization),
  });
  const control = -a * Math.PI ** 2;
  expect(report.probes).toEqual([
    { point: [0.5], value: near(a), control: near(control), multiplier: near(-0.01 * control) },
  ]);
  expect([report.dofs, report.unknowns]).toEqual([22 + 2 * 52, 20 + 2 * 52]);
  expect(report.warnings).toEqual([expect.stringMatching(/left out have dirichlet: 0/)]);
});

it.each([
  { ...changed(stationary, { observation: undefined, reaction: "1 + x" }), exact: "sin(x)*cos(y)" },
  { ...changed(parabolic, { initial: "exact", diffusion: 0.3 }), exact: "sin(x + t)*cos(y)" },
])("converges to a known state from data that are derived from it: $equation.type", (keys) => {
  const derived = {
    ...changed(keys, { source: "exact", desired: "exact" }),
    boundary: { on: "all", dirichlet: "exact" },
  };
  const { levels } = studyProblem(defineProblem({ ...derived, space: { degree: 3, subdivisions: 4 } }), { levels: 2 });
  expect(levels[1].orders.h1).toBeGreaterThan(2.7);
  expect(levels[1].errors.l2).toBeLessThan(1e-3);
});

it("assembles the 3 × 3 system that the solution satisfies", () => {
  const keys = changed(stationary, { desired: 0, source: 1 });
  const { coefficients, space } = solve(keys);
  const image = applyOperator(assembleProblem(defineProblem(keys)).operator, coefficients);
  const [, second, third] = space.offsets;
  expect(Math.abs(image[7 * 4 + 3])).toBeLessThan(1e-10);
  expect(largest(image.subarray(second, third))).toBeLessThan(1e-12);
  expect(image.subarray(third).reduce((total, entry) => total + entry)).toBeCloseTo(0.75 * Math.PI, 7);
});

describe("measurements", () => {
  const keys = {
    ...changed(parabolic, { desired: undefined, observation: undefined, measurements: "data.csv" }),
    probes: [[1, 1, 0.5]],
  };
  const table = "x,y,t,value\n1,1,0.5,2.5\n1.5,0.25,1,-0.75\n";

  it("are met, however the file was saved", () => {
    const tight = changed(keys, { regularization: 1e-9 });
    const saved = `Run 7;;;\r\n;;;\r\n${table.toUpperCase().replaceAll(",", ";").replaceAll(".", ",")}`;
    const [plain, other] = [table, Buffer.from(`\ufeff${saved}`, "utf16le")].map((file) => solve(tight, file).report);
    expect(plain.probes[0].value).toBeCloseTo(2.5, 5);
    expect([other.probes, other.cost]).toEqual([plain.probes, plain.cost]);
  });

  it.each([
    [`${table}0,0,1,1`, /data.csv, line 4: the point \(0, 0\) is outside the domain/],
    [`${table}1,1,3,1`, /data.csv, line 4: the time 3 is not between 0 and the end/],
    ["x;y;t;value\n1;1;1;2.500", /equation.measurements: data.csv, line 2: .*decimal: point/],
  ])("are refused with their line: case %#", (file, message) => {
    expect(() => solve(keys, file)).toThrow(message);
  });

  it("have no matrix to assemble", () => {
    const problem = defineProblem(
      changed(stationary, { desired: undefined, observation: undefined, measurements: "data.csv" }),
    );
    expect(() => assembleProblem(problem, { readFile: () => "x,y,value\n1,1,1" })).toThrow(/no matrix to write/);
  });
});

it.each([
  [changed(stationary, { regularization: 0 }), /equation.regularization: expected a positive number/],
  [changed(parabolic, { regularization: -1 }), /equation.regularization: expected a positive number/],
  [changed(stationary, { regularization: undefined }), /"regularization" is missing/],
  [changed(stationary, { desired: undefined }), /expected desired, a formula, or measurements/],
  [changed(stationary, { observation: "x > 3" }), /equation.observation is empty/],
  [changed(stationary, { observation: { instants: [1] } }), /use parabolic-control/],
  [changed(stationary, { measurements: "data.csv" }), /equation.desired: measurements say/],
  [changed(parabolic, { observation: { intervals: [[0.5, 2]] } }), /intervals\[0\]: 2 is outside the time interval/],
  [changed(parabolic, { observation: { instants: [0] } }), /observation is empty/],
  [{ ...stationary, boundary: { on: "all", neumann: 0 } }, /only dirichlet/],
  [{ ...stationary, geometry: { shape: "square", split: 1 } }, /one patch, but there are 4/],
  [{ ...stationary, solver: { mass: "kronecker" } }, /Use the system 3x3/],
  [{ ...parabolic, space: { subdivisions: 2000 }, time: { subdivisions: 2000 } }, /Lower the subdivisions/],
])("refuses bad input: case %#", (keys, message) => {
  expect(() => solve(keys)).toThrow(message);
});
