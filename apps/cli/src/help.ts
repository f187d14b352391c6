import type { Command } from "./command.js";
import { setHelp } from "./problem-file.js";
import { table } from "./terminal.js";

const commonOptions = [
  ["--json", "print the report alone, as JSON; a failure too"],
  ["--threads N", "use N threads (default: all cores)"],
  ["--quiet", "print nothing but errors"],
  ["--help", "show this, or the help of one command"],
  ["--version", "show the version"],
];
const exitStatus = "Exit status: 0 done; 1 not converged or broke down; 2 bad input or refused.";

export const usage = (name: string, { operands }: Command): string => ["knotwork", name, ...operands].join(" ");

export function generalHelp(commands: ReadonlyMap<string, Command>): string[] {
  return [
    "Knotwork solves partial differential equations on spline geometry.",
    "",
    "Usage:",
    ...table([...commands].map(([name, command]) => [usage(name, command), command.purpose])),
    "",
    "Options:",
    ...table([
      ["--levels N", "the number of meshes of a study"],
      ["--set KEY=VALUE", setHelp],
      ["--out PATH", "where to write: a folder for solve and study, a file for assemble and init"],
      ["--html [FILE]", "for solve, inspect and study: write a page with the picture or the plot"],
      ["--mpi", "for solve under mpiexec: share the work among the ranks"],
      ...commonOptions,
    ]),
    "",
    exitStatus,
  ];
}

export function commandHelp(name: string, command: Command): string[] {
  const { levels, set, out, html, mpi } = command.options;
  const offered = {
    "--levels N": levels,
    "--set KEY=VALUE": set,
    "--out PATH": out,
    "--html [FILE]": html,
    "--mpi": mpi,
  };
  const own = Object.entries(offered).flatMap(([option, help]) => (help ? [[option, help]] : []));
  return [
    `Usage: ${usage(name, command)} [options]`,
    "",
    `  ${command.purpose}`,
    "",
    "Options:",
    ...table([...own, ...commonOptions]),
    "",
    exitStatus,
  ];
}
