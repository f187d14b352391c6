import type { Paper, Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin } from "../tables/verdict.js";
import published from "./003-takacs-2019.json" with { type: "json" };
import { bytesOf, type Discretization, type DomainName, type Experiment, iterations } from "./multipatch/poisson.js";

type Row = { coupling: "conforming" | "sipg-nonmatching"; solver: "direct" | "pcg"; level: number; p: number };

function ruleOf({ coupling, solver }: Row): Rule {
  if (coupling === "conforming" && solver === "pcg") return stepsWithin(2);
  if (coupling === "conforming" || solver === "pcg") return { relative: 0.1, lowerIsBetter: true };
  return notComparable("the penalty is not stated, and without CG the counts are erratic");
}

const firstLevels: Partial<Record<DomainName, number>> = { lShape: 4, yeti: 3 };

function table(domain: DomainName, settings: Experiment["multigrid"], note?: string): Table<Row> {
  const discretization = ({ coupling, level, p }: Row): Discretization => ({
    domain,
    level,
    p,
    nonMatching: coupling !== "conforming",
  });
  return {
    note,
    quantities: { iterations: { rule: ruleOf } },
    quick: ({ level, p }) => level === (firstLevels[domain] ?? 2) && p <= (domain === "lShape" ? 4 : 3),
    bytes: (row) => bytesOf(discretization(row)),
    compute: (row) => ({
      iterations: iterations({
        ...discretization(row),
        source: 1,
        boundaryValue: 1,
        multigrid: { levels: row.level, ...settings },
        // The paper's "direct" scales each correction so that the residual is least.
        solver: row.solver === "pcg" ? "cg" : "minimal-residual",
        relativeTo: "rhs",
      }),
    }),
  };
}

const undistorted = { damping: 1, scaling: 0.12 };
const distorted = { damping: 0.25, scaling: 0.12 };
const assumed = "The damping and the scaling are not stated; those of the paper's other tables stand in.";

export const paper: Paper = {
  published,
  tables: {
    t1: table("lShape", { smoother: "gauss-seidel" }),
    t2: table("yeti", { smoother: "gauss-seidel" }),
    t3: table("lShape", { smoother: "mass", ...undistorted }),
    t4: table("lShape", { smoother: "mass", ...undistorted }, assumed),
    t5: table("yeti", { smoother: "mass", damping: 0.25, scaling: 0.2 }),
    t6: table("yeti", { smoother: "hybrid", ...distorted }, assumed),
    t7: table("yeti", { smoother: "hybrid", ...distorted }, assumed),
    t8: table("fichera", { smoother: "hybrid", ...undistorted }),
    t9: table("twistedFichera", { smoother: "hybrid", ...distorted }),
  },
};
