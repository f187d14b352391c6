import { expect, it } from "vitest";
import { chooseTables, listPapers } from "../src/tables/catalogue.js";
import { runTable } from "../src/tables/run.js";

// One paper alone: vitest run apps/bench/test/papers.test.ts -t 016
it.for(listPapers().map((file) => [`${file.number}-${file.name}`, file]))(
  "reproduces the quick cells of %s",
  { timeout: 600_000 },
  async ([, file], { skip }) => {
    const cells = [];
    for (const table of await chooseTables([file], [])) cells.push(...(await runTable(table, { timing: false })).cells);
    expect(cells.filter(({ verdict }) => verdict === "worse").map((cell) => JSON.stringify(cell))).toEqual([]);
    skip(
      cells.every(({ verdict }) => verdict === "skipped"),
      cells[0]?.reason ?? "it has only timed cells",
    );
  },
);
