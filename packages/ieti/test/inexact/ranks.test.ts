import { startRanks } from "@knotwork/parallel";
import { afterAll, expect, it } from "vitest";
import { methods, program } from "./rank.js";

const start = () => startRanks(new URL("./rank.ts", import.meta.url), 2);
let ranks = start();
afterAll(() => ranks.dispose());

it.each(Object.keys(methods))(
  "%s gives the same bits on two ranks, and takes a spread space",
  { timeout: 120_000 },
  (name) => {
    if (ranks.ended) ranks = start();
    expect(ranks.run(name as keyof typeof methods, program)).toBe("converged");
  },
);
