// Times `auto` against every explicit pair of solver and assembly on one problem.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Report } from "@knotwork/problems";
import { commandPath } from "../race/knotwork.js";
import type { Trial } from "./problems.js";

const matrixFree = ["weighted-matrix-free", "gauss", "gauss-matrix-free"];
const choices = Object.entries({
  "fast-diagonalization": [...matrixFree, "weighted"],
  multigrid: matrixFree,
  direct: ["gauss"],
  "p-multigrid": ["gauss"],
  "ieti-dp": ["gauss"],
}).flatMap(([method, assemblies]) => assemblies.map((assembly) => ({ solver: { method }, assembly })));

interface Run {
  /** Solver and assembly. */
  readonly methods: string;
  /** Of the whole process, without the error norms. */
  readonly seconds: number;
  readonly report: Report;
}

export interface Comparison {
  readonly name: string;
  readonly unknowns: number;
  readonly chosen: string;
  readonly seconds: number;
  /** The fastest explicit choice that keeps the accuracy promise, if one is faster than `auto`. */
  readonly best?: string;
  /** `auto`'s time over the best. */
  readonly slowdown: number;
  /** `auto`'s errors over those with Gauss quadrature. */
  readonly l2: number;
  readonly h1: number;
}

/** Nothing if the choice is refused, fails, or passes the limit. */
function solve(file: string, problem: object, limit?: number): Run | undefined {
  writeFileSync(file, JSON.stringify(problem));
  const start = performance.now();
  const { status, stdout } = spawnSync(process.execPath, [commandPath(), "solve", file, "--json"], {
    encoding: "utf8",
    timeout: limit && Math.ceil(1000 * limit),
    killSignal: "SIGKILL",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) return undefined;
  const report: Report = JSON.parse(stdout);
  return { methods: `${report.solver.method}, ${report.assembly}`, seconds: seconds - report.seconds.output, report };
}

/** L² within a factor 2.5 of Gauss quadrature, and H¹ within 30 %. */
export const keepsPromise = ({ l2, h1 }: Pick<Comparison, "l2" | "h1">): boolean => l2 <= 2.5 && h1 <= 1.3;

function compareIn(file: string, { name, problem }: Trial): Comparison {
  const required = (keys: object): Run => {
    const run = solve(file, { ...problem, ...keys });
    if (run) return run;
    throw new Error(`${name} was not solved with ${JSON.stringify(keys)}`);
  };
  const faster = (a: Run, b: Run): Run => (a.seconds <= b.seconds ? a : b);
  const first = required({});
  const gauss = first.report.assembly.startsWith("gauss") ? first : required({ assembly: "gauss-matrix-free" });
  const excess = ({ report }: Run): Pick<Comparison, "l2" | "h1"> => {
    const [l2, h1] = ["l2", "h1"].map((norm) => Number(report.errors?.[norm]) / Number(gauss.report.errors?.[norm]));
    return { l2, h1 };
  };
  let best = first;
  for (const choice of choices) {
    const run = solve(file, { ...problem, ...choice }, best.seconds + first.report.seconds.output);
    if (run && keepsPromise(excess(run))) best = faster(best, run);
  }
  // The best of many runs is partly luck, so `auto` gets a second run where it has lost.
  const auto = best === first ? first : faster(first, required({}));
  return {
    name,
    unknowns: auto.report.unknowns,
    chosen: auto.methods,
    seconds: auto.seconds,
    best: best.seconds < auto.seconds ? best.methods : undefined,
    slowdown: Math.max(1, auto.seconds / best.seconds),
    ...excess(auto),
  };
}

export function compare(trial: Trial): Comparison {
  const scratch = mkdtempSync(join(tmpdir(), "knotwork-auto-"));
  try {
    return compareIn(join(scratch, "problem.json"), trial);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
