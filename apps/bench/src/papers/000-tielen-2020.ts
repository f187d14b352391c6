import { bicgstab, conjugateGradient } from "@knotwork/linalg";
import { stationaryIteration } from "@knotwork/multigrid";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin, upperBound } from "../tables/verdict.js";
import { stepsFromRandomStart } from "./000/count.js";
import { type Method, spectralRadius, withCycle } from "./000/cycles.js";
import type { Benchmark, Problem } from "./000/problems.js";
import published from "./000-tielen-2020.json" with { type: "json" };

interface Row {
  readonly benchmark?: Benchmark;
  readonly r: number;
  readonly p: number;
  readonly smoother: "ILUT" | "GS" | "SCMS";
}

const iterations = { cycles: stationaryIteration, bicgstab, cg: conjugateGradient };

const count = once((problem: Problem, method: Method, iteration: keyof typeof iterations) =>
  withCycle(problem, method, (operator, cycle) => stepsFromRandomStart(iterations[iteration], operator, cycle)),
);

function problemOf({ benchmark = "annulus", r, p }: Row): Problem {
  return { benchmark, r, p, nitsche: benchmark !== "lshape" && benchmark !== "neumann" };
}

const setUp =
  "The published numbers need degrees (p, p + 1) on the annulus, and Nitsche's method there and on the square; the cube gets it too. ILUT runs in the natural order, on the matrix scaled to a unit diagonal.";
const transient = notComparable(
  "counts with Gauss-Seidel depend on the start and on boundary conditions that the paper leaves open",
);
const withIlut = (margin: number) => ({
  rule: ({ smoother }: Row): Rule => (smoother === "ILUT" ? stepsWithin(margin) : transient),
});

/** What the tables of iteration counts share. */
const counting = {
  note: setUp,
  quick: ({ benchmark, r, p, smoother }: Row) => smoother === "ILUT" && p === 2 && r === (benchmark === "cube" ? 2 : 6),
  bytes: ({ benchmark, r, p }: Row) => 80 * ((2 ** r + p) * (2 * p + 2)) ** (benchmark === "cube" ? 3 : 2),
};

const cyclesOf = <R extends Row>(methodOf: (row: R) => Omit<Method, "smoother">): Table<R> => ({
  ...counting,
  quantities: { iterations: withIlut(2) },
  skip: ({ benchmark, r, p, smoother }) =>
    smoother === "GS" && benchmark === "cube" && p >= 4 && r >= 4
      ? "thousands of cycles on millions of entries"
      : undefined,
  compute: (row) => ({ iterations: count(problemOf(row), { ...methodOf(row), smoother: row.smoother }, "cycles") }),
});

const t3: Table<Row & { coarsening: "p" | "h"; spectral_radius: number }> = {
  note: `${setUp} Its published radii need another ordering, so ours only have to stay below 0.1.`,
  quantities: {
    spectral_radius: {
      rule: ({ smoother, spectral_radius }) =>
        smoother === "GS"
          ? { absolute: 0.01 }
          : { absolute: Number((0.1 - spectral_radius).toFixed(3)), lowerIsBetter: true },
    },
  },
  quick: ({ r, p }) => r === 4 && p === 2,
  compute: (row) => ({
    spectral_radius: withCycle(
      problemOf(row),
      { hierarchy: row.coarsening, smoother: row.smoother, levels: 1 },
      (operator, cycle) => spectralRadius(operator, cycle, row.smoother === "GS" ? 400 : 20),
    ),
  }),
};

const t6: Table<Row> = {
  ...counting,
  quantities: { iterations: withIlut(1) },
  compute: (row) => ({ iterations: count(problemOf(row), { hierarchy: "p", smoother: row.smoother }, "bicgstab") }),
};

const t7: Table<Row> = {
  ...counting,
  note: `${setUp} CG with Gauss-Seidel on the annulus eliminates the boundary values instead.`,
  quantities: {
    bicgstab: withIlut(1),
    cg: {
      rule: (row) =>
        row.smoother === "GS" && (row.benchmark === "annulus" || row.benchmark === "cdr")
          ? { relative: 0.1, lowerIsBetter: true }
          : withIlut(1).rule(row),
    },
  },
  quick: (row, quantity) => counting.quick(quantity === "cg" ? { ...row, smoother: "ILUT" } : row),
  compute(row) {
    const [problem, { smoother }] = [problemOf(row), row];
    const eliminating = { ...problem, nitsche: problem.nitsche && problem.benchmark !== "annulus" };
    return {
      bicgstab: () => count(problem, { hierarchy: "h", smoother }, "bicgstab"),
      cg: () =>
        smoother === "GS"
          ? count(eliminating, { hierarchy: "h", smoother: "SGS" }, "cg")
          : count(problem, { hierarchy: "h", smoother }, "cg"),
    };
  },
};

const t8: Table<Row & { coarsening: "p" | "h" }> = {
  bytes: counting.bytes,
  quantities: {
    iterations: {
      rule: ({ smoother, coarsening }) =>
        smoother === "ILUT" ? stepsWithin(2) : coarsening === "p" ? upperBound : { relative: 0.1, lowerIsBetter: true },
    },
  },
  quick: ({ r, p }) => r === 6 && p === 2,
  compute: (row) => ({
    iterations: count(
      problemOf({ ...row, benchmark: "neumann" }),
      { hierarchy: row.coarsening, smoother: row.smoother },
      "cycles",
    ),
  }),
};

const t9: Table<Row> = {
  quantities: { iterations: withIlut(2) },
  quick: ({ r, p }) => r === 4 && p === 2,
  skip: () => "Knotwork has no hierarchical splines",
};

export const paper: Paper = {
  published,
  tables: {
    t3,
    t4: cyclesOf(() => ({ hierarchy: "p" })),
    t5: cyclesOf(() => ({ hierarchy: "h" })),
    t6,
    t7,
    t8,
    t9,
    tA10: cyclesOf<Row & { projection: string }>(({ projection }) => ({
      hierarchy: "p",
      ...(projection === "indirect" && { coarsening: "stepwise" }),
    })),
    tB11: cyclesOf<Row & { mass: string }>(({ mass }) => ({ hierarchy: "p", ...(mass === "consistent" && { mass }) })),
  },
};
