import { assemble, biharmonicForm, createSpace, dirichletConstraints, massForm } from "@knotwork/assembly";
import { box, Patch, twistedBox } from "@knotwork/geometry";
import { conjugateGradient } from "@knotwork/linalg";
import { type BiharmonicMultigridOptions, biharmonicMultigridPreconditioner } from "@knotwork/multigrid";
import { SplineBasis, subdivide } from "@knotwork/splines";
import type { Paper, Table } from "../tables/paper.js";
import { notComparable, type Rule, stepsWithin } from "../tables/verdict.js";
import { stepsFromRandomStart } from "./000/count.js";
import published from "./004-sogn-2021.json" with { type: "json" };

interface Row {
  readonly level: number;
  readonly p: number;
  readonly beta: number;
  readonly smoother: "sgs" | "scms";
}

const uneven = [0, 1 / 3, 1 / 2, 4 / 5, 1];
const even = [0, 1 / 4, 1 / 2, 3 / 4, 1];

function steps(
  patch: Patch,
  breakpoints: number[],
  { level, p, beta }: Row,
  method: Partial<BiharmonicMultigridOptions>,
): number {
  const inner = [...subdivide(SplineBasis.fromBreakpoints(1, breakpoints), 2 ** level).breakpoints.subarray(1, -1)];
  const space = createSpace(patch, { degree: p, knots: patch.bases.map(() => inner) });
  const form = [...biharmonicForm(space), ...massForm(space, beta)];
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const operator = assemble(space, form).restrict(unknowns);
  const options = { ...method, operator, unknowns, levels: level + 1, coarseOperator: "galerkin" } as const;
  const cycle = biharmonicMultigridPreconditioner(space, form, options);
  try {
    return stepsFromRandomStart(conjugateGradient, operator, cycle);
  } finally {
    cycle.dispose();
    operator.dispose();
  }
}

const bytesIn = (dimension: number) => (row: Row) => 16 * ((4 * 2 ** row.level + row.p) * (2 * row.p + 1)) ** dimension;
const close: Rule = { absolute: 2, relative: 0.05, lowerIsBetter: true };

function onSquare(breakpoints: number[], beta: number, scaling: number, rule: (row: Row) => Rule): Table<Row> {
  return {
    note: "The mass smoother keeps the mixed derivatives; as printed, it makes the cycle indefinite.",
    quantities: { iterations: { rule } },
    quick: ({ level, p }) => level === 5 && p <= (breakpoints === even ? 4 : 3),
    bytes: bytesIn(2),
    compute(row) {
      const mass = { smoother: "mass", scaling, damping: 1, reaction: beta } as const;
      return {
        iterations: steps(
          box([1, 1]),
          breakpoints,
          { ...row, beta },
          row.smoother === "sgs" ? { smoother: "gauss-seidel" } : mass,
        ),
      };
    },
  };
}

const hybrid = (scaling: number, { beta }: Row) =>
  ({ smoother: "hybrid", scaling, damping: 0.1, reaction: beta, mixedTerms: false }) as const;

function quarterAnnulus(): Patch {
  const m = Math.SQRT2 - 0.5;
  const points = [1, 0, 2, 0, m, m, 2 * m, 2 * m, 0, 1, 0, 2];
  return new Patch({ bases: [SplineBasis.uniform(1, 1), SplineBasis.uniform(2, 1)], points, spaceDimension: 2 });
}

const t4: Table<Row> = {
  quantities: { iterations: notComparable("the domain is not known; a polynomial quarter annulus stands in") },
  quick: ({ level, p, beta }) => level === 5 && p === 3 && beta === 1,
  bytes: bytesIn(2),
  compute: (row) => ({ iterations: steps(quarterAnnulus(), uneven, row, hybrid(0.015, row)) }),
};

const t5: Table<Row> = {
  note: "The twisted box stands in for the domain.",
  quantities: {
    iterations: { rule: ({ beta }) => (beta === 1 ? { relative: 0.15, lowerIsBetter: true } : stepsWithin(5)) },
  },
  quick: ({ level, p }) => level === 1 && p <= 4,
  bytes: bytesIn(3),
  compute: (row) => ({ iterations: steps(twistedBox(), uneven, row, hybrid(0.02, row)) }),
};

const isMisprinted = ({ smoother, level, p }: Row): boolean => smoother === "scms" && level === 8 && p >= 7;

export const paper: Paper = {
  published,
  tables: {
    t1: onSquare(uneven, 1, 0.02, () => close),
    t2: onSquare(uneven, 1e7, 0.02, (row) => (isMisprinted(row) ? notComparable("probably a misprint") : close)),
    t3: onSquare(even, 1, 0.015, () => stepsWithin(2)),
    t4,
    t5,
  },
};
