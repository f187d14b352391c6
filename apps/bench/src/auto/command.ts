import { parseArgs } from "node:util";
import type { Command } from "../command.js";
import { describeHardware } from "../hardware.js";
import { showProgress } from "../progress.js";
import { formatHardware } from "../race/format.js";
import { alignColumns } from "../text-table.js";
import { type Comparison, compare, keepsPromise } from "./compare.js";
import { trials } from "./problems.js";

const headings = ["", "unknowns", "seconds", "slowdown", "L²", "H¹", "auto chose (a faster choice)"];

const cells = ({ name, unknowns, seconds, slowdown, l2, h1, chosen, best }: Comparison): string[] => [
  name,
  String(unknowns),
  ...[seconds, slowdown, l2, h1].map((figure) => figure.toFixed(2)),
  best ? `${chosen} (${best})` : chosen,
];

function run(args: string[]): number {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: { json: flag, small: flag } });
  const isWanted = (name: string): boolean =>
    positionals.length === 0 || positionals.some((part) => name.includes(part));
  const chosen = trials(values.small).filter(({ name }) => isWanted(name));
  if (chosen.length === 0) throw new RangeError(`No problem has "${positionals[0]}" in its name. Try "poisson box".`);
  const hardware = describeHardware();
  const problems = chosen.map((trial) => {
    showProgress(trial.name);
    return compare(trial);
  });
  showProgress("");
  const lines = [formatHardware(hardware), ...alignColumns([headings, ...problems.map(cells)])];
  console.log(values.json ? JSON.stringify({ hardware, problems }, null, 2) : lines.join("\n"));
  return problems.every(keepsPromise) ? 0 : 1;
}

export const autoCommand: Command = {
  help: `knotwork-bench auto [TEXT ...] [--json] [--small]

Times the defaults against every explicit solver and assembly, on the problems whose names hold a TEXT (default: all).
The slowdown is auto's time over the best; L² and H¹ are its errors over those of Gauss quadrature.`,
  run,
};
