import { availableParallelism } from "node:os";
import { delimiter } from "node:path";
import type { Entrant, Measurement } from "../race.js";
import type { Workload } from "../workloads.js";
import { findFolder, runDriver } from "./environment.js";

/**
 * pyiga on its own copy of the twisted box. `solve` is low-rank assembly and CG with fast diagonalization, as a whole
 * process; `matrix` is the call that builds the exact Gauss stiffness matrix, and nothing else.
 */
export function pyiga(task: "solve" | "matrix", { degree, subdivisions }: Workload): Entrant {
  return {
    name: "pyiga",
    run(scratch) {
      const PYTHONPATH = [findFolder("KNOTWORK_PYIGA", "pyiga"), process.env.PYTHONPATH]
        .filter(Boolean)
        .join(delimiter);
      const run = (step: string): Measurement =>
        runDriver(
          "pyiga_box.py",
          { args: [step, degree, subdivisions, availableParallelism()], env: { PYTHONPATH } },
          scratch,
        );
      return task === "solve" ? { ...run(task), l2Error: run("error").l2Error } : run(task);
    },
  };
}
