import { startRanks } from "@knotwork/parallel";
import { afterAll, describe, expect, it } from "vitest";
import { cases, program } from "./spread-rank.js";

describe("a space that is spread over three ranks gives the solution of one", () => {
  const start = () => startRanks(new URL("./spread-rank.ts", import.meta.url), 3);
  let ranks = start();
  afterAll(() => ranks.dispose());
  it.each(Object.keys(cases))("for %s", (name) => {
    if (ranks.ended) ranks = start();
    expect(ranks.run(name, program)).toBeLessThanOrEqual(name.startsWith("one patch") ? 1 : 0.6);
  });
});
