import { knotworkSolve } from "../knotwork.js";
import { gismoMultigrid } from "../peers/gismo.js";
import type { Race } from "../race.js";
import { sized, workloads } from "../workloads.js";

const byMultigrid = ["--set", "solver.method=multigrid"];

/** `auto` also runs multigrid on the Yeti, but with every other level left out. */
const yetiRace: Race = {
  name: "yeti-p4-multigrid",
  description: "yeti-p4 with solver.method: multigrid",
  entrants(small) {
    const workload = sized(workloads["yeti-p4"], small);
    return [knotworkSolve(workload, "Knotwork", byMultigrid), gismoMultigrid(workload)];
  },
};

const scalingRace: Race = {
  name: "multigrid-scaling",
  description: "yeti-p4 by multigrid at 32 and 128 subdivisions; the time ratio is per unknown",
  perUnknown: true,
  entrants: (small) =>
    (small ? [4, 16] : [32, 128]).map((subdivisions) =>
      knotworkSolve({ ...workloads["yeti-p4"], subdivisions }, `${subdivisions} subdivisions`, byMultigrid),
    ),
};

export const multigridRaces: readonly Race[] = [yetiRace, scalingRace];
