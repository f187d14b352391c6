import { readdirSync } from "node:fs";
import { papersFolder } from "../files.js";
import type { Paper, PublishedTable, Table } from "./paper.js";

/** A file `NNN-author-year`. A long paper may have several, each with some of its tables. */
export interface PaperFile {
  readonly number: string;
  readonly name: string;
  load(): Promise<Paper>;
}

export interface ChosenTable {
  /** Such as `016-t2`. */
  readonly id: string;
  /** The paper's number, authors and title. */
  readonly credit: string;
  readonly published: PublishedTable;
  readonly table: Table;
}

/** The papers in the folder, none of them loaded yet. */
export function listPapers(folder: URL = papersFolder()): PaperFile[] {
  return readdirSync(folder)
    .sort()
    .flatMap((file) => {
      const [, number, name] = /^(\d{3})-([^.]+)\.[jt]s$/.exec(file) ?? [];
      const load = async (): Promise<Paper> => (await import(new URL(file, folder).href)).paper;
      return number ? [{ number, name, load }] : [];
    });
}

async function tablesOf({ number, load }: PaperFile): Promise<ChosenTable[]> {
  const { published, tables } = await load();
  const credit = `${number}: ${published.authors}, "${published.title}"`;
  return Object.entries(tables).map(([name, table]) => {
    const id = `${number}-${name}`;
    if (!published.tables[name]) throw new Error(`The data file has no table ${id}.`);
    const unknown = Object.keys(table.quantities).find((key) => !published.tables[name].columns.includes(key));
    if (unknown) throw new Error(`Table ${id} has no column "${unknown}".`);
    return { id, credit, published: published.tables[name], table };
  });
}

async function findPaper(files: readonly PaperFile[], key: string): Promise<PaperFile[]> {
  const startsWithKey = (text: string): boolean => `${text}-`.startsWith(`${key}-`);
  const found = files.filter(({ number, name }) => startsWithKey(name) || startsWithKey(`${number}-${name}`));
  if (found.length > 0 || /^\d/.test(key)) return found;
  const papers = await Promise.all(files.map(({ load }) => load()));
  return files.filter((_, i) => papers[i].aliases?.includes(key));
}

async function findTables(files: readonly PaperFile[], id: string): Promise<ChosenTable[]> {
  const [, key, name] = /^(.*?)(?:-(t[a-z]?\d[\d.]*))?$/s.exec(id.toLowerCase()) as string[];
  const found = await findPaper(files, key);
  if (found.length === 0) {
    const known = files.map(({ number, name }) => `${number}-${name}`).join(", ");
    throw new RangeError(`Unknown paper "${id}". Use the number or the name of one of: ${known}.`);
  }
  const tables = (await Promise.all(found.map(tablesOf))).flat();
  const named = name ? tables.filter((table) => table.id.slice(4).toLowerCase() === name) : tables;
  if (named.length > 0) return named;
  throw new RangeError(`Unknown table "${id}". Use one of: ${tables.map((table) => table.id).join(", ")}.`);
}

/** The tables that the IDs name, each once and in the papers' order; without IDs, all. */
export async function chooseTables(files: readonly PaperFile[], ids: readonly string[]): Promise<ChosenTable[]> {
  const lists = await Promise.all(ids.length > 0 ? ids.map((id) => findTables(files, id)) : files.map(tablesOf));
  const unique = new Map(lists.flat().map((table) => [table.id, table]));
  return [...unique.values()].sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
}
