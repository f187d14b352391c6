import { knotworkSolve } from "../knotwork.js";
import type { Race } from "../race.js";
import { sized, twistedBox, type Workload, workloads } from "../workloads.js";

const threadsRace = (name: string, what: string, workload: Workload): Race => ({
  name,
  description: `${what} on two threads and on one`,
  entrants: (small) => [
    knotworkSolve(sized(workload, small), "2 threads", ["--threads", "2"]),
    knotworkSolve(sized(workload, small), "1 thread", ["--threads", "1"]),
  ],
});

export const threadsRaces: Race[] = [
  threadsRace("threads", "box-p3", workloads["box-p3"]),
  threadsRace("threads-yeti", "yeti-p4", workloads["yeti-p4"]),
  threadsRace("threads-fichera", "fichera-p3", workloads["fichera-p3"]),
  threadsRace("threads-large", "box-p3 at 160 subdivisions", twistedBox(3, 160)),
];
