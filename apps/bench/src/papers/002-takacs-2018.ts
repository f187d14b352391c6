import { dirichletConstraints } from "@knotwork/assembly";
import type { Paper, Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin } from "../tables/verdict.js";
import published from "./002-takacs-2018.json" with { type: "json" };
import { bytesOf, type DomainName, type Experiment, iterations, spaceOf } from "./multipatch/poisson.js";

type Row = { level: number; p: number };

/** Down to the coarsest grid with more than p intervals in each direction, and at least two. */
function levelCount(domain: DomainName, { level, p }: Row): number {
  const coarsest = Math.floor(Math.log2(p)) + (domain === "yeti" ? 0 : 1);
  return Math.max(2, level - coarsest + 1);
}

function table(domain: DomainName, solver: "cg" | "plain", settings: Experiment["multigrid"], rule?: Rule): Table<Row> {
  return {
    quantities: { iterations: rule ?? (solver === "cg" ? stepsWithin(2) : { relative: 0.1, lowerIsBetter: true }) },
    quick: ({ level, p }) => level === 4 && (domain !== "yeti" || p <= 3),
    bytes: (row) => bytesOf({ domain, ...row }),
    compute: (row) => ({
      iterations: iterations({
        domain,
        ...row,
        source: "2*pi^2*sin(pi*x)*sin(pi*y)",
        boundaryValue: "sin(pi*x)*sin(pi*y)",
        multigrid: { smoother: "mass", scaling: 0.2, cycle: "w", levels: levelCount(domain, row), ...settings },
        solver,
        relativeTo: "start",
      }),
    }),
  };
}

const t8: Table<Row> = {
  quantities: {
    unknowns: { rule: ({ level, p }) => (level === 7 && p === 6 ? notComparable("a misprint for 1692080") : {}) },
  },
  quick: ({ level }) => level <= 5,
  compute(row) {
    const space = spaceOf({ domain: "yeti", ...row });
    return { unknowns: dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]).unknowns.length };
  },
};

const unreproduced = notComparable(
  "the printed parameters break the paper's own condition on the inner damping, and give other counts",
);

export const paper: Paper = {
  published,
  tables: {
    t1: table("square", "plain", { damping: 0.95 }),
    t2: table("square", "cg", { damping: 0.95 }),
    t3: table("square", "plain", { damping: 1, innerSteps: 0.95 }, unreproduced),
    t4: table("shiftedL", "plain", { damping: 0.95 }),
    t5: table("shiftedL", "cg", { damping: 0.95 }),
    t6: { ...table("yeti", "plain", { damping: 0.25, steps: 2 }), quick: ({ p }) => p === 2 },
    t7: table("yeti", "cg", { damping: 0.25 }),
    t8,
  },
};
