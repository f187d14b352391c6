import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Unavailable } from "../../files.js";
import { commandPath } from "../knotwork.js";
import { findLaunchers } from "../launchers.js";
import { parseReport, runProcess } from "../process.js";
import type { Entrant, Race } from "../race.js";

interface Report {
  readonly dofs: number;
  readonly unknowns: number;
  readonly solver: { readonly iterations: number };
  readonly peakMemoryMB: number;
}

const problemOf = (small: boolean): object => ({
  geometry: { shape: "quarter-annulus", split: small ? 2 : 4 },
  equation: { type: "poisson", source: "2*sin(x)*cos(y)" },
  boundary: [{ on: "all", dirichlet: "sin(x)*cos(y)" }],
  space: { degree: 3, subdivisions: small ? 4 : 64 },
  solver: { method: "ieti-dp" },
});

/** The whole job, with one thread a rank. Without `ranks` it is one process without MPI. */
function job(small: boolean, ranks?: number): Entrant {
  return {
    name: ranks ? `${ranks} rank${ranks > 1 ? "s" : ""}` : "one process",
    run(scratch) {
      const launcher = findLaunchers().find(({ isInstalled }) => isInstalled);
      if (!launcher) throw new Unavailable("install MPICH or Open MPI");
      writeFileSync(join(scratch, "problem.json"), JSON.stringify(problemOf(small)));
      const node = process.execPath;
      const args = [commandPath(), "solve", "problem.json", "--json", "--threads", "1"];
      const call = ranks ? launcher.call(ranks, [node, ...args, "--mpi"]) : { program: node, args };
      const { seconds, output } = runProcess(call, scratch);
      const { dofs, unknowns, solver, peakMemoryMB } = parseReport<Report>(output);
      const idle = runProcess({ program: node, args: ["-p", "process.resourceUsage().maxRSS / 1024"] }, scratch);
      return {
        seconds,
        peakMemoryMB: peakMemoryMB - Number.parseFloat(idle.output),
        iterations: solver.iterations,
        dofs,
        unknowns,
        note: `${ranks ? `${launcher.name}; memory of the largest rank` : "memory"} beyond Node's own`,
      };
    },
  };
}

export const mpiRaces: readonly Race[] = [
  {
    name: "mpi-speed",
    description: "IETI-DP on 256 patches, degree 3, 64 subdivisions: two MPI ranks and one",
    entrants: (small) => [job(small, 2), job(small, 1)],
  },
  {
    name: "mpi-memory",
    description: "the problem of mpi-speed on eight MPI ranks, and in one process",
    entrants: (small) => [job(small, 8), job(small)],
  },
];
