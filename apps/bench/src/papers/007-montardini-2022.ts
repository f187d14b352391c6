import * as iga from "@knotwork/assembly";
import { add, divide } from "@knotwork/expressions";
import { type IetiOptions, inexactIetiDp } from "@knotwork/ieti";
import type { Paper, Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin, upperBound } from "../tables/verdict.js";
import published from "./007-montardini-2022.json" with { type: "json" };
import { quarterAnnulus } from "./inexact-ieti/domains.js";
import { run } from "./inexact-ieti/run.js";

const methods: Record<string, IetiOptions["method"]> = {
  MFD: inexactIetiDp(),
  "MFD-2": inexactIetiDp({ steps: 2 }),
  MLU: inexactIetiDp({ local: "direct" }),
  CGLU: "ieti-dp",
};

type Row = { method: string; p: number; r: number };

/** The paper numbers the patches by repeated halving. Every third is finer, and the one after it of higher degree. */
function meshOf(patch: number, { p, r }: Row): iga.MeshOptions {
  const [i, j] = [patch % 4, patch >> 2];
  const colour = (16 * (j >> 2) + 8 * (i >> 1) + 4 * ((j >> 1) % 2) + 2 * (i % 2) + (j % 2)) % 3;
  return { degree: p + Number(colour === 1), subdivisions: 2 ** (r + Number(colour === 0)) };
}

function solve(row: Row) {
  const domain = quarterAnnulus(2, 4);
  const patches = Object.fromEntries(domain.patches.map((_, patch) => [patch, meshOf(patch, row)]));
  const space = iga.createSpace(domain, { coupling: "dg", patches });
  const laplace = iga.diffusionForm(space);
  // The paper does not state its penalty. 10 fits its Table 8.
  const ownPenalty = divide(10, iga.quantities.thickness());
  const penalty = add(ownPenalty, iga.onNeighbour(ownPenalty));
  return run(
    {
      space,
      form: [...laplace, ...iga.interiorPenaltyForm(space, laplace, { penalty })],
      load: iga.loadForm(space, "2*pi^2*sin(pi*x)*sin(pi*y)"),
      constraints: iga.dirichletConstraints(space, [{ sides: domain.outerSides, value: 0 }]),
    },
    {
      method: methods[row.method],
      primals: ["vertices"],
      scaling: "multiplicity",
      tolerance: 1e-6,
      randomStart: true,
      relativeTo: "rhs",
    },
  );
}

function ruleFor({ method, p }: Row): Rule {
  if (method.startsWith("MFD")) return upperBound;
  if (p > 2) return notComparable("the paper does not state its penalty, which matters more as the degree rises");
  return stepsWithin(method === "MLU" ? 6 : 2);
}

const table: Table<Row> = {
  quantities: { iterations: { rule: ruleFor }, totalSeconds: otherMachine },
  note: "Our local preconditioner fits the geometry and eliminates the interfaces exactly, so its counts are far lower.",
  quick: ({ method, p, r }, quantity) =>
    p === 2 && r === 6 && ["MFD", "CGLU"].includes(method) && quantity === "iterations",
  bytes: ({ method, p, r }) => 70 * 4 ** r * (method.endsWith("LU") ? 80 : 10) * (2 * p + 3) ** 2,
  compute(row) {
    const { iterations, seconds } = solve(row);
    return { iterations, totalSeconds: seconds };
  },
};

const t8: Table = {
  quantities: { kappa: upperBound, iterations: upperBound },
  quick: () => false,
  skip: () =>
    "it measures the paper's own preconditioner for one patch and its inner iteration, and ours needs neither",
};

export const paper: Paper = {
  published,
  tables: { t1: table, t2: table, t3: table, t4: table, t5: table, t6: table, t7: table, t8 },
};
