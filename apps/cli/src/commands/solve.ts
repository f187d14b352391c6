import { basename, isAbsolute, join, normalize, sep } from "node:path";
import type { OutputFile, Probe, Progress, Report } from "@knotwork/problems";
import { counted, rounded } from "@knotwork/problems/internal";
import type { Command } from "../command.js";
import { pagePath } from "../page-path.js";
import { openProblem, setHelp } from "../problem-file.js";
import { table } from "../terminal.js";
import { checkOutFolder } from "./out-folder.js";

export const solve: Command = {
  operands: ["PROBLEM"],
  purpose: "solve a problem file and write its outputs",
  options: {
    set: setHelp,
    out: "the folder for the outputs (default: that of the problem file)",
    html: "write a page that shows the result (default: PROBLEM-solution.html)",
    mpi: "share the work among the ranks of mpiexec",
  },
  async run(invocation) {
    const { options, team, files, progress, seconds } = invocation;
    checkOutFolder(invocation, "name a page with --html FILE, or a VTK file with --set output.vtk=FILE");
    const page = pagePath(invocation, "solution");
    const set = [...(options.set ?? []), ...(page ? [`output.html=${JSON.stringify(page)}`] : [])];
    const { problem, beside, readFile } = await openProblem({ ...invocation, options: { ...options, set } });
    const destination = (path: string): string => {
      if (path === page) return page;
      // A problem that was written on Windows separates folders with backslashes.
      const local = path.replaceAll("\\", sep);
      return options.out ? within(options.out, local) : beside(local);
    };
    const solution = team.solve(problem, {
      readFile,
      checkOutput: (path) => files.checkWritable(destination(path)),
      onProgress: (step) => progress?.show(describeProgress(step), step.iteration === undefined),
    });
    const solvedAt = seconds();
    const outputs = solution.outputs.map(({ path, chunks }): OutputFile => ({ path: destination(path), chunks }));
    if (outputs.length > 0) progress?.show("writing", true);
    const written = team.write(files, outputs);
    const { warnings, ...results } = solution.report;
    const unused = options.out && written.length === 0 && results.status === "converged";
    const report = {
      ...results,
      outputs: written,
      seconds: { ...results.seconds, output: results.seconds.output + seconds() - solvedAt, total: seconds() },
      peakMemoryMB: team.peakMemoryMB(),
      warnings: unused
        ? [...warnings, "--out has no effect: the problem asks for no output, such as output.vtk"]
        : warnings,
    };
    return { report, summary: () => summarize(report), failure: report.message };
  },
};

/** With `--out`, nothing is written outside that folder. */
function within(folder: string, path: string): string {
  const escapes = isAbsolute(path) || normalize(path).startsWith(`..${sep}`);
  return join(folder, escapes ? basename(path) : path);
}

export function describeProgress({ stage, iteration, residual }: Progress): string {
  return iteration === undefined ? stage : `${stage}: iteration ${iteration}, residual ${residual?.toExponential(1)}`;
}

const showValue = (value: number | readonly number[]): string =>
  typeof value === "number" ? rounded(value, 8) : `(${value.map((entry) => rounded(entry, 8)).join(", ")})`;

export const normName = (norm: string): string => norm.replace(/^[lh]\d$/, (name) => name.toUpperCase());

function showProbe({ point, value, vonMises, pressure, control, modes }: Probe): string {
  const stress = vonMises === undefined ? "" : `, von Mises stress ${showValue(vonMises)}`;
  const controlled = control === undefined ? stress : `, control ${showValue(control)}`;
  const further = pressure === undefined ? controlled : `, pressure ${showValue(pressure)}`;
  return `${showValue(point)}: ${value === null ? "outside the domain" : showValue(modes ?? value)}${further}`;
}

function summarize(report: Report & { outputs: string[]; peakMemoryMB: number }): string[] {
  const { solver, errors, probes, seconds, outputs, time, cost, divergence } = report;
  const slabs = time?.slabs ? ` in ${counted(time.slabs, "slab")}, ${time.across}` : "";
  const parts = cost && `misfit ${rounded(cost.misfit, 6)}, regularization ${rounded(cost.regularization, 6)}`;
  const steps = solver.iterations > 0 ? `${counted(solver.iterations, "iteration")}, ` : "";
  const norms = Object.entries(errors ?? {}).map(([norm, value]) => `${normName(norm)} ${value.toExponential(3)}`);
  const written = outputs.length > 4 ? `${outputs.at(-1)} and ${outputs.length - 1} more files` : outputs.join(", ");
  const ranks = report.ranks ? `${counted(report.ranks, "rank")}, each with ` : "";
  const rows = [
    [
      "domain",
      `${report.dimension}D, ${counted(report.patches, "patch", "patches")}, ${counted(report.elements, "element")}`,
    ],
    ["in time", time ? `${time.method}, degree ${time.degree}, ${counted(time.elements, "element")}${slabs}` : ""],
    ["space", `${counted(report.dofs, "dof")}, ${counted(report.unknowns, "unknown")}`],
    ["assembly", report.assembly],
    ["solver", `${solver.method}, ${steps}residual ${solver.residual?.toExponential(1) ?? "not finite"}`],
    ["errors", norms.join(", ")],
    ["cost", cost ? `${rounded(cost.total, 8)} (${parts})` : ""],
    ["divergence", divergence?.toExponential(3) ?? ""],
    ...(report.eigenvalues ?? []).map((value, k) => [`lambda${k + 1}`, rounded(value, 10)]),
    ...probes.map((probe) => ["probe", showProbe(probe)]),
    ["written", written],
    ["time", `${seconds.total.toFixed(2)} s, ${ranks}${counted(report.threads, "thread")}, ${report.peakMemoryMB} MB`],
  ];
  return [`${report.equation}: ${report.status}`, ...table(rows.filter(([, text]) => text))];
}
