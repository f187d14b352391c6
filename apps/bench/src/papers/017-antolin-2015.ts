import { createSpace } from "@knotwork/assembly";
import { twistedBox } from "@knotwork/geometry";
import type { Paper, Table } from "../tables/paper.js";
import { notComparable } from "../tables/verdict.js";
import { assemblySeconds, fittedExponent, type Matrix, type Method } from "./015/assembly-time.js";
import published from "./017-antolin-2015.json" with { type: "json" };

const growth: Table<{ matrix: Matrix; method: Method }> = {
  quantities: { exponent: { notComparable: "the paper gives the limit for high degrees, and no fit", timing: true } },
  note: "Fitted in p + 1 at degrees 4 to 7, on 6³ elements of the twisted box.",
  compute: ({ matrix, method }) => ({
    exponent: fittedExponent([4, 5, 6, 7], (p) => assemblySeconds(method, matrix, 3, p, 6)),
  }),
};

const problems = {
  elasticity: { subdivisions: [30, 15, 30], components: 3 },
  "advection-diffusion": { subdivisions: [60, 84, 12] },
};

const unknownBeam = notComparable(
  "the beam is only pictured; its counts suggest a knot of the map at which the splines are only C¹",
);

const sizes: Table<{ problem: keyof typeof problems; p: number }> = {
  quantities: {
    dofs: { rule: ({ problem }) => (problem === "elasticity" ? unknownBeam : {}) },
    assembly_over_solve: notComparable("the paper gives no figure"),
  },
  skip: (_, quantity) =>
    quantity === "dofs"
      ? undefined
      : "the times are only plotted, and the beam and the grading of the mesh are not given",
  compute: ({ problem, p }) => ({ dofs: createSpace(twistedBox(), { degree: p, ...problems[problem] }).size }),
};

export const paper: Paper = { published, tables: { t1: growth, t2: sizes } };
