import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Abscissa, plotAsSvg } from "@knotwork/cli/internal";
import type { Command } from "../command.js";
import { describeHardware } from "../hardware.js";
import { showProgress } from "../progress.js";
import { formatHardware, formatRace } from "../race/format.js";
import { knotworkSolve } from "../race/knotwork.js";
import { gismoMultigrid } from "../race/peers/gismo.js";
import { pyiga } from "../race/peers/pyiga.js";
import { type RaceResult, runRace } from "../race/race.js";
import { twistedBox, type Workload } from "../race/workloads.js";

interface Curve {
  readonly file: string;
  readonly title: string;
  readonly abscissa: Abscissa;
  workloads(small: boolean): Workload[];
  placeOf(workload: Workload): number;
}

const curves: Curve[] = [
  {
    file: "time-by-unknowns.svg",
    title: "Seconds for Poisson on the twisted box, degree 3",
    abscissa: { name: "unknowns", tick: (decade) => `1e${decade}` },
    workloads: (small) => (small ? [4, 8] : [8, 16, 32, 64, 128, 212]).map((count) => twistedBox(3, count)),
    placeOf: ({ degree, subdivisions }) => 3 * Math.log10(subdivisions + degree - 2),
  },
  {
    file: "time-by-degree.svg",
    title: "Seconds for Poisson on the twisted box, 32³ elements",
    abscissa: { name: "degree", tick: String },
    workloads: (small) => (small ? [2, 3] : [1, 2, 3, 4, 5, 6, 7, 8]).map((p) => twistedBox(p, small ? 4 : 32)),
    placeOf: ({ degree }) => degree,
  },
];

/** The peers store the matrix. Beyond these entries pyiga needs over 5 GB, and G+Smo minutes. */
const [mostForPyiga, mostForGismo] = [1.1e8, 1.5e7];

function raceOn(workload: Workload, small: boolean): RaceResult {
  const { degree, subdivisions } = workload;
  const entries = ((subdivisions + degree) * (2 * degree + 1)) ** 3;
  const name = `degree ${degree}, ${subdivisions} subdivisions`;
  const entrants = [
    knotworkSolve(workload),
    ...(entries <= mostForPyiga ? [pyiga("solve", workload)] : []),
    ...(entries <= mostForGismo ? [gismoMultigrid(workload)] : []),
  ];
  const onStart = (entrant: string): void => showProgress(`${name}: ${entrant}`);
  return runRace(
    { name, description: "Poisson on the twisted box", entrants: () => entrants },
    { repeat: 1, small, onStart },
  );
}

function plotOf({ title, abscissa }: Curve, places: readonly number[], results: readonly RaceResult[]): string {
  const points = results.flatMap(({ entrants }, k) =>
    entrants.flatMap((entrant) =>
      entrant.status === "finished" ? [{ name: entrant.name, x: places[k], y: Math.log10(entrant.seconds) }] : [],
    ),
  );
  const series = [...new Set(points.map(({ name }) => name))].map((name) => ({
    name,
    points: points.filter((point) => point.name === name).map(({ x, y }) => [x, y] as const),
  }));
  const span = (values: readonly number[]) =>
    [Math.floor(Math.min(...values)), Math.ceil(Math.max(...values))] as const;
  return plotAsSvg({ title, series, levels: span(places), decades: span(points.map(({ y }) => y)) }, abscissa);
}

function run(args: string[]): number {
  const options = { out: { type: "string" }, small: { type: "boolean", default: false } } as const;
  const { out, small } = parseArgs({ args, options }).values;
  if (out) mkdirSync(out, { recursive: true });
  console.log(formatHardware(describeHardware()));
  for (const curve of curves) {
    const workloads = curve.workloads(small);
    const results = workloads.map((workload) => raceOn(workload, small));
    showProgress("");
    console.log(results.map((result) => `\n${formatRace(result)}`).join("\n"));
    if (results.some(({ entrants }) => entrants.some(({ status }) => status === "failed"))) return 1;
    if (out) writeFileSync(join(out, curve.file), plotOf(curve, workloads.map(curve.placeOf), results));
  }
  return 0;
}

export const growthCommand: Command = {
  help: `knotwork-bench growth [--out FOLDER] [--small]

Times Knotwork and the peers that it finds against the unknowns and against the degree. The largest solve needs 7 GB.

  --out FOLDER  write the two plots there, as SVG`,
  run,
};
