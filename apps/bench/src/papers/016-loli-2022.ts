import * as iga from "@knotwork/assembly";
import { conjugateGradient, estimateSpectrum, type LinearOperator } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { once, type Paper, type Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import { type DomainName, spaceOn } from "./016/domains.js";
import published from "./016-loli-2022.json" with { type: "json" };

const preconditioners = {
  kronecker: (space: iga.Space) => iga.massPreconditioner(space, { weighting: "none" }),
  chanEvans: (space: iga.Space) => iga.chanEvansPreconditioner(space),
};

/** Stored up to 1 GB, and matrix-free beyond. */
function massMatrix(space: iga.Space): iga.FormOperator {
  const form = iga.massForm(space);
  return iga.assemble(space, form, { method: iga.assemblyBytes(space, form) < 1e9 ? "gauss" : "gauss-matrix-free" });
}

function release(...operators: LinearOperator[]): void {
  for (const operator of operators) operator.dispose?.();
}

/** λmax(M) λmax(M⁻¹): Lanczos on M alone would need thousands of steps for the lower end. */
function plainCondition(space: iga.Space): number {
  const mass = massMatrix(space);
  const inverse = directSolver(mass.toCsr());
  const condition = estimateSpectrum(mass, { steps: 150 }).largest * estimateSpectrum(inverse, { steps: 40 }).largest;
  release(mass, inverse);
  return condition;
}

const condition = once((domain: DomainName, n: number, p: number, kind: keyof typeof preconditioners) => {
  const space = spaceOn(domain, n, p);
  const [mass, preconditioner] = [massMatrix(space), preconditioners[kind](space)];
  const spectrum = estimateSpectrum(mass, { preconditioner });
  release(mass, preconditioner);
  return spectrum.condition;
});

function project(space: iga.Space): { iterations: number; seconds: number } {
  const target = ["cos(pi*x)", "cos(pi*y)", "cos(pi*z)"].slice(0, space.domain.dimension).join("*");
  const load = iga.assembleLoad(space, iga.loadForm(space, target));
  const [mass, preconditioner] = [massMatrix(space), preconditioners.kronecker(space)];
  const start = performance.now();
  const { status, iterations, reason } = conjugateGradient(mass, load, { preconditioner, tolerance: 1e-8 });
  const seconds = (performance.now() - start) / 1000;
  release(mass, preconditioner);
  if (status !== "converged") throw new Error(reason);
  return { iterations, seconds };
}

type Sweep = Table<{ n_sub: number; p: number; iterations?: number | null }>;

const plainConditions = (domain: DomainName): Sweep => ({
  quantities: { kappa: { relative: 0.001 } },
  quick: ({ n_sub }) => n_sub === 16,
  compute: ({ n_sub, p }) => ({ kappa: plainCondition(spaceOn(domain, n_sub, p)) }),
});

const conditions = (domain: DomainName, kappa: Rule, note?: string): Sweep => ({
  quantities: { kappa },
  note,
  quick: ({ n_sub }) => n_sub <= 32,
  compute: ({ n_sub, p }) => ({ kappa: condition(domain, n_sub, p, "kronecker") }),
});

const projections = (domain: DomainName): Sweep => ({
  quantities: { iterations: stepsWithin(1), seconds: otherMachine },
  quick: ({ n_sub }) => n_sub <= 32,
  compute: ({ n_sub, p }) => project(spaceOn(domain, n_sub, p)),
});

const standIn = (shape: string): Rule => notComparable(`the geometry is unpublished, and ${shape} stands in`);

const solidProjections = (domain: DomainName, shape: string): Sweep => ({
  ...projections(domain),
  quantities: { iterations: standIn(shape), seconds: otherMachine },
  quick: ({ n_sub, p }) => n_sub === 16 && p <= 3,
  skip: ({ iterations }) => (iterations === null ? "the paper ran out of memory here, and has no figure" : undefined),
});

function comparisonRule({ domain }: { domain: DomainName }): Rule {
  if (domain === "blade") return standIn("the twisted box");
  if (domain === "holed plate") return notComparable("the plate's row contradicts table 5, whose map we use");
  return notComparable("no tolerance is established for this comparison");
}

/** Two columns: a function of Chan and Evans's condition number, and one of the paper's own. */
function comparison(columns: Record<string, [keyof typeof preconditioners, (kappa: number) => number]>) {
  const entries = Object.entries(columns);
  return {
    quantities: Object.fromEntries(entries.map(([name]) => [name, { rule: comparisonRule }])),
    quick: ({ domain }) => domain !== "blade",
    compute: ({ domain }) =>
      Object.fromEntries(entries.map(([name, [kind, of]]) => [name, of(condition(domain, 16, 6, kind))])),
  } satisfies Table<{ domain: DomainName }>;
}

/** The factor by which a CG step lowers the bound on the error. */
const reduction = (kappa: number): number => (Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1);
const approximate = "The map is only close to the paper's.";

export const paper: Paper = {
  published,
  aliases: ["mass-preconditioner"],
  tables: {
    t1: plainConditions("kite"),
    t2: conditions("kite", { absolute: 0.002 }),
    t3: projections("kite"),
    t4: solidProjections("blade", "the twisted box"),
    t5: conditions("holed plate", { relative: 0.01 }, approximate),
    t6: projections("holed plate"),
    t7: conditions("disc (e)", { relative: 0.03 }, approximate),
    t8: projections("disc (e)"),
    t9: conditions("disc (f)", { absolute: 0.002 }),
    t10: projections("disc (f)"),
    t11: comparison({ kappa_chan_evans: ["chanEvans", (kappa) => kappa], kappa: ["kronecker", (kappa) => kappa] }),
    t12: comparison({
      q_chan_evans: ["chanEvans", reduction],
      q_squared: ["kronecker", (kappa) => reduction(kappa) ** 2],
    }),
    t13: plainConditions("star"),
    t14: conditions("star", { relative: 0.001 }),
    t15: projections("star"),
    t16: plainConditions("multipatch disc"),
    t17: conditions("multipatch disc", { relative: 0.001 }),
    t18: projections("multipatch disc"),
    t19: solidProjections("fan", "the twisted box in seven slices"),
  },
};
