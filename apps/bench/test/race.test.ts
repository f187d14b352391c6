import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { Unavailable } from "../src/files.js";
import { formatRace } from "../src/race/format.js";
import { runRace } from "../src/race/race.js";

const race = (entrants, { repeat = 1, perUnknown = false } = {}) =>
  runRace({ name: "test", description: "A test", perUnknown, entrants: () => entrants }, { repeat, small: false });
const fixed = (name, measurement) => ({ name, run: () => measurement });
const throwing = (name, error) => ({
  name,
  run() {
    throw error;
  },
});

it("takes turns, keeps each entrant's fastest run, and divides by ours", () => {
  const order = [];
  const entrant = (name, times) => ({
    name,
    run() {
      order.push(name);
      const seconds = times.shift();
      return { seconds, peakMemoryMB: seconds ** 2 };
    },
  });
  const { entrants } = race([entrant("us", [3, 2, 4]), entrant("peer", [10, 12, 11])], { repeat: 3 });
  expect(order).toEqual(["us", "peer", "us", "peer", "us", "peer"]);
  expect(entrants).toMatchObject([
    { seconds: 2, samples: [3, 2, 4] },
    { seconds: 10, timeRatio: 5, memoryRatio: 25 },
  ]);
});

it("gives no ratio between different problems, unless it is per unknown", () => {
  const entrants = [fixed("a", { seconds: 1, unknowns: 100 }), fixed("b", { seconds: 15, unknowns: 1000 })];
  expect(race(entrants).entrants[1]).toMatchObject({ status: "failed", reason: expect.stringMatching(/1000.*100/) });
  expect(race(entrants, { perUnknown: true }).entrants[1].timeRatio).toBeCloseTo(1.5, 12);
});

it("goes on after a failure or a skip, and gives no ratio without our side", () => {
  const result = race([
    throwing("us", new Error("broke")),
    throwing("absent", new Unavailable("set X")),
    fixed("peer", { seconds: 1.5, peakMemoryMB: 2048, iterations: 7 }),
  ]);
  expect(result.entrants[2].timeRatio).toBeUndefined();
  expect(formatRace(result)).toMatch(/peer +1\.50 +2048 +7\n {2}us failed: broke\n {2}absent skipped: set X$/);
});

it("removes the scratch folder", () => {
  const [{ note }] = race([{ name: "us", run: (scratch) => ({ seconds: 1, note: scratch }) }]).entrants;
  expect(note).toContain("knotwork-race-");
  expect(existsSync(note)).toBe(false);
});
