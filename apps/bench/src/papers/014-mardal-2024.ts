import { type ControlOptions, solveParabolicControl } from "@knotwork/control";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin } from "../tables/verdict.js";
import { cycleToOneElement } from "./006/multigrid.js";
import { type Setting, threeDiscsProblem, usual } from "./014/problem.js";
import published from "./014-mardal-2024.json" with { type: "json" };

interface Case extends Setting {
  formulation?: "3x3" | "2x2";
  control_space?: "standard" | "smooth";
  spatial_solver?: "cholesky" | "multigrid";
}

function solve(row: Case, options: ControlOptions) {
  const result = solveParabolicControl(threeDiscsProblem(row), { ...options, start: "random", threads: 1 });
  if (result.status !== "converged") throw new Error(result.reason);
  return result;
}

const iterations = once((row: Case): number => {
  const cycle = cycleToOneElement(row.level, { smoother: "gauss-seidel", steps: 2, cycle: "w" });
  const spatialSolver = row.spatial_solver === "multigrid" ? cycle : undefined;
  return solve(row, { system: row.formulation ?? "3x3", tolerance: 1e-6, spatialSolver }).iterations;
});

/** The estimate of CG, to the two decimals of the paper, which does not say when it stops. */
const condition = once((row: Case): number =>
  Number(solve(row, { controlSpace: row.control_space, tolerance: 1e-8 }).condition?.toFixed(2)),
);

const note =
  "The paper prints neither the annulus, nor the start, nor the norm: these are those of its companion of 2022. The desired state is the initial one.";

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

function conditionTable(smoothShare: number, quick: (row: Case) => boolean): Table<Case> {
  const rule = (row: Case): Rule => (row.control_space === "smooth" ? { relative: smoothShare } : { absolute: 0.03 });
  return {
    quantities: { condition: { rule } },
    quick: (row) => quick({ ...usual, ...row }),
    compute: (row) => ({ condition: condition({ ...usual, ...row }) }),
    note: "Estimates of CG after a drop of 1e-8, to two decimals. They approach from below: run to rounding, they rise by up to 0.03, and degree 4 on level 4 gives 1.754.",
  };
}

export const paper: Paper = {
  published,
  aliases: ["control-parabolic"],
  tables: {
    t1: countTable([5, 5], () => false),
    t2: countTable([7, 3], ({ level, p }) => level === 2 && p <= 4),
    t3: conditionTable(0.1, (row) => row.control_space === "standard" && row.alpha === 1e-6 && row.kappa === 1e-3),
    t4: conditionTable(0.05, ({ level }) => level === 2),
    t5: countTable([8, 3], ({ level }) => level === 2),
  },
};
