// Chapter 4: dG IETI-DP on the Yeti footprint. The printed counts belong to a tolerance of 1e-10, not the stated 1e-6.
import type { Paper, Table } from "../tables/paper.js";
import { notComparable, type Rule } from "../tables/verdict.js";
import { bytesFor, type Column, type Figures, figuresOf, type Scaling, tableOf, within } from "./008/dual-primal.js";
import { degreeMesh, type Experiment, knotsOf, splitMesh, yetiProblem } from "./008/yeti.js";
import published from "./008-hofer-2018-dg.json" with { type: "json" };

const { tables } = published;

const solve = (experiment: Experiment, block: string, scaling: Scaling): Figures =>
  figuresOf(yetiProblem({ ...experiment, dg: true }), block === "algC" ? "VE" : block, scaling, 1e-10);

/** Stiffness scaling feels the penalty, whose mesh size the thesis does not define. */
const judged = (column: Column): Rule => within(column, column.scaling === "stiff" ? 0.15 : 0.05);
const unknownMesh = notComparable("the thesis's mesh in 3D is not known; ours shows the trend");
const isFiner = (patch: number): boolean => patch % 3 === 0;

type MeshRow = { p: number; dofs: number; H_over_h: number };

/** Every third patch is refined, then the degree is raised at C¹, then all are refined. */
function meshTable(name: "t4.1" | "t4.2" | "t4.3" | "t4.4", dimension: number, contrast: number): Table<MeshRow> {
  const levelOf = ({ p, dofs }: MeshRow): number =>
    tables[name].rows.filter((row) => row[0] === p && row[1] < dofs).length + Number(dimension === 2);
  return tableOf<MeshRow>(tables[name], {
    solve(row, block, scaling) {
      const knots: Experiment["knots"] = (basis, patch, direction) =>
        knotsOf(basis, isFiner(patch) && direction < 2 ? 2 : 1, row.p - 1, 2 ** levelOf(row));
      return solve({ dimension, p: row.p, knots, contrast }, block, scaling);
    },
    rule(column, { p }) {
      if (dimension === 3) return unknownMesh;
      const isCopy = name === "t4.1" && p === 4 && column.block === "V";
      return isCopy ? notComparable("a misprint: these cells repeat those of p = 2 with edges") : judged(column);
    },
    quick: ({ dofs }) => dofs === 1610 && "V",
    bytes: ({ dofs, p }) => bytesFor(dofs, dimension, p),
  });
}

const meshRatio = tableOf<{ dim: number; q: number; dofs: number }>(tables["t4.5"], {
  solve({ dim: dimension, q }, block, scaling) {
    const knots: Experiment["knots"] = (basis, patch, direction) =>
      knotsOf(basis, direction === 2 ? 2 : 1, 3, isFiner(patch) ? q : 1);
    return solve({ dimension, p: 4, knots, contrast: 1e4 }, block, scaling);
  },
  rule: (column, { dim }) => (dim === 3 ? unknownMesh : judged(column)),
  quick: ({ dim, q }) => dim === 2 && q === 1 && "V",
  bytes: ({ dofs, dim }) => bytesFor(dofs, dim, 4),
});

const unconfirmed = notComparable(
  "the thesis leaves the mesh and the coefficient open, and no tolerance is established",
);

const moreAndMorePatches = tableOf<{ dim: number; patches: number; dofs: number }>(tables["t4.6"], {
  solve({ dim: dimension, patches }, block, scaling) {
    const split = Math.round(Math.log2(patches / 21) / dimension);
    return solve({ dimension, p: 4, split, knots: splitMesh(split, dimension === 2 ? 8 : 1, 1) }, block, scaling);
  },
  rule: (_, { dim }) => (dim === 3 ? unknownMesh : unconfirmed),
  bytes: ({ dofs, dim }) => bytesFor(dofs, dim, 4) / 3,
});

const growingDegree = (name: "t4.7" | "t4.8", dimension: number): Table<{ mult_p: number }> =>
  tableOf<{ mult_p: number }>(tables[name], {
    solve: ({ mult_p: p }, block, scaling) =>
      solve({ dimension, p, knots: degreeMesh(dimension, p, block) }, dimension === 2 ? "VE" : "VEF", scaling),
    rule: () => (dimension === 3 ? unknownMesh : unconfirmed),
  });

export const paper: Paper = {
  published,
  tables: {
    "t4.1": meshTable("t4.1", 2, 1),
    "t4.2": meshTable("t4.2", 3, 1),
    "t4.3": meshTable("t4.3", 2, 1e4),
    "t4.4": meshTable("t4.4", 3, 1e4),
    "t4.5": meshRatio,
    "t4.6": moreAndMorePatches,
    "t4.7": growingDegree("t4.7", 2),
    "t4.8": growingDegree("t4.8", 3),
  },
};
