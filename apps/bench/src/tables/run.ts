import { MemoryError, requireMemory } from "@knotwork/kernels";
import { Unavailable } from "../files.js";
import type { ChosenTable } from "./catalogue.js";
import { once, type Results, type Row, type Value } from "./paper.js";
import { describeTolerance, judge, type Rule, type Verdict } from "./verdict.js";

export interface Cell {
  readonly table: string;
  readonly parameters: Row;
  readonly quantity: string;
  readonly published: Value;
  readonly ours: number | null;
  readonly verdict: Verdict;
  readonly tolerance?: string;
  readonly reason?: string;
}

export interface TableResult extends ChosenTable {
  readonly cells: readonly Cell[];
  /** The number of cells that were not asked for. */
  readonly leftOut: number;
}

export interface RunOptions {
  readonly full?: boolean;
  /** False leaves out the cells that depend on the machine's speed. */
  readonly timing?: boolean;
  readonly onStart?: (table: string, parameters: Row) => void;
}

type Outcome = Pick<Cell, "ours" | "verdict" | "tolerance" | "reason">;

async function outcomeOf(
  results: () => Promise<Results>,
  quantity: string,
  published: Value,
  rule: Rule,
): Promise<Outcome> {
  try {
    const result = (await results())[quantity];
    const ours = typeof result === "function" ? await result() : result;
    if (!Number.isFinite(ours)) throw new Error(`the computation gave ${ours}`);
    if ("notComparable" in rule) return { ours, verdict: "not-comparable", reason: rule.notComparable };
    if (typeof published !== "number") return { ours, verdict: "not-comparable", reason: "the paper gives no figure" };
    return { ours, verdict: judge(ours, published, rule), tolerance: describeTolerance(rule) };
  } catch (error) {
    const isSkip = error instanceof Unavailable || error instanceof MemoryError;
    return { ours: null, verdict: isSkip ? "skipped" : "worse", reason: isSkip ? error.message : String(error) };
  }
}

export async function runTable(chosen: ChosenTable, options: RunOptions = {}): Promise<TableResult> {
  const { full = false, timing = true, onStart } = options;
  const { id, published, table } = chosen;
  const quantities = published.columns.filter((column) => Object.hasOwn(table.quantities, column));
  const cells: Cell[] = [];
  for (const values of published.rows) {
    const entries = published.columns.map((column, i) => [column, values[i]] as const);
    const row: Row = Object.fromEntries(entries);
    const parameters: Row = Object.fromEntries(entries.filter(([column]) => !quantities.includes(column)));
    const results = once(async (): Promise<Results> => {
      onStart?.(id, parameters);
      requireMemory(table.bytes?.(row) ?? 0, "This row");
      return table.compute?.(row) ?? {};
    });
    for (const quantity of quantities) {
      const declared = table.quantities[quantity];
      const rule = "rule" in declared ? declared.rule(row) : declared;
      if ((rule.timing && !timing) || (!full && table.quick && !table.quick(row, quantity))) continue;
      const reason = table.skip?.(row, quantity);
      const outcome: Outcome = reason
        ? { ours: null, verdict: "skipped", reason }
        : await outcomeOf(results, quantity, row[quantity], rule);
      cells.push({ table: id, parameters, quantity, published: row[quantity], ...outcome });
    }
  }
  return { ...chosen, cells, leftOut: published.rows.length * quantities.length - cells.length };
}
