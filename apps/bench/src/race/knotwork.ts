import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parseReport, runProcess } from "./process.js";
import type { Entrant, Measurement } from "./race.js";
import { exactSolution, problemOf, type Workload } from "./workloads.js";

interface Report {
  readonly dofs?: number;
  readonly unknowns?: number;
  readonly assembly?: string;
  readonly solver?: { readonly method: string; readonly iterations?: number };
  readonly errors?: { readonly l2: number };
  readonly seconds?: { readonly assembly?: number };
  readonly peakMemoryMB?: number;
}

export function commandPath(): string {
  const override = process.env.KNOTWORK_CLI;
  if (override) return resolve(override);
  return join(createRequire(import.meta.url).resolve("@knotwork/cli"), "../../bin/knotwork.js");
}

/** Times the whole process, or of `assemble` the assembly. */
export function runKnotwork(subcommand: string, problem: object, options: string[], scratch: string): Measurement {
  const file = join(scratch, "problem.json");
  writeFileSync(file, JSON.stringify(problem));
  const args = [commandPath(), subcommand, file, "--json", ...options];
  const { seconds, peakMemoryMB, output } = runProcess({ program: process.execPath, args }, scratch);
  const report = parseReport<Report>(output);
  return {
    seconds: report.seconds?.assembly ?? seconds,
    peakMemoryMB: peakMemoryMB ?? report.peakMemoryMB,
    iterations: report.solver?.iterations,
    dofs: report.dofs,
    unknowns: report.unknowns,
    l2Error: report.errors?.l2,
    note: [report.assembly, report.solver?.method].filter(Boolean).join(", "),
  };
}

/** `knotwork solve` with its defaults, as a whole process. */
export function knotworkSolve(workload: Workload, name = "Knotwork", options: string[] = []): Entrant {
  return { name, run: (scratch) => runKnotwork("solve", problemOf(workload), options, scratch) };
}

/** The same, with the error from a second run that is not timed. */
export function knotworkWithError(workload: Workload): Entrant {
  const { name, run } = knotworkSolve(workload);
  const measuring = (): object => ({ ...problemOf(workload), exact: exactSolution });
  return {
    name,
    run: (scratch) => ({ ...run(scratch), l2Error: runKnotwork("solve", measuring(), [], scratch).l2Error }),
  };
}

/** `knotwork assemble` for the exact Gauss matrix. As with pyiga, the call that assembles is timed, the first in its process. */
export function knotworkMatrix(workload: Workload): Entrant {
  return {
    name: "Knotwork",
    run(scratch) {
      const problem = { ...problemOf(workload), assembly: "gauss" };
      const { seconds, peakMemoryMB, dofs } = runKnotwork("assemble", problem, [], scratch);
      return { seconds, peakMemoryMB, dofs };
    },
  };
}
