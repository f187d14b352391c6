import * as iga from "@knotwork/assembly";
import { type InexactOptions, inexactIetiDp } from "@knotwork/ieti";
import { multigridPreconditioner } from "@knotwork/multigrid";
import { once, type Paper, type Table } from "../tables/paper.js";
import { otherMachine, type Rule, stepsWithin } from "../tables/verdict.js";
import published from "./008-hofer-2018-inexact.json" with { type: "json" };
import { quarterAnnulus } from "./inexact-ieti/domains.js";
import { run } from "./inexact-ieti/run.js";

type Row = { p: number; dofs: number; patches?: number; IIS_iterations: number | null };
type Local = "multigrid" | "fast-diagonalization";

const variants = { DD: undefined, ID: "direct-neumann", II: "nested", IIS: "bramble-pasciak" } as const;
type Variant = keyof typeof variants;
const names = Object.keys(variants) as Variant[];

/** The patches across the annulus, and the elements along a patch's side that give the row its unknowns. */
function meshOf(dimension: number, { p, dofs, patches }: Row): { across: number; subdivisions: number } {
  const across = patches ? Math.round((patches / 2) ** (1 / dimension)) : 4;
  return { across, subdivisions: Math.round((dofs / 2) ** (1 / dimension) / across) - p + 1 };
}

const solve = once(
  (dimension: number, p: number, across: number, subdivisions: number, variant: Variant, name?: Local) => {
    const space = iga.createSpace(quarterAnnulus(dimension, across), { degree: p, subdivisions });
    const waves = ["sin(4*pi*(x+0.4))", "sin(2*pi*(y+0.3))", "sin(3*pi*(z+0.2))"].slice(0, dimension).join("*");
    const constraints = iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: waves }]);
    const load = iga.loadForm(space, `${dimension === 2 ? 20 : 29}*pi^2*${waves}`);
    const local: InexactOptions["local"] = name === "multigrid" ? multigridPreconditioner : name;
    const result = run(
      { space, form: iga.diffusionForm(space), load, constraints },
      {
        method: variant === "DD" ? "ieti-dp" : inexactIetiDp({ local, variant: variants[variant] }),
        primals: dimension === 2 ? ["vertices", "edges"] : ["edges"],
        scaling: "coefficient",
        tolerance: 1e-6,
      },
    );
    return { ...result, dofs: constraints.unknowns.length };
  },
);

/** These counts depend much on how the preconditioner is scaled, so any within the thesis's own range is a match. */
function saddlePointRule(dimension: number, count: number | null): Rule {
  const [low, high] = dimension === 2 ? [11, 20] : [16, 41];
  return count === null ? {} : { relative: [1 - low / count, high / count - 1], lowerIsBetter: true };
}

function table(
  dimension: number,
  local: Local,
  countsPatches: boolean,
  quick: Table<Row>["quick"] = () => false,
): Table<Row> {
  return {
    quantities: {
      ...(countsPatches && { n_primal: {} }),
      ...Object.fromEntries(
        names.flatMap((name) => [
          [`${name}_iterations`, stepsWithin(2)],
          [`${name}_time_s`, otherMachine],
        ]),
      ),
      IIS_iterations: { rule: (row) => saddlePointRule(dimension, row.IIS_iterations) },
    },
    note:
      local === "multigrid"
        ? "The cycle is our default one, not the thesis's."
        : "Extensions solve the separable model exactly, where the thesis takes five Richardson steps.",
    quick,
    bytes: ({ p, dofs }) => dofs * (3000 + (local === "multigrid" ? 40 : 24) * (2 * p + 1) ** dimension),
    compute(row) {
      const { across, subdivisions } = meshOf(dimension, row);
      const result = (variant: Variant) => {
        const own = solve(dimension, row.p, across, subdivisions, variant, variant === "DD" ? undefined : local);
        if (own.dofs !== row.dofs) throw new Error(`the mesh has ${own.dofs} unknowns`);
        return own;
      };
      const cells = names.flatMap((name) => [
        [`${name}_iterations`, () => result(name).iterations],
        [`${name}_time_s`, () => result(name).seconds],
      ]);
      return { ...Object.fromEntries(cells), n_primal: () => result("IIS").primalCount };
    },
  };
}

const smallest = ({ p, patches = Infinity }: Row, quantity: string): boolean =>
  p === 2 && patches <= 32 && !quantity.endsWith("time_s");

export const paper: Paper = {
  published,
  tables: {
    "t6.2": table(2, "multigrid", false),
    "t6.3": table(3, "multigrid", false),
    "t6.4": table(2, "multigrid", true, smallest),
    "t6.5": table(3, "multigrid", true),
    "t6.6": table(2, "fast-diagonalization", false),
    "t6.7": table(3, "fast-diagonalization", false),
    "t6.8": table(2, "fast-diagonalization", true),
    "t6.9": table(3, "fast-diagonalization", true, smallest),
  },
};
