import type { Rule } from "./verdict.js";

export type Value = number | string | null;

/** The data file beside a paper. A null stands where the paper prints no value. */
export interface Published {
  readonly authors: string;
  readonly title: string;
  readonly tables: Readonly<Record<string, PublishedTable>>;
}

export interface PublishedTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

/** A published row by column name. A paper narrows it: `Table<{ level: number; p: number }>`. */
export type Row = Readonly<Record<string, Value>>;

/** Our values by quantity. A function is called only if its cell is wanted, and fails alone. */
export type Results = Readonly<Record<string, number | (() => number | Promise<number>)>>;

/** How to recompute one table. A cell is one quantity of one row. */
export interface Table<R = Row> {
  /** The columns with results, and how each is judged. All other columns are the row's parameters. */
  readonly quantities: Readonly<Record<string, Rule | { rule(row: R): Rule }>>;
  /** Called once for a row. Left out if `skip` covers the whole table. */
  compute?(row: R): Results | Promise<Results>;
  /** Whether the cell is taken without `--full`. By default all are. */
  quick?(row: R, quantity: string): boolean;
  /** Why the cell cannot be computed, if it cannot. */
  skip?(row: R, quantity: string): string | undefined;
  /** The memory that a row needs; it is skipped where less is free. So is a row that throws a `MemoryError`. */
  bytes?(row: R): number;
  /** A sentence for the reader, such as which geometry stands in. */
  readonly note?: string;
}

/** What a file `papers/NNN-author-year.ts` exports as `paper`. */
export interface Paper {
  readonly published: Published;
  /** By the table's name in the data file: `t2` is `NNN-t2` to the user. */
  // biome-ignore lint/suspicious/noExplicitAny: each table has a row type of its own
  readonly tables: Readonly<Record<string, Table<any>>>;
  /** Further names for the paper, beside its number, `author` and `author-year`. */
  readonly aliases?: readonly string[];
}

/**
 * Computes once for each list of arguments, so that cells of several tables can share a run.
 * Arguments are compared as JSON. Results are kept for good: return figures, not operators.
 */
export function once<Args extends unknown[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
  const known = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key) as Result;
  };
}
