// knotwork_solves.js COUNT: so many solves in one process, of six kinds in turn.
import { defineProblem, solveProblem } from "@knotwork/problems";

const poisson = {
  geometry: { shape: "quarter-annulus", split: 1 },
  equation: { type: "poisson", source: 1 },
  boundary: [{ on: "all", dirichlet: "x*y" }],
  space: { subdivisions: 16 },
};
const kinds = [
  { geometry: { shape: "twisted-box" } },
  { solver: "direct" },
  { solver: "multigrid" },
  { solver: "p-multigrid" },
  { solver: "ieti-dp" },
  { equation: { type: "heat", source: 1 }, geometry: { shape: "quarter-annulus" }, boundary: [] },
];
for (let k = 0; k < Number(process.argv[2]); k++) {
  const { report } = solveProblem(defineProblem({ ...poisson, ...kinds[k % kinds.length] }));
  if (report.status !== "converged") throw new Error(report.message);
}
