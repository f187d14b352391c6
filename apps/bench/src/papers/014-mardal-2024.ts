import { type ControlOptions, solveParabolicControl } from "@knotwork/control";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin } from "../tables/verdict.js";
import { cycleToOneElement } from "./006/multigrid.js";
import { type Setting, threeDiscsProblem, usual } from "./014/problem.js";
import published from "./014-mardal-2024.json" with { type: "json" };

interface Case extends Setting {
  /** As published. */
  condition?: number;
  formulation?: "3x3" | "2x2";
  control_space?: "standard" | "smooth";
  spatial_solver?: "cholesky" | "multigrid";
}

function solve(row: Case, options: ControlOptions) {
  const result = solveParabolicControl(
    { ...threeDiscsProblem(row), sampleIntervals: true },
    { experiment: "random-start", ...options, threads: 1 },
  );
  if (result.status !== "converged") throw new Error(result.reason);
  return result;
}

const iterations = once((row: Case): number => {
  const cycle = cycleToOneElement(row.level, { smoother: "gauss-seidel", steps: 2, cycle: "w" });
  const spatialSolver = row.spatial_solver === "multigrid" ? cycle : undefined;
  return solve(row, { system: row.formulation ?? "3x3", tolerance: 1e-6, spatialSolver }).iterations;
});

/** The estimate of CG, as in the paper. */
const condition = once(
  (row: Case) =>
    solve(row, { controlSpace: row.control_space, experiment: "random-load", tolerance: 1e-8 }).condition ?? Number.NaN,
);

const note =
  "The paper prints neither the annulus, nor the start, nor the norm: these are those of its companion of 2022. The desired state is the initial one, and the observed intervals are sampled at the Gauss points.";

/** `below` and `above` are the margins of the 3 × 3 counts. */
function countTable(
  [below, above]: [number, number],
  quick: (row: Case) => boolean,
): Table<Case & { iterations: number }> {
  const rule = ({ formulation, iterations: count }: Case & { iterations: number }): Rule =>
    formulation === "2x2"
      ? notComparable("the paper's 2 × 2 counts were not reproduced with any start or norm")
      : below === above
        ? stepsWithin(above)
        : { relative: [below / count, above / count], lowerIsBetter: true };
  return {
    quantities: { iterations: { rule } },
    quick: (row) => quick({ ...usual, ...row }),
    compute: (row) => ({ iterations: iterations({ ...usual, ...row }) }),
    note,
  };
}

// For the smooth control on level 6, a dense eigenproblem in time alone gives the lower end of the spectrum. At degree 2 it
// is 1/166.6 for α = 1 and 1/115.2 for α = 1e-3; the upper end is below 2.
const aboveBound = notComparable(
  "the published estimate exceeds the bound that the problem in time alone gives at degree 2",
);

function conditionTable(smoothRule: (row: Case) => Rule, quick: (row: Case) => boolean): Table<Case> {
  const rule = (row: Case): Rule => (row.control_space === "smooth" ? smoothRule(row) : { absolute: 0.03 });
  return {
    quantities: { condition: { rule } },
    quick: (row) => quick({ ...usual, ...row }),
    compute: (row) => ({ condition: condition({ ...usual, ...row }) }),
    note: "Estimates of CG on a random right-hand side, after a drop of 1e-8. They approach the condition number from below.",
  };
}

export const paper: Paper = {
  published,
  aliases: ["control-parabolic"],
  tables: {
    t1: countTable([5, 5], () => false),
    t2: countTable([7, 3], ({ level, p }) => level === 2 && p <= 4),
    t3: conditionTable(
      (row) => ((row.condition ?? 0) > 2 * 166.6 ? aboveBound : { relative: 0.1 }),
      (row) => row.control_space === "standard" && row.alpha === 1e-6 && row.kappa === 1e-3,
    ),
    t4: conditionTable(
      ({ level }) => (level === 6 ? aboveBound : { relative: 0.05 }),
      ({ level }) => level === 2,
    ),
    t5: countTable([8, 3], ({ level }) => level === 2),
  },
};
