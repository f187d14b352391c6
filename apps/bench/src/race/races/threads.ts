import { knotworkSolve } from "../knotwork.js";
import type { Race } from "../race.js";
import { sized, workloads } from "../workloads.js";

export const threadsRace: Race = {
  name: "threads",
  description: "box-p3 on two threads and on one",
  entrants(small) {
    const workload = sized(workloads["box-p3"], small);
    return [
      knotworkSolve(workload, "2 threads", ["--threads", "2"]),
      knotworkSolve(workload, "1 thread", ["--threads", "1"]),
    ];
  },
};
