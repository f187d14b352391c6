import { setThreadCount } from "@knotwork/kernels";
import { suggestion } from "@knotwork/problems/internal";
import { type Options, parseArguments } from "./arguments.js";
import { load } from "./builtins.js";
import type { Command } from "./command.js";
import { assemble } from "./commands/assemble.js";
import { convert } from "./commands/convert.js";
import { init } from "./commands/init.js";
import { inspect } from "./commands/inspect.js";
import { solve } from "./commands/solve.js";
import { study } from "./commands/study.js";
import { commandHelp, generalHelp, usage } from "./help.js";
import { alone, type Team } from "./team.js";
import { asJson, asText, ProgressLine, type Terminal } from "./terminal.js";

const commands = new Map<string, Command>(Object.entries({ solve, inspect, convert, study, assemble, init }));

/** Prints an error, and returns the exit status that it calls for. */
export function reportFailure(error: unknown, args: readonly string[], terminal: Terminal): number {
  const refused = error instanceof RangeError;
  const message = refused ? error.message : `internal error, please report it: ${error}`;
  if (args.includes("--json")) terminal.stdout(asJson({ status: "error", message }));
  const trace = !refused && error instanceof Error ? (error.stack ?? "").split("\n").slice(1) : [];
  terminal.stderr(asText([`knotwork: ${message}`, ...trace]));
  return refused ? 2 : 1;
}

/** Runs the command line `knotwork ...args` and returns its exit status: 0 done, 1 failed, 2 bad input. */
export const run = (args: readonly string[], terminal: Terminal): Promise<number> => runIn(alone, args, terminal);

export async function runIn(team: Team, args: readonly string[], terminal: Terminal): Promise<number> {
  const progress = new ProgressLine(terminal);
  try {
    return await dispatch(args, terminal, progress, team);
  } catch (error) {
    progress.clear();
    return reportFailure(error, args, terminal);
  }
}

async function dispatch(
  args: readonly string[],
  terminal: Terminal,
  progress: ProgressLine,
  team: Team,
): Promise<number> {
  const { options, positionals } = parseArguments(args);
  const [name, ...operands] = positionals[0] === "help" ? positionals.slice(1) : positionals;
  if (options.version) {
    const { version } = load("../package.json");
    terminal.stdout(options.json ? asJson({ version }) : `${version}\n`);
    return 0;
  }
  if (options.help || positionals[0] === "help") {
    terminal.stdout(asText(name === undefined ? generalHelp(commands) : commandHelp(name, commandNamed(name))));
    return 0;
  }
  if (name === undefined) {
    if (!options.json) terminal.stderr(asText([...generalHelp(commands), ""]));
    throw new RangeError(`expected a command: ${[...commands.keys()].join(", ")}`);
  }
  const command = commandNamed(name);
  checkCall(name, command, operands, options);
  if (options.mpi && team === alone) throw new RangeError("--mpi needs a process of its own, started by mpiexec");
  const { report, summary, failure } = await command.run({
    operands,
    options,
    team,
    files: team.files(terminal.cwd),
    progress: options.quiet ? undefined : progress,
    seconds: terminal.seconds,
  });
  progress.clear();
  if (options.json) terminal.stdout(asJson(report));
  else if (!options.quiet) terminal.stdout(asText(summary()));
  const notes = options.json || options.quiet ? [] : report.warnings.map((warning) => `warning: ${warning}`);
  if (failure) notes.push(`knotwork: ${failure}`);
  if (notes.length > 0) terminal.stderr(asText(notes));
  return failure ? 1 : 0;
}

function commandNamed(name: string): Command {
  const command = commands.get(name);
  if (command) return command;
  const known = [...commands.keys()];
  const advice = /\.(ya?ml|json)$/i.test(name) ? `; did you mean "knotwork solve ${name}"?` : suggestion(name, known);
  throw new RangeError(`unknown command ${JSON.stringify(name)}${advice} (known: ${known.join(", ")})`);
}

function checkCall(name: string, command: Command, operands: readonly string[], options: Options): void {
  const refuse = (cause: string): RangeError => new RangeError(`${cause}; usage: ${usage(name, command)}`);
  const missing = command.operands[operands.length];
  if (missing && !missing.startsWith("[")) throw refuse(`${missing} is missing`);
  const extra = operands[command.operands.length];
  if (extra !== undefined) throw refuse(`unexpected argument ${JSON.stringify(extra)}`);
  for (const option of ["levels", "set", "out", "html", "mpi"] as const) {
    if (options[option] !== undefined && !command.options[option]) throw refuse(`${name} does not take --${option}`);
  }
  if (options.threads === undefined) return;
  const threads = /^\d+$/.test(options.threads) ? Number(options.threads) : 0;
  if (threads < 1 || threads > 1024) {
    throw new RangeError(`--threads: expected a whole number from 1 to 1024, found ${JSON.stringify(options.threads)}`);
  }
  setThreadCount(threads);
}
