import { threadCount } from "@knotwork/kernels";
import { afterAll, describe, expect, it } from "vitest";
import { startRanks } from "../src/index.js";
import { contract, program } from "./programs.js";

const module = new URL("./programs.ts", import.meta.url);

describe.each([1, 3])("a communicator of %i rank(s)", (size) => {
  const ranks = startRanks(module, size);
  afterAll(() => ranks.dispose());
  it.each(Object.keys(contract))("%s", (name) => {
    const before = threadCount();
    expect(ranks.run({ name }, program)).toBe(size);
    expect(threadCount()).toBe(before);
  });
});

describe("a failure ends all ranks", () => {
  it.each([
    { name: "throws", culprit: 0, kind: RangeError, message: /^bad input$/ },
    { name: "throws", culprit: 1, kind: RangeError, message: /^bad input$/ },
    { name: "exits", culprit: 1, kind: Error, message: /Rank 1 stopped/ },
    { name: "returns", culprit: 0, kind: Error, message: /rank 0, which has finished/ },
  ])("if rank $culprit $name", ({ name, culprit, kind, message }) => {
    const ranks = startRanks(module, 2);
    const run = () => ranks.run({ name, culprit }, program);
    expect(run).toThrow(expect.objectContaining({ constructor: kind, message: expect.stringMatching(message) }));
    expect(run).toThrow(/have ended/);
  });

  it("if the module is missing", () => {
    const ranks = startRanks(new URL("./absent.js", import.meta.url), 2);
    expect(() => ranks.run({ name: "reduces in place" }, program)).toThrow(/absent\.js/);
  });
});
