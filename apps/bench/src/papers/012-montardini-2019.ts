import { conjugateGradient } from "@knotwork/linalg";
import { leastSquaresSystem } from "@knotwork/space-time";
import { incompleteCholesky } from "@knotwork/sparse";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import published from "./012-montardini-2019.json" with { type: "json" };
import { bytesOf, cubeProblem, revolvedProblem, timedRun } from "./heat/problems.js";

type Row = { method: "P" | "P^G" | "IC(0)"; n_sub: number; p: number };
type DomainName = "cube" | "revolved";

const run = once((domain: DomainName, method: Row["method"], n: number, p: number) => {
  const system = leastSquaresSystem((domain === "cube" ? cubeProblem : revolvedProblem)(n, p));
  try {
    const matrix = method === "IC(0)" ? system.toCsr() : undefined;
    return timedRun(
      () => (matrix ? incompleteCholesky(matrix) : system.preconditioner({ geometry: method === "P^G" })),
      (preconditioner) => conjugateGradient(system.operator, system.rhs, { preconditioner }),
    );
  } finally {
    system.dispose();
  }
});

function iterationRule(domain: DomainName, { method, n_sub }: Row): Rule {
  if (method === "IC(0)") return notComparable("no tolerance is established for the baseline");
  if (domain === "cube") return stepsWithin(1);
  if (method === "P") return { relative: 0.05, lowerIsBetter: true };
  return n_sub <= 16 ? stepsWithin(2) : { relative: 0.1, lowerIsBetter: true };
}

const tableOn = (domain: DomainName): Table<Row> => ({
  quantities: {
    iterations: { rule: (row) => iterationRule(domain, row) },
    time_s: otherMachine,
  },
  quick: ({ method, n_sub, p }) => method !== "IC(0)" && n_sub === 8 && p <= 3,
  skip: ({ method, n_sub, p }) =>
    method === "IC(0)" && n_sub ** 4 * (2 * p + 1) ** 8 > 5e11
      ? "the incomplete factorization takes an hour or more"
      : undefined,
  bytes: ({ n_sub, p }) => bytesOf(n_sub, p, 15, 3),
  compute: ({ method, n_sub, p }) => ({ ...run(domain, method, n_sub, p) }),
});

export const paper: Paper = {
  published,
  aliases: ["negri"],
  tables: {
    t1: tableOn("cube"),
    t2: tableOn("revolved"),
    t3: { ...tableOn("revolved"), quantities: { percent_in_preconditioner: otherMachine } },
  },
};
