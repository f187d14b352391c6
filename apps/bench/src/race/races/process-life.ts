// What a process costs before its first solve, and after many.
import { driverPath } from "../../files.js";
import { runKnotwork } from "../knotwork.js";
import { runProcess } from "../process.js";
import type { Entrant, Race } from "../race.js";
import { problemOf, twistedBox } from "../workloads.js";

const node = (name: string, args: (string | number)[]): Entrant => ({
  name,
  run(scratch) {
    const { seconds, peakMemoryMB } = runProcess({ program: process.execPath, args }, scratch);
    return { seconds, peakMemoryMB };
  },
});

const tinyProblem = (): object => ({ ...problemOf(twistedBox(3, 8)), geometry: { shape: "quarter-annulus" } });

export const processRaces: Race[] = [
  {
    name: "tiny",
    description: "Node doing nothing, and Poisson on the quarter annulus with 81 unknowns",
    entrants: () => [
      node("node -e 0", ["-e", "0"]),
      { name: "Knotwork", run: (scratch) => runKnotwork("solve", tinyProblem(), [], scratch) },
    ],
  },
  {
    name: "many-solves",
    description: "250 and 1000 solves in one process; the ratio of memory should be 1",
    entrants: (small) =>
      (small ? [6, 12] : [250, 1000]).map((count) =>
        node(`${count} solves`, [driverPath("knotwork_solves.js"), count]),
      ),
  },
];
