// Chapter 3: conforming IETI-DP on the Yeti footprint.
import type { Paper, Table } from "../tables/paper.js";
import { notComparable } from "../tables/verdict.js";
import { bytesFor, type Figures, figuresOf, tableOf, within } from "./008/dual-primal.js";
import { degreeMesh, splitMesh, uniform, yetiProblem } from "./008/yeti.js";
import published from "./008-hofer-2018-conforming.json" with { type: "json" };

const { tables } = published;

const boundNote =
  "The printed figures are upper bounds. The thesis's counts of unknowns show that it leaves the neighbours' copies of the ends of the Dirichlet side free, which raises κ.";

/** κ and iterations of an independent implementation without that flaw, by dimension, p, H/h and primals. */
const corrected: Record<string, readonly [number, number]> = {
  "2 2 8 V": [2.97, 14],
  "2 2 8 VE": [1.27, 7],
  "2 2 16 V": [3.87, 16],
  "2 2 16 VE": [1.52, 8],
  "2 2 32 V": [4.99, 18],
  "2 2 32 VE": [1.84, 10],
  "2 2 64 V": [6.28, 19],
  "2 2 64 VE": [2.22, 11],
  "2 4 8 V": [4.17, 17],
  "2 4 8 VE": [1.61, 9],
  "3 2 2 V": [9.92, 21],
  "3 2 2 VE": [1.77, 10],
  "3 2 4 V": [25.99, 24],
  "3 2 4 VE": [2.39, 12],
};

function requireCorrected(key: string, figures: Figures): Figures {
  const [kappa, iterations] = corrected[key] ?? [figures.kappa, figures.iterations];
  if (Math.abs(figures.kappa - kappa) <= Math.max(0.1, 0.05 * kappa) && Math.abs(figures.iterations - iterations) <= 2)
    return figures;
  throw new Error(
    `κ = ${figures.kappa} in ${figures.iterations} iterations, but the corrected values are ${kappa} and ${iterations}`,
  );
}

/** The thesis calls vertices and edges Algorithm C. */
const primalsOf = (block: string): string => (block === "algC" ? "VE" : block);

type MeshRow = { p: number; dofs: number; H_over_h: number };

function meshTable(name: "t3.1" | "t3.2" | "t3.3" | "t3.4", dimension: number, contrast: number): Table<MeshRow> {
  const coarsest = dimension === 2 ? 8 : 2;
  return tableOf<MeshRow>(tables[name], {
    note: contrast === 1 ? `${boundNote} Where corrected values are known, a cell that misses them fails.` : undefined,
    solve({ p, H_over_h: ratio }, block, scaling) {
      const knots = dimension === 2 ? uniform(ratio / 4) : uniform(ratio / 2, ratio);
      const figures = figuresOf(yetiProblem({ dimension, p, knots, contrast }), primalsOf(block), scaling, 1e-8);
      const isKnown = contrast === 1 && scaling === "coeff";
      return isKnown ? requireCorrected(`${dimension} ${p} ${ratio} ${primalsOf(block)}`, figures) : figures;
    },
    rule: (column) =>
      name === "t3.4"
        ? notComparable("the thesis frees some Dirichlet values, with unknown effect here")
        : within(column),
    quick: ({ p, H_over_h: ratio }) => p === 2 && ratio === coarsest && name !== "t3.4" && "V",
    bytes: ({ dofs, p }) => bytesFor(dofs, dimension, p),
  });
}

const moreAndMorePatches = tableOf<{ dim: number; p: number; patches: number; dofs: number }>(tables["t3.5"], {
  note: `${boundNote} The tolerance is 1e-10, which the printed counts suggest.`,
  solve({ dim: dimension, p, patches }, block, scaling) {
    const split = Math.round(Math.log2(patches / 21) / dimension);
    const knots = splitMesh(split, dimension === 2 ? 8 : 2, 4);
    return figuresOf(yetiProblem({ dimension, p, knots, split }), primalsOf(block), scaling, 1e-10);
  },
  rule: (column, { dim }) =>
    column.quantity === "n_primal" && dim === 3
      ? notComparable("the printed sizes do not fit their labels")
      : within(column),
  quick: ({ dim, patches }) => dim === 2 && patches === 21 && "algC",
  bytes: ({ dofs, dim, p }) => bytesFor(dofs, dim, p) / 3,
});

const growingDegree = (name: "t3.6" | "t3.7", dimension: number): Table<{ mult_p: number }> =>
  tableOf<{ mult_p: number }>(tables[name], {
    note: boundNote,
    solve: ({ mult_p: p }, block, scaling) =>
      figuresOf(
        yetiProblem({ dimension, p, knots: degreeMesh(dimension, p, block) }),
        "VE",
        scaling,
        dimension === 2 ? 1e-10 : 1e-8,
      ),
    rule(column) {
      if (dimension === 2 && column.scaling === "stiff")
        return notComparable("on the same problem, at p = 4, this table and table 3.1 disagree for stiffness scaling");
      return column.name === "smooth_stiff_iterations"
        ? notComparable("this column is garbled in print")
        : within(column);
    },
    quick: ({ mult_p: p }) => p === 2 && "smooth",
  });

export const paper: Paper = {
  published,
  tables: {
    "t3.1": meshTable("t3.1", 2, 1),
    "t3.2": meshTable("t3.2", 3, 1),
    "t3.3": meshTable("t3.3", 2, 1e3),
    "t3.4": meshTable("t3.4", 3, 1e3),
    "t3.5": moreAndMorePatches,
    "t3.6": growingDegree("t3.6", 2),
    "t3.7": growingDegree("t3.7", 3),
  },
};
