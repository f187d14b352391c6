import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findGeometry } from "../../files.js";
import { runProcess } from "../process.js";
import type { Entrant } from "../race.js";
import type { Workload } from "../workloads.js";
import { bestSettings, findFolder } from "./environment.js";
import { measureSolution } from "./gismo-solution.js";

/** One of G+Smo's stock examples, which have the workloads' data built in, as a whole process. */
function gismoExample(
  name: string,
  example: string,
  { geometry, degree, subdivisions }: Workload,
  options: readonly string[],
): Entrant {
  return {
    name,
    run(scratch) {
      const program = join(findFolder("KNOTWORK_GISMO", example), example);
      const levels = Math.log2(subdivisions);
      if (!Number.isInteger(levels)) throw new Error(`G+Smo refines by halving, and cannot make ${subdivisions} parts`);
      const args = ["-g", findGeometry(geometry), "-p", degree, "-r", levels, "-t", "1e-8", ...options];
      const { output, ...measured } = runProcess({ program, args, env: bestSettings() }, scratch);
      const iterations = /^Reached desired tolerance after (\d+) iterations/m.exec(output)?.[1];
      if (!iterations) throw new Error(`${example} did not say that it reached the tolerance`);
      return { ...measured, iterations: Number(iterations) };
    },
  };
}

/** CG with multigrid and the hybrid smoother. */
export function gismoMultigrid(workload: Workload): Entrant {
  const file = "solution.xml";
  const { name, run } = gismoExample("G+Smo", "multiGrid_example", workload, ["-s", "hyb", "--out", file]);
  return {
    name,
    run: (scratch) => ({ ...run(scratch), ...measureSolution(readFileSync(join(scratch, file), "utf8"), workload) }),
  };
}

/** IETI-DP on the patches split once: with corners and edges as primals, and with corners alone; both eliminate the corners. */
export const gismoIeti = (workload: Workload): Entrant[] =>
  ["ce", "c"].map((primals) =>
    gismoExample(`G+Smo -c ${primals} -e`, "ieti_example", workload, ["--SplitPatches", "1", "-c", primals, "-e"]),
  );
