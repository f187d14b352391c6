// What the tables of chapters 3 and 4 share. A column is named `primals_scaling_quantity`.
import { type IetiProblem, type PrimalKind, solveIeti } from "@knotwork/ieti";
import { once, type PublishedTable, type Results, type Row, type Table } from "../../tables/paper.js";
import type { Rule } from "../../tables/verdict.js";

export type Figures = { readonly kappa: number; readonly iterations: number; readonly n_primal: number };
export type Scaling = "coeff" | "stiff";

const kindsByLetter: Record<string, PrimalKind> = { V: "vertices", E: "edges", F: "faces" };

/** @param primals - Some of the letters V, E and F. */
export function figuresOf(problem: IetiProblem, primals: string, scaling: Scaling, tolerance: number): Figures {
  const { status, reason, condition, iterations, primalCount } = solveIeti(problem, {
    primals: [...primals].map((letter) => kindsByLetter[letter]),
    scaling: scaling === "coeff" ? "coefficient" : "stiffness",
    tolerance,
  });
  if (status !== "converged") throw new Error(reason);
  return { kappa: condition ?? 1, iterations, n_primal: primalCount };
}

export interface Column {
  readonly name: string;
  /** The primals, or the way in which the degree is raised. */
  readonly block: string;
  readonly scaling: Scaling;
  readonly quantity: keyof Figures;
}

export interface Recipe<R> extends Pick<Table<R>, "note" | "skip" | "bytes"> {
  solve(row: R, block: string, scaling: Scaling): Figures;
  rule(column: Column, row: R): Rule;
  /** Of the quick row, the block whose cells with coefficient scaling are quick. */
  quick?(row: R): string | false;
}

export function tableOf<R extends Row>(
  { columns }: PublishedTable,
  { solve, rule, quick, ...rest }: Recipe<R>,
): Table<R> {
  const results = columns.flatMap((name) => {
    const [, block, scaling = "coeff", quantity] =
      /^([^_]+)_(?:(coeff|stiff)_)?(kappa|iterations|n_primal)$/.exec(name) ?? [];
    return block ? [{ name, block, scaling, quantity } as Column] : [];
  });
  const solveOnce = once(solve);
  return {
    quantities: Object.fromEntries(results.map((column) => [column.name, { rule: (row: R) => rule(column, row) }])),
    quick: (row, name) => name.startsWith(`${quick?.(row)}_coeff_`),
    compute: (row): Results =>
      Object.fromEntries(
        results.map(({ name, block, scaling, quantity }) => [name, () => solveOnce(row, block, scaling)[quantity]]),
      ),
    skip: (row, name) => (row[name] === null ? "the thesis gives no figure" : undefined),
    ...rest,
  };
}

/** The printed κ is cut off after one decimal. */
export function within({ quantity }: Column, relative = 0.05, steps = 2): Rule {
  if (quantity === "n_primal") return {};
  return { ...(quantity === "kappa" ? { relative, absolute: 0.1 } : { absolute: steps }), lowerIsBetter: true };
}

/** About the bytes of the factors and Schur complements for so many unknowns. */
export const bytesFor = (dofs: number, dimension: number, degree: number): number =>
  dofs * (dimension === 2 ? 1000 : 8000) * degree;
