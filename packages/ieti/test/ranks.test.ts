import * as iga from "@knotwork/assembly";
import { parseFormula } from "@knotwork/expressions";
import { serialCommunicator } from "@knotwork/parallel";
import { afterAll, expect, it } from "vitest";
import { type IetiOptions, solveIeti, startIetiRanks } from "../src/index.js";
import { problemOf, ring, twisted } from "./support.js";

const space = iga.createSpace(ring(), { degree: 2, subdivisions: 3, patches: { 4: { subdivisions: 5 } } });
const ranks = startIetiRanks(space, { threads: 3 });
afterAll(() => ranks.dispose());

const convected = [...iga.diffusionForm(space), ...iga.convectionForm(space, [1, "x"])];
const twoPatches = iga.createSpace(twisted([1, 2, 1]), { degree: 2, subdivisions: 2 });

it.each<[string, ReturnType<typeof problemOf>, IetiOptions]>([
  ["IETI-DP", problemOf(space), {}],
  ["BDDC with the coarse problem on one rank", problemOf(space), { method: "bddc", coarse: "first" }],
  ["GMRES", problemOf(space, convected), {}],
  ["primals that must be added to", problemOf(space), { primals: [] }],
  ["fewer patches than ranks", problemOf(twoPatches), {}],
])("three threads give the bits of one: %s", (_, problem, options) => {
  const [alone, together] = [{ threads: 1 }, { ranks }].map((team) => solveIeti(problem, { ...options, ...team }));
  expect([alone.ranks, together.ranks, together.status]).toEqual([1, 3, "converged"]);
  expect(together.history).toEqual(alone.history);
  expect(together.coefficients).toEqual(alone.coefficients);
});

it("keeps the solution in patches if it is not gathered", () => {
  const problem = problemOf(space);
  const whole = solveIeti(problem).coefficients;
  const { coefficients, patches = [] } = solveIeti(problem, { communicator: serialCommunicator(), gather: false });
  expect([coefficients.length, patches.length]).toEqual([0, 12]);
  for (const { patch, coefficients } of patches)
    expect(coefficients).toEqual([iga.patchCoefficients(space, whole, patch)]);
});

it("stays on one thread if the module of the ranks is missing", () => {
  const rankModule = new URL("./absent.js", import.meta.url);
  expect(solveIeti(problemOf(space), { threads: 2, rankModule })).toMatchObject({ status: "converged", ranks: 1 });
});

it("stays on one thread with a formula that is too deep to be sent", () => {
  const withSource = (source) => ({ ...problemOf(space), load: iga.loadForm(space, source) });
  const result = solveIeti(withSource(parseFormula(`${"x+".repeat(2999)}x`)), { ranks });
  expect([result.status, result.ranks]).toEqual(["converged", 1]);
  const { coefficients } = solveIeti(withSource("3000*x"), { threads: 1 });
  expect([...result.coefficients]).toEqual([...coefficients].map((value) => expect.closeTo(value, 7)));
});
