import { createSpace, quantities } from "@knotwork/assembly";
import { type ControlOptions, solveControl } from "@knotwork/control";
import { multiply, operation, subtract } from "@knotwork/expressions";
import { box } from "@knotwork/geometry";
import { macroGaussSeidelSmoother } from "@knotwork/multigrid";
import { once, type Paper, type Table } from "../tables/paper.js";
import { type Rule, stepsWithin } from "../tables/verdict.js";
import { inDisc, polynomialAnnulus } from "./006/annulus.js";
import { cycleToOneElement } from "./006/multigrid.js";
import published from "./006-mardal-2022.json" with { type: "json" };

interface Case {
  observation: "full" | "partial";
  level: number;
  p: number;
  alpha: number;
  epsilon: number;
}

const problems = {
  square: { patch: () => box([1, 1]), velocity: [-2, 1], desired: inDisc(3 / 8, 5 / 8, 1 / 4) },
  annulus: { patch: polynomialAnnulus, velocity: ["y", "1 + x^2"], desired: inDisc(0.782599, 1.126349, 1 / 4) },
};

const blocks = {
  exact: () => ({}),
  gaussSeidel: (level) => ({
    mass: "kronecker",
    spatialSolver: cycleToOneElement(level, { smoother: "gauss-seidel", steps: 2 }),
  }),
  macro: (level) => ({
    mass: "kronecker",
    spatialSolver: cycleToOneElement(level, { smoother: macroGaussSeidelSmoother() }),
  }),
} satisfies Record<string, (level: number) => ControlOptions>;

const inMiddle = (k: number) => operation("less", operation("abs", subtract(quantities.parameter(k), 0.5)), 0.25);

const iterations = once((domain: keyof typeof problems, solver: keyof typeof blocks, setting: Case): number => {
  const { observation, level, p, alpha, epsilon } = setting;
  const { patch, ...data } = problems[domain];
  const space = createSpace(patch(), { degree: p, subdivisions: 2 ** level });
  const region = observation === "partial" ? multiply(inMiddle(0), inMiddle(1)) : undefined;
  const result = solveControl(
    { space, ...data, region, diffusion: epsilon, regularization: alpha },
    { system: "3x3", experiment: "random-start", tolerance: 1e-8, ...blocks[solver](level) },
  );
  if (result.status !== "converged") throw new Error(result.reason);
  return result.iterations;
});

/** What a table does not vary. */
const fixed = { level: 6, p: 2, alpha: 1e-3, epsilon: 1e-3 };

function table(
  domain: keyof typeof problems,
  solver: keyof typeof blocks,
  rule: (row: Case) => Rule,
  quick: (row: Case) => boolean,
): Table<Case> {
  return {
    quantities: { iterations: { rule: (row) => rule({ ...fixed, ...row }) } },
    quick: (row) => quick({ ...fixed, ...row }),
    compute: (row) => ({ iterations: iterations(domain, solver, { ...fixed, ...row }) }),
    note: "The start is uniform in (−1, 1); the paper does not give its distribution.",
  };
}

const withinFour = (): Rule => stepsWithin(4);
const withinShare = (): Rule => ({ relative: 0.15, lowerIsBetter: true });
const coarsest = ({ level, p }: Case): boolean => level === 4 && p <= 3;
const cheapest = ({ epsilon, alpha }: Case): boolean => epsilon === 1e-3 && alpha === 1e-9;

export const paper: Paper = {
  published,
  aliases: ["control-convection-diffusion"],
  tables: {
    t1: table("square", "exact", ({ epsilon }) => stepsWithin(epsilon === 1 ? 3 : 4), cheapest),
    t2: table("square", "exact", withinFour, coarsest),
    t3: table("annulus", "exact", withinFour, cheapest),
    t4: table("annulus", "exact", withinFour, coarsest),
    t5: table("annulus", "gaussSeidel", withinShare, cheapest),
    t6: table("annulus", "gaussSeidel", withinShare, coarsest),
    t7: table("annulus", "macro", withinFour, cheapest),
    t8: table("annulus", "macro", withinFour, coarsest),
  },
};
