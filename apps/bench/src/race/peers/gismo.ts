import { join } from "node:path";
import { findGeometry } from "../../files.js";
import { runProcess } from "../process.js";
import type { Entrant } from "../race.js";
import type { Workload } from "../workloads.js";
import { bestSettings, findFolder } from "./environment.js";

/** G+Smo's stock multigrid example, which has the workloads' data built in: CG with the hybrid smoother, whole process. */
export function gismoMultigrid({ geometry, degree, subdivisions }: Workload): Entrant {
  return {
    name: "G+Smo",
    run(scratch) {
      const program = join(findFolder("KNOTWORK_GISMO", "multiGrid_example"), "multiGrid_example");
      const levels = Math.log2(subdivisions);
      if (!Number.isInteger(levels)) throw new Error(`G+Smo refines by halving, and cannot make ${subdivisions} parts`);
      const args = ["-g", findGeometry(geometry), "-p", degree, "-r", levels, "-s", "hyb", "-t", "1e-8"];
      const { output, ...measured } = runProcess({ program, args, env: bestSettings() }, scratch);
      const iterations = /^Reached desired tolerance after (\d+) iterations/m.exec(output)?.[1];
      if (!iterations) throw new Error("multiGrid_example did not say that it reached the tolerance");
      return { ...measured, iterations: Number(iterations) };
    },
  };
}
