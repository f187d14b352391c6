import { createSpace } from "@knotwork/assembly";
import { parseFormula } from "@knotwork/expressions";
import { box } from "@knotwork/geometry";
import { serialCommunicator, startRanks } from "@knotwork/parallel";
import { afterAll, expect, it } from "vitest";
import { solveParabolicControl } from "../src/index.js";
import { distance } from "./dense.js";
import { type Job, onFirstRanks, program } from "./ranks-program.js";

const ranks = startRanks(new URL("./ranks-program.ts", import.meta.url), 4);
afterAll(() => ranks.dispose());

const data = { regularization: 1e-2, diffusion: 0.1, initial: "x", source: "x + sin(5*t)" };
const formula = { ...data, desired: "t*x" };
const jobs: Record<string, Job> = {
  "boundary data that change": {
    subdivisions: [3, 4],
    problem: { ...formula, time: { end: 1.3, subdivisions: 9 } },
    dirichlet: "x*cos(3*t)",
  },
  "one element of high degree on each": {
    subdivisions: [3, 2],
    problem: { ...formula, time: { degree: 4, subdivisions: 4 }, instants: [0.25, 0.6, 1], region: "x > y" },
  },
  "a control that jumps, and fewer functions in space than ranks": {
    subdivisions: [2],
    problem: { ...formula, time: { degree: 1, subdivisions: 6 }, intervals: [[0.8, 1]] },
  },
  "a smooth control": {
    subdivisions: [4],
    problem: { ...formula, time: { degree: 3, subdivisions: 11 } },
    options: { controlSpace: "smooth" },
  },
  "measurements, of which one rank has none": {
    subdivisions: [3],
    problem: {
      ...data,
      time: { subdivisions: 8 },
      measurements: { points: [0.3, 1.1, 0.3, 1.7], times: [0.5, 0.1, 0.25, 0.7], values: [1, -2, 3, 0.5] },
    },
  },
};

it.each(Object.entries(jobs))(
  "four ranks give what one does, with %s",
  (_, job) => {
    const options = { ...job.options, tolerance: 1e-10 };
    const { result: expected } = program(serialCommunicator(), { ...job, options });
    for (const gather of [true, false]) {
      const { result, samples } = ranks.run({ ...job, options: { ...options, gather } }, program);
      const { iterations, unknowns } = expected;
      expect(result).toMatchObject({ status: "converged", ranks: 4, iterations, unknowns });
      expect(result.cost.misfit / expected.cost.misfit).toBeCloseTo(1, 8);
      expect(result.cost.regularization / expected.cost.regularization).toBeCloseTo(1, 8);
      if (gather) expect(distance(result.control, expected.control)).toBeLessThan(1e-8);
      for (const sample of samples) {
        const { state, control } = expected.at(sample[0]);
        expect(distance(sample.subarray(1), Float64Array.of(...state, ...control))).toBeLessThan(1e-8);
      }
    }
  },
  60_000,
);

it("four ranks stop together at the limit of iterations", () => {
  const { result } = ranks.run({ ...jobs["boundary data that change"], options: { maxIterations: 2 } }, program);
  expect(result).toMatchObject({ status: "not-converged", iterations: 2, reason: expect.stringMatching(/limit of 2/) });
});

it.each([0, "t*x"])(
  "the numbers that a rank allocates for space and time fall with the ranks, for the source %s",
  (source) => {
    // The difference between two meshes in time leaves out the matrices in space, which all ranks have.
    const [one, two, four] = [1, 2, 4].map((size) => {
      const [, few, many] = [4, 8, 24].map((subdivisions) => {
        const problem = { ...formula, source, time: { subdivisions } };
        const job = { ranks: size, subdivisions: [20, 20], problem, options: { gather: false, maxIterations: 2 } };
        return ranks.run(job, onFirstRanks)?.counts ?? [];
      });
      return Math.max(...many.map((count, rank) => count - few[rank]));
    });
    // One rank has ten vectors of the state at least. Several also need buffers, so only from two on does it halve.
    expect(one).toBeGreaterThan(10 * 16 * 22 ** 2);
    expect(two).toBeLessThan(one);
    expect(four / two).toBeLessThan(0.6);
  },
  60_000,
);

it.each([
  [{ system: "3x3" }, 2, /system 3x3 needs whole vectors. Use the system reduced/],
  [{ system: "direct" }, 2, /system direct needs whole vectors/],
  [{ experiment: "random-start" }, 2, /experiment random-start needs whole vectors/],
  [{}, 9, /9 ranks for 8 element/],
] as const)("refuses %j on %i ranks", (options, size, message) => {
  const job = { subdivisions: [2], problem: formula, options };
  expect(() => program({ ...serialCommunicator(), size }, job)).toThrow(message);
});

it("stays on one thread with a formula that is too deep to be sent", () => {
  const problem = { space: createSpace(box([1]), { degree: 2 }), regularization: 1e-2 };
  const result = solveParabolicControl({ ...problem, desired: parseFormula(`${"x+".repeat(7999)}x`) }, { threads: 2 });
  expect([result.status, result.ranks]).toEqual(["converged", 1]);
  expect(result.cost.total / solveParabolicControl({ ...problem, desired: "8000*x" }).cost.total).toBeCloseTo(1, 9);
});
