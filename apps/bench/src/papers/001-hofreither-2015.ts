import { assemble, createSpace, diffusionForm, dirichletConstraints } from "@knotwork/assembly";
import { box } from "@knotwork/geometry";
import {
  type BoundaryCorrectedOptions,
  boundaryCorrectedSmoother,
  multigridPreconditioner,
  stationaryIteration,
} from "@knotwork/multigrid";
import type { Paper, Table } from "../tables/paper.js";
import { stepsWithin } from "../tables/verdict.js";
import { stepsFromRandomStart } from "./000/count.js";
import published from "./001-hofreither-2015.json" with { type: "json" };

interface Row {
  readonly level: number;
  readonly p: number;
}

function twoGridSteps(lengths: number[], { level, p }: Row, settings: BoundaryCorrectedOptions): number {
  const space = createSpace(box(lengths), { degree: p, subdivisions: 2 ** level });
  const form = diffusionForm(space);
  const { unknowns } = dirichletConstraints(space, [{ sides: space.domain.outerSides, value: 0 }]);
  const operator = assemble(space, form).restrict(unknowns);
  const smoother = boundaryCorrectedSmoother(settings);
  const cycle = multigridPreconditioner(space, form, {
    operator,
    unknowns,
    smoother,
    cycle: "two-grid",
    coarseOperator: "rediscretized",
  });
  try {
    return stepsFromRandomStart(stationaryIteration, operator, cycle);
  } finally {
    cycle.dispose();
    operator.dispose();
  }
}

const t1: Table<Row> = {
  note: "The paper's τ = 0.14 damps the mass part of the smoother only.",
  quantities: { iterations: stepsWithin(2) },
  quick: ({ level, p }) => level === 10 && p <= 6,
  compute: (row) => ({ iterations: twoGridSteps([1], row, { scaling: 0.14, damping: 1 }) }),
};

const t2: Table<Row> = {
  note: "The smoother takes h = 1 / (elements + p); with h = 1 / elements the paper's τ diverges.",
  quantities: { iterations: { relative: 0.1, lowerIsBetter: true } },
  quick: ({ level, p }) => level === 5 && (p <= 4 || p === 8),
  compute(row) {
    const scaling = 1 / (1 + row.p / 2 ** row.level) ** 2;
    return { iterations: twoGridSteps([1, 1], row, { scaling, damping: row.p <= 3 ? 0.1 : 0.11 }) };
  },
};

export const paper: Paper = { published, tables: { t1, t2 } };
