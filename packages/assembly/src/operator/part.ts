import type { Expression } from "@knotwork/expressions";
import type { Line } from "../grid/line.js";
import type { ParametricDerivative, ParametricTerm } from "../grid/parametric-form.js";
import { type CheckedPass, type PieceSweep, type Port, runPasses } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import type { SweepOutput } from "../sweep/sweep.js";
import type { TensorBlock } from "./tensor-block.js";

export type BilinearTerm = Required<ParametricTerm>;

/** The diagonals of the blocks that have one: the `values` of each port, once `pass` has run. */
export interface Diagonal {
  readonly pass?: CheckedPass;
  readonly ports: readonly Port[];
  values(port: Port): Float64Array;
  /** A sweep that was made for this alone, and is disposed of afterwards. */
  readonly owner?: PieceSweep;
}

/** The share of one piece in an operator. It is planned first; `setup` takes its memory and fills it. */
export interface Part {
  readonly sweep: PieceSweep;
  readonly setup?: CheckedPass;
  /** Reads the inputs and overwrites the outputs. */
  readonly product: CheckedPass;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  diagonal(): Diagonal[];
  /** Absent if the part is matrix-free. */
  readonly blocks?: readonly TensorBlock[];
}

/** Visits the diagonal of each block that has one. The values last only as long as the visit. */
export function forEachDiagonal(parts: readonly Part[], visit: (port: Port, values: Float64Array) => void): void {
  const diagonals = parts.flatMap((part) => part.diagonal());
  try {
    runPasses(diagonals.flatMap(({ pass }) => pass ?? []));
    for (const { ports, values } of diagonals) for (const port of ports) visit(port, values(port));
  } finally {
    for (const { owner } of diagonals) owner?.workspace.dispose();
  }
}

export const windowKey = ({ frame, component }: ParametricDerivative): string => `${frame} ${component}`;

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) remembered(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}

/** One output for each test window, with a new port as its target. */
export function outputsByTest<T extends ParametricTerm>(
  sweep: PieceSweep,
  terms: readonly T[],
  integrand: (term: T) => Expression,
  table: (line: Line, testOrder: number, trialOrder: number) => SweepOutput["terms"][number]["tables"][number],
): (SweepOutput & { port: Port })[] {
  return groupBy(terms, ({ test }) => windowKey(test)).map((group) => {
    const port = sweep.port(group[0].test);
    const tablesOf = ({ test, trial }: T) =>
      port.lines.map((line, k) => table(line, test.orders[k], trial?.orders[k] ?? 0));
    return {
      port,
      target: port.address,
      terms: group.map((term) => ({ value: integrand(term), tables: tablesOf(term) })),
    };
  });
}

/** The outputs that give the diagonal of the operator. */
export function diagonalOutputs(sweep: PieceSweep, terms: readonly BilinearTerm[]): (SweepOutput & { port: Port })[] {
  const own = terms.filter(({ test, trial }) => windowKey(test) === windowKey(trial));
  return outputsByTest(
    sweep,
    own,
    ({ coefficient }) => coefficient,
    (line, s, t) => line.diagonalPairs(s, t),
  );
}
