import { ietiCensus } from "@knotwork/ieti/internal";
import { startRanks } from "@knotwork/parallel";
import { afterAll, expect, it } from "vitest";
import { predict, trafficOf } from "../src/scaling/model.js";
import { problemOf, program } from "./scaling-rank.js";

const ranks = startRanks(new URL("./scaling-rank.ts", import.meta.url), 3);
afterAll(() => ranks.dispose());

it.each(["conforming", "dg"] as const)("counts the messages and bytes of a real iteration: %s", (coupling) => {
  const { space, constraints } = problemOf(coupling);
  const census = ietiCensus(space, constraints);
  expect(trafficOf(census.ranks(ranks.size))).toEqual(ranks.run(coupling, program));
  const [alone, shared] = [1, 3].map((count) => predict(census, count));
  expect([alone.messages, alone.seconds.network]).toEqual([0, 0]);
  expect(shared.seconds.local).toBeLessThan(alone.seconds.local / 2);
});
