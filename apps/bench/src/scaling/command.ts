import { parseArgs } from "node:util";
import type { Command } from "../command.js";
import published from "../papers/008-hofer-2018-parallel.json" with { type: "json" };
import { showProgress } from "../progress.js";
import { alignColumns } from "../text-table.js";
import { type Coupling, censusOf, refinementsFor } from "./annulus.js";
import { machine, type Prediction, predict } from "./model.js";

interface ModelRow extends Prediction {
  readonly table: string;
  readonly ranks: number;
  readonly dofs: number;
  /** The thesis's solve over its iterations, on its cluster; null where it ran out of memory. */
  readonly publishedSeconds: number | null;
}

function rowsOf(dimension: number, coupling: Coupling, degree: number, mostRanks: number): ModelRow[] {
  const name = dimension === 2 ? "t5.1" : "t5.2";
  const { columns, rows } = published.tables[name];
  return rows.flatMap((values) => {
    const row: Record<string, number | null> = Object.fromEntries(columns.map((column, k) => [column, values[k]]));
    const ranks = row.procs as number;
    if (row.p !== degree || ranks > mostRanks) return [];
    showProgress(`008-${name}: ${ranks} ranks`);
    const census = censusOf({ dimension, coupling, degree, refinements: refinementsFor(dimension, ranks) });
    const [seconds, iterations] = [row[`${coupling}_solve_s`], row[`${coupling}_iterations`]];
    const publishedSeconds = seconds && iterations && seconds / iterations;
    return [{ table: `008-${name}`, ranks, dofs: census.tornUnknowns, ...predict(census, ranks), publishedSeconds }];
  });
}

function format(rows: readonly ModelRow[]): string[] {
  const head =
    "table,ranks,dofs,messages,kB,collective kB,local ms,coarse ms,network ms,total ms,efficiency,published ms";
  const lines = rows.map(
    ({ table, ranks, dofs, messages, bytes, collectiveBytes, seconds, efficiency, publishedSeconds }) => [
      table,
      ...[ranks, dofs, messages].map(String),
      ...[bytes, collectiveBytes].map((count) => (count / 1000).toFixed(1)),
      ...Object.values(seconds).map((part) => (1000 * part).toFixed(2)),
      efficiency.toFixed(2),
      publishedSeconds ? (1000 * publishedSeconds).toFixed(0) : "none",
    ],
  );
  return alignColumns([head.split(","), ...lines]);
}

function run(args: string[]): number {
  const { values } = parseArgs({
    args,
    options: {
      json: { type: "boolean", default: false },
      dg: { type: "boolean", default: false },
      degree: { type: "string", default: "2" },
      ranks: { type: "string", default: "1024" },
    },
  });
  if (!/^[234]$/.test(values.degree)) throw new RangeError(`--degree takes 2, 3 or 4, not "${values.degree}".`);
  if (!/^[1-9]\d*$/.test(values.ranks))
    throw new RangeError(`--ranks takes a whole number from 1 up, not "${values.ranks}".`);
  const rows = [2, 3].flatMap((dimension) =>
    rowsOf(dimension, values.dg ? "dG" : "cG", Number(values.degree), Number(values.ranks)),
  );
  showProgress("");
  const label =
    "A model, not a measurement: one iteration of IETI-DP on the busiest rank. Messages and bytes are counted.\n" +
    `Times assume ${1e6 * machine.latency} µs a message, ${machine.network / 1e9} GB/s of network and ${machine.memory / 1e9} GB/s of memory for each rank.`;
  console.log(
    values.json ? JSON.stringify({ label, machine, rows }, null, 2) : [label, "", ...format(rows)].join("\n"),
  );
  return 0;
}

export const scalingCommand: Command = {
  help: `knotwork-bench scaling [--json] [--dg] [--degree P] [--ranks N]

Counts the messages and bytes of an IETI-DP iteration on simulated ranks, for the weak scaling of 008-t5.1 and 008-t5.2,
and models the time that follows from them. The largest rows need 3 GB.

  --json      print the results as JSON
  --dg        couple the patches by interior penalties
  --degree P  2 (the default), 3 or 4
  --ranks N   stop at N ranks (default: 1024)`,
  run,
};
