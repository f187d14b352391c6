import { autoCommand } from "./auto/command.js";
import type { Command } from "./command.js";
import { growthCommand } from "./growth/command.js";
import { raceCommand } from "./race/command.js";
import { rooflineCommand } from "./roofline/command.js";
import { scalingCommand } from "./scaling/command.js";
import { tablesCommand } from "./tables/command.js";

const commands = new Map<string, Command>([
  ["tables", tablesCommand],
  ["race", raceCommand],
  ["scaling", scalingCommand],
  ["auto", autoCommand],
  ["roofline", rooflineCommand],
  ["growth", growthCommand],
]);

function isUsageError(error: unknown): error is Error {
  return error instanceof RangeError || String((error as NodeJS.ErrnoException)?.code).startsWith("ERR_PARSE_ARGS");
}

/** Runs `knotwork-bench` and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  const command = commands.get(args[0]);
  if (args.length === 0 || args.includes("--help") || args.includes("-h")) {
    console.log((command ? [command] : [...commands.values()]).map(({ help }) => help).join("\n\n"));
    return 0;
  }
  try {
    if (!command) throw new RangeError(`Unknown command "${args[0]}". Use one of: ${[...commands.keys()].join(", ")}.`);
    return await command.run(args.slice(1));
  } catch (error) {
    if (!isUsageError(error)) throw error;
    if (args.includes("--json")) console.log(JSON.stringify({ status: "error", message: error.message }));
    else console.error(`knotwork-bench: ${error.message}`);
    return 2;
  }
}
