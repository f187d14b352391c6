import { basename, join, parse } from "node:path";
import { type StudyLevel, studyProblem } from "@knotwork/problems";
import { counted } from "@knotwork/problems/internal";
import { type Table, writePage } from "@knotwork/viewer";
import { type Command, peakMemoryMB } from "../command.js";
import { pagePath } from "../page-path.js";
import { plotAsChart } from "../plot/chart.js";
import { convergencePlot } from "../plot/plot.js";
import { plotAsSvg } from "../plot/svg.js";
import { plotAsText } from "../plot/text.js";
import { openProblem, setHelp } from "../problem-file.js";
import { table } from "../terminal.js";
import { checkOutFolder } from "./out-folder.js";
import { describeProgress, normName } from "./solve.js";

const defaultLevels = "4";
/** As many lines as can be told apart. */
const mostSeries = 6;

export const study: Command = {
  operands: ["PROBLEM"],
  purpose: "solve on ever finer meshes, and show errors and orders",
  options: {
    levels: `the number of meshes of a study, each twice as fine (default: ${defaultLevels})`,
    set: setHelp,
    out: "the .svg file for the plot, or its folder (default: none is written)",
    html: "write a page with the plot and the table (default: PROBLEM-study.html)",
  },
  async run(invocation) {
    const { operands, options, files, progress, seconds } = invocation;
    const { levels: count = defaultLevels, out } = options;
    if (!/^\d+$/.test(count)) throw new RangeError(`--levels: expected a whole number, found ${JSON.stringify(count)}`);
    const { problem, readFile } = await openProblem(invocation);
    const namesPlot = /\.svg$/i.test(out ?? "");
    if (!namesPlot) checkOutFolder(invocation, "the plot is an .svg file, and --html FILE writes a page");
    const path = out && (namesPlot ? out : join(out, `${parse(operands[0]).name}-study.svg`));
    if (path) files.checkWritable(path);
    const page = pagePath(invocation, "study");
    const { warnings: ownWarnings, ...results } = studyProblem(problem, {
      levels: Number(count),
      readFile,
      onProgress: (step) =>
        progress?.show(`level ${step.level}: ${describeProgress(step)}`, step.iteration === undefined),
    });
    const { levels, equation, status } = results;
    const warnings = [...ownWarnings, ...levels.flatMap(solverWarning).slice(0, 1)];
    const series = namesOf(levels)
      .slice(0, mostSeries)
      .map((name) => [headingOf(levels, name), levels.map((level) => measuredOn(level)?.[name])] as const);
    const plot = convergencePlot(`${basename(operands[0])}: ${equation}`, new Map(series));
    const outputs = path && plot && status === "converged" ? [{ path, chunks: [Buffer.from(plotAsSvg(plot))] }] : [];
    const headline = `${equation}: ${status} on ${counted(levels.length, "level")}`;
    const tables = tablesOf(levels);
    if (page && status === "converged") {
      const view = {
        title: basename(operands[0]),
        subtitle: headline,
        charts: plot ? [plotAsChart(plot)] : [],
        tables,
        warnings,
      };
      outputs.push({ path: page, chunks: [Buffer.from(writePage(view))] });
    }
    files.write(outputs);
    const report = {
      ...results,
      outputs: outputs.map((file) => file.path),
      seconds: { total: seconds() },
      peakMemoryMB: peakMemoryMB(),
      warnings:
        path && !plot ? [...warnings, "no plot is written: it needs two levels with an error above 0"] : warnings,
    };
    const summary = (): string[] => [
      headline,
      ...tables.flatMap(({ head = [], rows }, k) => [...(k > 0 ? [""] : []), ...table([head, ...rows])]),
      ...(plot ? ["", ...plotAsText(plot)] : []),
      ...report.outputs.map((file) => `  written  ${file}`),
    ];
    return { report, summary, failure: report.message };
  },
};

const measuredOn = ({ errors, differences }: StudyLevel) => errors ?? differences;
const namesOf = (levels: readonly StudyLevel[]): string[] => Object.keys(levels.map(measuredOn).find(Boolean) ?? {});
const headingOf = ([{ errors }]: readonly StudyLevel[], name: string): string =>
  `${normName(name)} ${errors ? "error" : "change"}`;
const showOrder = ({ orders }: StudyLevel, name: string): string => orders?.[name]?.toFixed(2) ?? "-";

/** A study solves to 1e-12 unless the problem says otherwise, and a looser solve can pass for a loss of order. */
function solverWarning({ level, orders, solver }: StudyLevel, k: number, levels: readonly StudyLevel[]): string[] {
  const lostOrder = (levels[k - 1]?.orders?.l2 ?? Number.NaN) - (orders?.l2 ?? Number.NaN);
  if (!(lostOrder > 1 && (solver.residual ?? 0) > 1e-11)) return [];
  return [
    `the L2 order drops at level ${level}, perhaps from the solver's error; if solver.tolerance is set, remove it`,
  ];
}

/** A row for each level; for eigenvalues, a second table with a row for each of them. */
function tablesOf(levels: readonly StudyLevel[]): Table[] {
  const { eigenvalues } = levels[0];
  const names = eigenvalues ? [] : namesOf(levels);
  const byLevel = {
    title: "Levels",
    head: [
      "level",
      "elements",
      "dofs",
      "iterations",
      ...names.flatMap((name) => [headingOf(levels, name), "order"]),
      "seconds",
    ],
    rows: levels.map((level) => [
      ...[level.level, level.elements, level.dofs, level.solver.iterations].map(String),
      ...names.flatMap((name) => [measuredOn(level)?.[name].toExponential(3) ?? "-", showOrder(level, name)]),
      level.seconds.total.toFixed(2),
    ]),
  };
  if (!eigenvalues) return [byLevel];
  const byEigenvalue = {
    title: "Eigenvalues",
    head: ["", ...levels.flatMap(({ level }) => [`level ${level}`, ...(level > 2 ? ["order"] : [])])],
    rows: eigenvalues.map((_, k) => [
      `lambda${k + 1}`,
      ...levels.flatMap((level) => [
        level.eigenvalues?.[k].toPrecision(11) ?? "-",
        ...(level.level > 2 ? [showOrder(level, `lambda${k + 1}`)] : []),
      ]),
    ]),
  };
  return [byLevel, byEigenvalue];
}
