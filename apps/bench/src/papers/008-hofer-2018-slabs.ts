import { assemble, createSpace, diffusionForm, dirichletConstraints, massForm } from "@knotwork/assembly";
import {
  applyOperator,
  axpy,
  blockDiagonalOperator,
  minres,
  operatorFromFunction,
  randomVector,
  scaleVector,
} from "@knotwork/linalg";
import { defineProblem, solveProblem } from "@knotwork/problems";
import { type DecomposedOptions, decomposedSolver, solveSlabs } from "@knotwork/space-time";
import { slabMatrices, timeDecomposition } from "@knotwork/space-time/internal";
import { cholesky } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import { workloads } from "../race/workloads.js";
import { loadGeometry } from "../tables/geometry.js";
import { once, type Paper, type Results, type Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import published from "./008-hofer-2018-slabs.json" with { type: "json" };
import { eigenvectorCondition } from "./heat/condition.js";

const slabLength = 0.1;
const solution = "sin(pi*x + 1)*sin(pi*y)*sin(pi*t + 2)";
const source = "pi*sin(pi*x + 1)*sin(pi*y)*(cos(pi*t + 2) + 2*pi*sin(pi*t + 2))";
const yeti = once(() => loadGeometry(workloads["yeti-p4"].geometry));

/** The columns after the first of a table whose names hold further parameters, as in `ref2_p1`. */
function byColumn<T>(table: "t7.1" | "t7.2" | "t7.3", make: (numbers: number[], name: string) => T): Record<string, T> {
  const entries = published.tables[table].columns
    .slice(1)
    .map((name) => [name, make(name.match(/\d+/g)?.map(Number) ?? [], name)]);
  return Object.fromEntries(entries);
}

const eigenvectors: Table<{ elements: number } & Record<string, number>> = {
  note: "The column that is labelled p holds the values of degree p + 1.",
  quantities: byColumn("t7.1", (_, name) => ({
    rule: (row): Rule =>
      row[name] < 1e6 && row.elements <= 32
        ? { relative: 0.02 }
        : notComparable("only the order of magnitude is meaningful"),
  })),
  quick: ({ elements }) => elements <= 8,
  compute: ({ elements }) =>
    byColumn(
      "t7.1",
      ([p]) =>
        () =>
          eigenvectorCondition(slabMatrices(SplineBasis.uniform(p + 1, elements, { end: slabLength }), 0.01)),
    ),
};

const leastRealParts: Table<{ theta: number }> = {
  note: "The published values are truncated. A star, here without a figure, means that the mass matrix in time is indefinite.",
  quantities: byColumn("t7.2", ([refinements]) => ({
    rule: ({ theta }): Rule =>
      refinements === 8 || (refinements === 6 && theta === 1)
        ? notComparable("the eigenvalues are ill-conditioned")
        : { absolute: 0.1 },
  })),
  quick: (_, quantity) => /^ref[24]/.test(quantity),
  compute: ({ theta }) =>
    byColumn("t7.2", ([refinements, p]) => () => {
      const { shifts } = timeDecomposition(slabMatrices(SplineBasis.uniform(p, 2 ** refinements), theta));
      return Math.min(...shifts.map(({ real }) => real));
    }),
};

/** The most steps that MINRES takes for a complex shift, for a random right-hand side. */
const minresSteps = once((refinements: number, p: number): number => {
  const space = createSpace(yeti(), { degree: p, subdivisions: 2 ** refinements, keepKinks: false });
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const [mass, stiffness] = [massForm, diffusionForm].map((form) =>
    assemble(space, form(space)).restrict(unknowns).toCsr(),
  );
  const n = unknowns.length;
  const { shifts } = timeDecomposition(
    slabMatrices(SplineBasis.uniform(p, 2 ** refinements, { end: slabLength }), 0.1),
  );
  const counts = shifts.map(({ real, imaginary }) => {
    const [shifted, inverse] = [stiffness.add(mass, real), cholesky(stiffness.add(mass, real + imaginary))];
    const operator = operatorFromFunction(2 * n, 2 * n, (x, y) => {
      for (const k of [0, 1]) {
        const own = y.subarray(k * n, (k + 1) * n);
        scaleVector((-1) ** k, applyOperator(shifted, x.subarray(k * n, (k + 1) * n)), own);
        axpy(-imaginary, applyOperator(mass, x.subarray((1 - k) * n, (2 - k) * n)), own);
      }
    });
    const preconditioner = blockDiagonalOperator([inverse, inverse]);
    const { iterations } = minres(operator, randomVector(2 * n), { preconditioner, tolerance: 1e-10 });
    inverse.dispose();
    return iterations;
  });
  return Math.max(...counts);
});

const innerSteps: Table<{ refinements: number }> = {
  note: "Both Schur forms lead to the same spatial systems here. Theory bounds the steps by 28 in the preconditioner's norm.",
  quantities: byColumn("t7.3", () => notComparable("the slab and the right-hand side are not stated")),
  quick: ({ refinements }, quantity) => refinements === 0 && quantity.endsWith("p2"),
  compute: ({ refinements }) =>
    byColumn(
      "t7.3",
      ([p]) =>
        () =>
          minresSteps(refinements, p),
    ),
};

const cycles = once((refinements: number, slabs: number, options: DecomposedOptions) => {
  const space = createSpace(yeti(), { degree: 3, subdivisions: 2 ** refinements, keepKinks: false });
  const time = SplineBasis.uniform(3, 8 * slabs, { end: slabs * slabLength });
  const problem = {
    space,
    time,
    source,
    initial: solution,
    dirichlet: [{ sides: space.domain.outerSides, value: solution }],
  };
  const start = performance.now();
  const result = solveSlabs(problem, { elementsPerSlab: 8, across: "multigrid", solver: decomposedSolver(options) });
  if (result.status !== "converged") throw new Error(result.reason);
  return { ...result, coefficients: undefined, setUpSeconds: (performance.now() - start) / 1000 - result.solveSeconds };
});

/** The counts come from exact slab solves, and the times from MINRES as in the thesis. */
function cycleResults(
  refinements: number,
  slabs: number,
  prefixes: Record<string, DecomposedOptions["decomposition"]>,
): Results {
  const times = Object.entries(prefixes).flatMap(([prefix, decomposition]) => {
    const run = () => cycles(refinements, slabs, { decomposition, shifted: "minres", innerTolerance: 1e-4 });
    return [
      [`${prefix}setup_s`, () => run().setUpSeconds],
      [`${prefix}solve_s`, () => run().solveSeconds],
    ];
  });
  return { mg_iterations: () => cycles(refinements, slabs, {}).iterations, ...Object.fromEntries(times) };
}

const timesOf = (table: "t7.4" | "t7.5" | "t7.6"): Record<string, Rule> =>
  Object.fromEntries(
    published.tables[table].columns.filter((name) => name.endsWith("_s")).map((name) => [name, otherMachine]),
  );

const note = "Only time is coarsened here.";

const slabSolvers: Table<{ ref_x: number; slabs: number }> = {
  note,
  quantities: { mg_iterations: stepsWithin(1), ...timesOf("t7.4") },
  quick: ({ ref_x }, quantity) => ref_x <= 3 && quantity === "mg_iterations",
  skip: (_, quantity) =>
    quantity.startsWith("direct") ? "the matrix of a whole slab is never formed here" : undefined,
  compute: ({ ref_x, slabs }) =>
    cycleResults(ref_x - 1, slabs, {
      diagonalisation_: "diagonalization",
      complex_schur_: "complex-schur",
      real_schur_: "real-schur",
    }),
};

const scalingInTime: Table<{ slabs: number }> = {
  note: `${note} All slabs are on one rank.`,
  quantities: { mg_iterations: stepsWithin(1), ...timesOf("t7.5") },
  quick: ({ slabs }, quantity) => slabs <= 4 && quantity === "mg_iterations",
  compute: ({ slabs }) => cycleResults(2, slabs, { "": "real-schur" }),
};

const withIeti: Table<{ ref_x: number; slabs: number }> = {
  note: "On the unit square and one rank, with IETI-DP to 1e-4 in place of three steps.",
  quantities: { mg_iterations: notComparable("the domain's size and the primals are not stated"), ...timesOf("t7.6") },
  quick: () => false,
  skip: ({ ref_x, slabs }) => (4 ** ref_x * slabs > 600 ? "it needs a cluster" : undefined),
  compute({ ref_x, slabs }) {
    const { report } = solveProblem(
      defineProblem({
        geometry: { shape: "square", split: 2 },
        equation: { type: "heat", source, initial: solution },
        boundary: [{ on: "all", dirichlet: solution }],
        space: { degree: 3, subdivisions: 2 ** ref_x },
        time: { method: "slabs", end: slabs * slabLength, subdivisions: 8 * slabs, elementsPerSlab: 8 },
        solver: { method: "ieti-dp", across: "multigrid" },
      }),
    );
    if (report.status !== "converged") throw new Error(report.message);
    return { mg_iterations: report.solver.iterations, setup_s: report.seconds.setup, solve_s: report.seconds.solve };
  },
};

export const paper: Paper = {
  published,
  tables: {
    "t7.1": eigenvectors,
    "t7.2": leastRealParts,
    "t7.3": innerSteps,
    "t7.4": slabSolvers,
    "t7.5": scalingInTime,
    "t7.6": withIeti,
  },
};
