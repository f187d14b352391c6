// Chapter 5: IETI-DP on up to 1024 ranks. No count depends on the number of ranks, so all are taken on this machine.
import { createSpace } from "@knotwork/assembly";
import { box } from "@knotwork/geometry";
import { solveIeti } from "@knotwork/ieti";
import { ietiCensus } from "@knotwork/ieti/internal";
import { availableMemory } from "@knotwork/kernels";
import {
  type Coupling,
  censusOf,
  couplingOf,
  kindsOf,
  problemOf,
  refinementsFor,
  type Setting,
} from "../scaling/annulus.js";
import { predict } from "../scaling/model.js";
import { once, type Paper, type Results, type Table } from "../tables/paper.js";
import { notComparable, otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import { bytesFor } from "./008/dual-primal.js";
import published from "./008-hofer-2018-parallel.json" with { type: "json" };
import { cutInto } from "./inexact-ieti/domains.js";

const couplings: readonly Coupling[] = ["cG", "dG"];
const steps = stepsWithin(3);
const exactly: Rule = {};

const keyed = <Key extends string | number, T>(
  keys: readonly Key[],
  entry: (key: Key) => [string, T],
): Record<string, T> => Object.fromEntries(keys.map(entry));

const solve = once((setting: Setting, jumps: boolean) => {
  const start = performance.now();
  const options = { primals: kindsOf(setting), scaling: "coefficient" as const };
  const { status, reason, iterations, solveSeconds } = solveIeti(problemOf(setting, jumps), options);
  if (status !== "converged") throw new Error(reason);
  return { iterations, solve: solveSeconds, total: (performance.now() - start) / 1000 };
});

function tooLarge({ dimension, degree, refinements, smoothness = degree - 1 }: Setting): string | undefined {
  const dofs = 1024 * (2 ** refinements * (degree - smoothness) + smoothness + 1) ** dimension;
  const bytes = bytesFor(dofs, dimension, degree);
  return bytes > availableMemory() ? `the factors need about ${Math.round(bytes / 1e9)} GB` : undefined;
}

type ScalingRow = { p: number; procs: number } & Record<string, number | null>;

function weakScaling(dimension: number): Table<ScalingRow> {
  const settingOf = ({ p, procs }: ScalingRow, coupling: Coupling): Setting => ({
    dimension,
    coupling,
    degree: p,
    refinements: refinementsFor(dimension, procs),
  });
  const isTimed = ({ procs }: ScalingRow): boolean => procs <= 2;
  const modelled = notComparable(
    "a model, not a measurement: the published iterations at the pace of `knotwork-bench scaling`",
  );
  const resultsOf = (row: ScalingRow, coupling: Coupling): [string, () => number][] => {
    const setting = settingOf(row, coupling);
    const [run, census] = [() => solve(setting, true), once(() => censusOf(setting))];
    const model = () => (row[`${coupling}_iterations`] as number) * predict(census(), row.procs).seconds.total;
    return Object.entries({
      dofs: () => census().tornUnknowns,
      iterations: () => run().iterations,
      assemble_s: () => run().total - run().solve,
      solve_s: isTimed(row) ? () => run().solve : model,
      total_s: () => run().total,
    }).map(([name, result]) => [`${coupling}_${name}`, result]);
  };
  const rules = {
    dofs: exactly,
    iterations: steps,
    assemble_s: otherMachine,
    solve_s: { rule: (row: ScalingRow) => (isTimed(row) ? otherMachine : modelled) },
    total_s: otherMachine,
  };
  return {
    note: "dG has the stated penalty. In 3D its count grows with that, and the thesis does not define the mesh size in it.",
    quantities: Object.fromEntries(
      couplings.flatMap((coupling) => Object.entries(rules).map(([name, rule]) => [`${coupling}_${name}`, rule])),
    ),
    quick: (row, quantity) => row.p <= 3 && isTimed(row) && quantity === "cG_dofs",
    skip(row, quantity) {
      if (row[quantity] === null) return "the thesis ran out of memory";
      if (quantity.endsWith("iterations")) return tooLarge(settingOf(row, "cG"));
      return /assemble|total/.test(quantity) && !isTimed(row) ? `it needs ${row.procs} cores` : undefined;
    },
    compute: (row) => Object.fromEntries(couplings.flatMap((coupling) => resultsOf(row, coupling))),
  };
}

function strongScaling(dimension: number, refinements: number): Table<{ coupling: Coupling }> {
  const degrees = [2, 3, 4];
  return {
    quantities: keyed(degrees, (degree) => [`iterations_p${degree}`, steps]),
    // Where they fit they take minutes.
    quick: ({ coupling }) => tooLarge({ dimension, coupling, degree: 2, refinements }) !== undefined,
    skip: ({ coupling }, quantity) => tooLarge({ dimension, coupling, degree: Number(quantity.at(-1)), refinements }),
    compute: ({ coupling }) =>
      keyed(degrees, (degree) => [
        `iterations_p${degree}`,
        () => solve({ dimension, coupling, degree, refinements }, true).iterations,
      ]),
  };
}

/** The patches in each direction, from a label such as "16 = 2 x 2 x 4". */
const countsOf = (label: string): number[] => label.split(/[=x]/).slice(1).map(Number);

function censusOfBox(counts: readonly number[], coupling: Coupling, elements: readonly number[], primals: string) {
  const domain = cutInto(box(counts), counts);
  const subdivisions = elements.map((total, k) => total / counts[k]);
  const space = createSpace(domain, { degree: 3, subdivisions, coupling: couplingOf(coupling) });
  return ietiCensus(space, undefined, kindsOf({ dimension: counts.length, primals }));
}

const primalSets = ["V", "VEF", "VE", "E"];
const primalColumns = couplings.flatMap((coupling) => primalSets.map((primals) => `${coupling}_${primals}`));

const primalsOfBoxes: Table<{ patches_printed: string }> = {
  quantities: keyed(primalColumns, (name) => [name, exactly]),
  quick: ({ patches_printed }) => Number.parseInt(patches_printed, 10) <= 16,
  compute: ({ patches_printed }) =>
    keyed(primalColumns, (name) => {
      const [counts, [coupling, primals]] = [countsOf(patches_printed), name.split("_")];
      return [name, () => censusOfBox(counts, coupling as Coupling, counts, primals).primalCount];
    }),
};

type QuantityRow = { coupling: Coupling; quantity: string };

/** A table whose rows are a count or the iterations, with the coefficient 1, and whose columns change the setting. */
function byQuantity(
  columns: readonly string[],
  settingOf: (coupling: Coupling, column: string) => Setting,
  count: (setting: Setting) => number,
  quick: Table<QuantityRow>["quick"],
): Table<QuantityRow> {
  return {
    quantities: keyed(columns, (name) => [
      name,
      { rule: ({ quantity }: QuantityRow) => (quantity === "iterations" ? steps : exactly) },
    ]),
    quick,
    skip: ({ coupling, quantity }, name) =>
      quantity === "iterations" ? tooLarge(settingOf(coupling, name)) : undefined,
    compute: ({ coupling, quantity }): Results =>
      keyed(columns, (name) => {
        const setting = settingOf(coupling, name);
        return [name, () => (quantity === "iterations" ? solve(setting, false).iterations : count(setting))];
      }),
  };
}

const choiceOfPrimals = byQuantity(
  primalSets,
  (coupling, primals) => ({ dimension: 3, coupling, degree: 3, refinements: 4, primals }),
  // The number of primals is the same on every mesh.
  (setting) => censusOf({ ...setting, refinements: 0 }).primalCount,
  ({ coupling, quantity }, name) => coupling === "cG" && quantity === "n_primal" && name.length === 1,
);

const smoothnessInside = byQuantity(
  ["C3", "C2", "C1", "C0"],
  (coupling, name) => ({ dimension: 2, coupling, degree: 4, refinements: 6, smoothness: Number(name[1]) }),
  (setting) => censusOf(setting).tornUnknowns,
  ({ quantity }, name) => quantity === "dofs" && name === "C3",
);

const splitColumns = couplings.flatMap((coupling) => [`${coupling}_2d`, `${coupling}_3d`]);

const splitting: Table<{ patches_2d_printed: string; patches_3d_printed: string | null }> = {
  note: "The last row has 32 x 32 patches; its label is a misprint.",
  quantities: keyed(splitColumns, (name) => [name, exactly]),
  quick: ({ patches_2d_printed }, name) => patches_2d_printed.startsWith("4 ") && name.endsWith("2d"),
  skip: ({ patches_3d_printed }, name) =>
    name.endsWith("3d") && !patches_3d_printed ? "the thesis gives no figure" : undefined,
  compute: ({ patches_2d_printed, patches_3d_printed }) =>
    keyed(splitColumns, (name) => {
      const across = Math.sqrt(Number.parseInt(patches_2d_printed, 10));
      const [counts, elements] = name.endsWith("2d")
        ? [
            [across, across],
            [1024, 1024],
          ]
        : [countsOf(patches_3d_printed ?? ""), [128, 128, 256]];
      return [name, () => censusOfBox(counts, name.slice(0, 2) as Coupling, elements, "V").tornUnknowns];
    }),
};

export const paper: Paper = {
  published,
  tables: {
    "t5.1": weakScaling(2),
    "t5.2": weakScaling(3),
    "t5.3": strongScaling(2, 7),
    "t5.4": strongScaling(3, 4),
    "t5.5": primalsOfBoxes,
    "t5.6": choiceOfPrimals,
    "t5.7": smoothnessInside,
    "t5.8": splitting,
  },
};
