import { defineProblem, solveProblem } from "@knotwork/problems";
import { revolved } from "../../papers/heat/problems.js";
import { runKnotwork } from "../knotwork.js";
import type { Entrant, Race } from "../race.js";
import { type Accuracy, steppingEntrants } from "../time-stepping.js";
import { problemOf, sized, workloads } from "../workloads.js";

/** The revolved quarter annulus at degree 3, with as many elements in time as in each direction. */
const heatProblem = (subdivisions: number, method = "galerkin", solver = "auto"): object => ({
  geometry: { shape: "quarter-annulus", revolve: revolved.turn },
  equation: { type: "heat", source: revolved.source },
  boundary: [{ on: "all", dirichlet: revolved.solution }],
  space: { degree: 3, subdivisions },
  time: { subdivisions, method },
  solver,
});

const wholeProcess = (name: string, problem: object, options: string[] = []): Entrant => ({
  name,
  run: (scratch) => runKnotwork("solve", problem, options, scratch),
});

/** The median time from one iteration to the next. */
function oneIteration(name: string, problem: object): Entrant {
  return {
    name,
    run() {
      const stamps: number[] = [];
      const { report } = solveProblem(defineProblem(problem), {
        onProgress: ({ iteration }) => void (iteration && stamps.push(performance.now() / 1000)),
      });
      if (report.status !== "converged") throw new Error(report.message);
      const gaps = stamps.slice(1).map((stamp, k) => stamp - stamps[k]);
      const seconds = gaps.sort((a, b) => a - b)[gaps.length >> 1];
      return { seconds, unknowns: report.unknowns, iterations: report.solver.iterations };
    },
  };
}

const accuracies: Record<string, Accuracy> = {
  "2d-rough": { dimension: 2, subdivisions: 64, error: 1e-3 },
  "2d-fine": { dimension: 2, subdivisions: 64, error: 1e-7 },
  "3d-rough": { dimension: 3, subdivisions: 24, error: 1e-3 },
  "3d-fine": { dimension: 3, subdivisions: 16, error: 2e-5 },
};

export const spaceTimeRaces: readonly Race[] = [
  {
    name: "heat-iteration",
    description: "One iteration on the revolved quarter annulus with 32⁴ elements, against one of box-p3; per unknown",
    perUnknown: true,
    entrants: (small) => [
      oneIteration("box-p3", { ...problemOf(sized(workloads["box-p3"], small)), geometry: { shape: "twisted-box" } }),
      ...["galerkin", "least-squares"].map((method) => oneIteration(method, heatProblem(small ? 4 : 32, method))),
    ],
  },
  {
    name: "heat-baseline",
    description: "Least squares with 8⁴ elements, by fast diagonalization and by IC(0) of the space-time matrix",
    entrants: (small) =>
      ["fast-diagonalization", "incomplete-cholesky"].map((solver) =>
        wholeProcess(solver, heatProblem(small ? 3 : 8, "least-squares", solver)),
      ),
  },
  {
    name: "heat-scaling",
    description: "Galerkin with 32⁴ and 64⁴ elements, which needs 7 GB; the time ratio is per unknown",
    perUnknown: true,
    entrants: (small) => (small ? [4, 8] : [32, 64]).map((n) => wholeProcess(`${n} subdivisions`, heatProblem(n))),
  },
  {
    name: "heat-threads",
    description: "Galerkin with 32⁴ elements on two threads and on one",
    entrants: (small) =>
      ["2 threads", "1 thread"].map((name) => wholeProcess(name, heatProblem(small ? 4 : 32), ["--threads", name[0]])),
  },
  ...Object.entries(accuracies).map(
    ([name, accuracy]): Race => ({
      name: `heat-${name}`,
      description: `Time to the error ${accuracy.error.toExponential()} with ${accuracy.subdivisions} subdivisions of degree 3, against Crank-Nicolson`,
      entrants: (small) => steppingEntrants(small ? { ...accuracy, subdivisions: 6, error: 1e-2 } : accuracy),
    }),
  ),
];
