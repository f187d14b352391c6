import { startRanks } from "@knotwork/parallel";
import { afterAll, expect, it } from "vitest";
import { largestDifference } from "./problems.js";
import { type Job, solveJob } from "./slab-rank.js";

const ranks = startRanks(new URL("slab-rank.ts", import.meta.url), 3);
afterAll(() => ranks.dispose());

// Three ranks cut pairs of slabs apart, and leave some ranks without a slab on the coarse levels.
it.each<Job>([
  { across: "forward", slabs: 5 },
  { across: "multigrid", slabs: 4 },
  { across: "multigrid", slabs: 10 },
  { across: "multigrid", slabs: 16 },
])("gives the result of one rank on three: $across, $slabs slabs", (job) => {
  const [alone, shared] = [solveJob(undefined, job), ranks.run(job, solveJob)];
  expect([shared.status, shared.iterations, shared.unknowns]).toEqual(["converged", alone.iterations, alone.unknowns]);
  expect(shared.iterations).toBeLessThan(11);
  expect(shared.time.equals(alone.time)).toBe(true);
  expect(largestDifference(shared.coefficients, alone.coefficients)).toBeLessThan(1e-12);
});

it("leaves a rank only its own slabs", () => {
  const { time, space, coefficients } = ranks.run({ across: "multigrid", slabs: 6, gather: false }, solveJob);
  expect([time.end, coefficients.length]).toEqual([1 / 3, 8 * space.size]);
});
