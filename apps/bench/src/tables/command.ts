import { parseArgs } from "node:util";
import type { Command } from "../command.js";
import { showProgress } from "../progress.js";
import { chooseTables, listPapers, type PaperFile } from "./catalogue.js";
import { formatCounts, formatPage, formatParameters, formatTable } from "./format.js";
import { runTable, type TableResult } from "./run.js";

export async function runTables(args: string[], papers: readonly PaperFile[] = listPapers()): Promise<number> {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { full: flag, json: flag, markdown: flag },
  });
  const { full, json, markdown } = values;
  if (json && markdown) throw new RangeError("Give either --json or --markdown.");

  const results: TableResult[] = [];
  for (const chosen of await chooseTables(papers, positionals)) {
    const result = await runTable(chosen, {
      full,
      onStart: (table, parameters) => showProgress(`${table}: ${formatParameters(parameters)}`),
    });
    showProgress("");
    if (!json && !markdown) {
      if (chosen.credit !== results.at(-1)?.credit) console.log(`${chosen.credit}\n`);
      console.log(`${formatTable(result)}\n`);
    }
    results.push(result);
  }
  const cells = results.flatMap((result) => result.cells);
  if (json) console.log(JSON.stringify({ cells }, null, 2));
  else console.log(markdown ? formatPage(results, `pnpm -s bench tables ${args.join(" ")}`) : formatCounts(cells));
  return cells.some(({ verdict }) => verdict === "worse") ? 1 : 0;
}

export const tablesCommand: Command = {
  get help(): string {
    return `knotwork-bench tables [ID ...] [--full] [--json | --markdown]

Recomputes published tables, and exits with status 1 if a cell is worse than the published one.
An ID is a table (016-t2) or a paper (016, loli-2022, loli).

  --full      all cells, which can take hours; by default the small ones
  --json      print the cells as JSON
  --markdown  print a summary, a line for each table

Papers (default: all):
${listPapers()
  .map(({ number, name }) => `  ${number}  ${name}`)
  .join("\n")}`;
  },
  run: (args) => runTables(args),
};
