import { parseArgs } from "node:util";
import type { Command } from "../command.js";
import { describeHardware } from "../hardware.js";
import { showProgress } from "../progress.js";
import { alignColumns } from "../text-table.js";
import { formatHardware, formatRace } from "./format.js";
import { type Race, runRace } from "./race.js";
import { races } from "./races/index.js";

function findRace(name: string): Race {
  const race = races.find((candidate) => candidate.name === name);
  if (race) return race;
  throw new RangeError(`Unknown workload "${name}". Use one of: ${races.map((known) => known.name).join(", ")}.`);
}

function run(args: string[]): number {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      json: { type: "boolean", default: false },
      repeat: { type: "string", default: "1" },
      small: { type: "boolean", default: false },
    },
  });
  const { json, small } = values;
  const repeat = Number(values.repeat);
  if (!Number.isInteger(repeat) || repeat < 1) {
    throw new RangeError(`--repeat takes a whole number from 1 up, not "${values.repeat}".`);
  }
  const chosen = positionals.length > 0 ? positionals.map(findRace) : races;

  const hardware = describeHardware();
  if (!json) console.log(formatHardware(hardware));
  if (!json && small)
    console.log("Small sizes in place of the stated ones: the figures only show that everything runs.");
  const results = chosen.map((race) => {
    const onStart = (entrant: string, round: number) =>
      showProgress(`${race.name}: ${entrant}, run ${round}/${repeat}`);
    const result = runRace(race, { repeat, small, onStart });
    showProgress("");
    if (!json) console.log(`\n${formatRace(result)}`);
    return result;
  });
  if (json) console.log(JSON.stringify({ hardware, repeat, small, races: results }, null, 2));
  return results.some(({ entrants }) => entrants.some(({ status }) => status === "failed")) ? 1 : 0;
}

export const raceCommand: Command = {
  help: `knotwork-bench race [WORKLOAD ...] [--json] [--repeat N] [--small]

Times Knotwork and each peer that it finds. A ratio is a row's figure over the first row's.

  --json      print the results as JSON
  --repeat N  run everything N times, taking turns, and keep the fastest run of each
  --small     use tiny sizes, to check the set-up

Workloads (default: all):
  ${alignColumns(races.map(({ name, description }) => [name, description])).join("\n  ")}`,
  run,
};
