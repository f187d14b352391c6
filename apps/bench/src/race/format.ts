import type { Hardware } from "../hardware.js";
import { alignColumns } from "../text-table.js";
import type { Finished, RaceResult } from "./race.js";

const figure = (value?: number): string =>
  value === undefined ? "" : value >= 99.95 ? value.toFixed(0) : value.toPrecision(3);

const headings = ["", "seconds", "ratio", "peak MB", "ratio", "unknowns", "iterations", "L² error", ""];

function cells(entrant: Finished): string[] {
  const perUnknown = entrant.secondsPerUnknown && `${figure(entrant.secondsPerUnknown * 1e6)} µs per unknown`;
  return [
    entrant.name,
    ...[entrant.seconds, entrant.timeRatio, entrant.peakMemoryMB, entrant.memoryRatio].map(figure),
    String(entrant.unknowns ?? entrant.dofs ?? ""),
    String(entrant.iterations ?? ""),
    entrant.l2Error?.toExponential(1) ?? "",
    [perUnknown, entrant.note].filter(Boolean).join("; "),
  ];
}

export function formatRace({ name, description, entrants }: RaceResult): string {
  const rows = entrants.filter((entrant) => entrant.status === "finished").map(cells);
  const absent = entrants.flatMap((entrant) =>
    entrant.status === "finished" ? [] : `${entrant.name} ${entrant.status}: ${entrant.reason}`,
  );
  const table = rows.length > 0 ? alignColumns([headings, ...rows]) : [];
  return [`${name}: ${description}`, ...table, ...absent.map((text) => text.replaceAll("\n", "\n    "))].join("\n  ");
}

export function formatHardware({ processor, cores, memoryGB, platform, node, load }: Hardware): string {
  return `${processor}, ${cores} cores, ${memoryGB} GB, ${platform}, Node ${node}; load ${load.toFixed(1)} at the start`;
}
