import type { StokesElement } from "@knotwork/stokes";
import type { Paper, Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import type { DomainName } from "./011/problems.js";
import { type Method, run } from "./011/run.js";
import published from "./011-montardini-2018.json" with { type: "json" };

interface Row {
  readonly method: Method;
  readonly n_el: number;
  readonly p: number;
  readonly k?: number;
}

const isBaseline = ({ method }: Row): boolean => method === "IC(0)-MINRES";

function countRule(domain: DomainName, element: StokesElement, row: Row): Rule {
  if (domain === "torus")
    return notComparable("the paper does not give the dimensions of its torus; compare the trends");
  if (isBaseline(row)) return { relative: 0.2, lowerIsBetter: true };
  // The paper leaves the element length in Nitsche's penalty open, and the way it imposes the normal data.
  if (element === "raviart-thomas") return { relative: [0.2, 0.05], lowerIsBetter: true };
  return domain === "annulus" && row.method === "P_D-MINRES" ? { relative: 0.03, lowerIsBetter: true } : stepsWithin(2);
}

/** The baseline holds the matrix twice over, and its factors. The others hold eleven numbers at each Gauss point. */
function bytesOf(row: Row): number {
  const { n_el: n, p } = row;
  return isBaseline(row)
    ? 24 * 9 * ((2 * n + p) * (2 * p + 3)) ** 3
    : 88 * (n * (p + 2)) ** 3 + 3000 * (2 * n + p) ** 3;
}

function table(domain: DomainName, element: StokesElement, times: readonly string[] = []): Table<Row> {
  const counts = { iterations: { rule: (row: Row) => countRule(domain, element, row) }, time_s: otherMachine };
  const isHopeless = ({ method }: Row): boolean => domain === "torus" && method === "P_D-MINRES";
  return {
    quantities: times.length > 0 ? Object.fromEntries(times.map((name) => [name, otherMachine])) : counts,
    quick: (row) =>
      row.n_el === 4 &&
      (domain === "torus" ? row.p === 2 && row.method.includes("^G") : row.p <= (isBaseline(row) ? 2 : 3)),
    skip(row) {
      if (isHopeless(row) && row.n_el > 4) return "many thousands of iterations; the coarsest mesh shows the trend";
      const isDear = isBaseline(row) && row.n_el > (domain === "torus" ? 4 : 16);
      return isDear ? "the baseline takes tens of gigabytes or of minutes here" : undefined;
    },
    bytes: bytesOf,
    compute: ({ method, p, n_el, k = 1 }) => run(domain, element, method, p, n_el, k),
    ...(domain === "torus" && {
      note: "On a torus of our own: circles of radius 1 about (3, 0) and 0.5 about (3.25, 0), revolved about the y axis. It is so thin that the baseline needs an inner tolerance of 1e-5.",
    }),
  };
}

export const paper: Paper = {
  published,
  aliases: ["stokes"],
  tables: {
    t1: table("cube", "taylor-hood"),
    t2: table("cube", "raviart-thomas"),
    t3: table("annulus", "taylor-hood"),
    t4: table("annulus", "raviart-thomas"),
    t5: table("annulus", "taylor-hood"),
    t6: {
      ...table("annulus", "raviart-thomas"),
      note: "At p = 5 the triangular preconditioner takes up to 8 % more steps than published. A fifth less penalty would save as many.",
    },
    t7: table("annulus", "taylor-hood", ["setup_s", "total_application_s"]),
    t8: {
      ...table("annulus", "taylor-hood", ["percent_in_preconditioner"]),
      quick: ({ n_el, p }) => n_el === 8 && p === 2,
    },
    t9: table("torus", "taylor-hood"),
    t10: table("torus", "taylor-hood"),
    t11: table("torus", "taylor-hood"),
  },
};
