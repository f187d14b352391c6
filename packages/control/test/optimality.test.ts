import { randomVector } from "@knotwork/linalg";
import { describe, expect, it } from "vitest";
import { type ControlOptions, type ControlResult, solveControl, solveParabolicControl } from "../src/index.js";
import { type DenseCase, denseProblem, distance, spaceOf } from "./dense.js";

const stationary: DenseCase = {
  degree: [3, 2],
  subdivisions: [2, 3],
  alpha: 1e-3,
  diffusion: 0.3,
  velocity: ["1 + y", "-x"],
  reaction: "2 + x*y",
  source: "sin(3*x) + y",
  desired: "x*y + 1",
  observed: "x + y < 1.4",
};

const parabolic: DenseCase = {
  degree: [2, 3],
  subdivisions: [2, 1],
  time: { degree: 2, subdivisions: 3, end: 1.5 },
  alpha: 1e-2,
  diffusion: 0.2,
  source: "sin(3*x + t) + y",
  desired: "x*y + t^2",
  observed: "x + y < 1.4 && (t < 0.5 || t > 1)",
};

const common = (setting: DenseCase) => ({
  ...setting,
  space: spaceOf(setting),
  regularization: setting.alpha,
  region: "x + y < 1.4",
});
const intervals = [
  [1, 1.3],
  [0, 0.5],
  [1.2, 1.5],
] as const;

describe.each<[string, DenseCase, (options: ControlOptions) => ControlResult]>([
  ["convection and diffusion", stationary, (options) => solveControl(common(stationary), options)],
  ["heat", parabolic, (options) => solveParabolicControl({ ...common(parabolic), intervals }, options)],
])("the control of %s on a skew patch", (_, setting, solve) => {
  const dense = denseProblem(setting);
  const expected = dense.solve();

  it.each<ControlOptions>([
    {},
    { system: "3x3" },
    { system: "3x3", mass: "kronecker", experiment: "random-start" },
    { system: "2x2" },
    { system: "direct" },
  ])("agrees with the dense optimality system: %j", (options) => {
    const result = solve({ ...options, tolerance: 1e-12 });
    expect(result.status).toBe("converged");
    for (const field of ["state", "control", "multiplier"] as const)
      expect(distance(result[field], expected[field]), field).toBeLessThan(1e-7);
    const [misfit, regularization] = dense.costOf(expected.state, expected.control);
    expect(result.cost.misfit / misfit).toBeCloseTo(1, 7);
    expect(result.cost.regularization / regularization).toBeCloseTo(1, 7);
    expect(result.unknowns).toBe(dense.matrix.rows);
  });

  it("costs more after any change of the control that leaves the state equation solvable", () => {
    const { state, cost } = solve({});
    for (const seed of [1, 2, 3]) {
      for (const step of [1e-4, -1e-4]) {
        const changed = state.slice();
        const direction = randomVector(state.length, seed);
        for (const dof of dense.freeDofs) changed[dof] += step * direction[dof];
        const [misfit, regularization] = dense.costOf(changed, dense.controlOf(changed));
        expect(misfit + regularization).toBeGreaterThan(cost.total * (1 + 1e-12));
      }
    }
  });
});
