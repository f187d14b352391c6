import { quote } from "../errors.js";
import type { Source } from "../text/source.js";
import { type Row, rowsOf, separators } from "./records.js";

export type MeasuredColumn = "x" | "y" | "z" | "t" | "value" | "weight";
export type ColumnNames = Readonly<Partial<Record<MeasuredColumn, string>>>;

export interface Header extends Row {
  readonly separator: string;
  /** The place of each column that is there. */
  readonly places: Readonly<Partial<Record<MeasuredColumn, number>>>;
}

const mostTitleRows = 1000;
const coordinates = ["x", "y", "z"] as const;
const synonyms: Partial<Record<MeasuredColumn, string[]>> = {
  t: ["time", "times", "t"],
  value: ["value", "values"],
  weight: ["weight", "weights"],
};

const folded = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .trim();
/** Without a unit, as in `x [m]`, `Time (s)` or `x / m`. */
const bare = (name: string): string => folded(name).replace(/ ?(\[.*|\(.*|\/.*| in .*|[:*])$/, "");

const isNumber = (cell: string): boolean => /^['+\-\u2212]?[.,]?\d[\d.,\s]*(e[+-]?\d+)?$/i.test(cell);

/** The places of the cells that name a column, by the strictest reading that finds any. */
function placesOf(cells: readonly string[], column: MeasuredColumn, names: ColumnNames): number[] {
  const given = names[column];
  const isTaken = (cell: string): boolean => Object.values(names).includes(cell);
  const readings: ((cell: string) => boolean)[] = given
    ? [(cell) => cell === given, (cell) => folded(cell) === folded(given), (cell) => bare(cell) === folded(given)]
    : (synonyms[column] ?? [column]).map((name) => (cell) => bare(cell) === name && !isTaken(cell));
  const found = readings.map((matches) => [...cells.keys()].filter((place) => matches(cells[place])));
  return found.find((places) => places.length > 0) ?? [];
}

/** Whether a column holds a number anywhere below the header, as one of remarks does not. */
function holdsNumbers({ text }: Source, { separator, offset }: Candidate, place: number): boolean {
  for (const row of rowsOf(text, separator)) if (row.offset > offset && isNumber(row.cells[place] ?? "")) return true;
  return false;
}

function assignColumns(source: Source, header: Candidate, needed: readonly MeasuredColumn[], names: ColumnNames) {
  const { cells, offset } = header;
  const list = (places: readonly number[]): string => places.map((place) => quote(cells[place])).join(", ");
  const one = (column: MeasuredColumn, places = placesOf(cells, column, names)): number => {
    if (places.length === 1) return places[0];
    throw source.error(offset, {
      expected: `one column for ${names[column] ? quote(names[column]) : column}`,
      found: places.length === 0 ? `none among ${list([...cells.keys()])}` : `${places.length}: ${list(places)}`,
      advice: `rename a column, or name the one to take under columns.${column}`,
    });
  };
  const isThere = (column: MeasuredColumn): boolean => placesOf(cells, column, names).length > 0;
  const places: Partial<Record<MeasuredColumn, number>> = {};
  for (const column of needed) places[column] = one(column);
  if (names.weight || isThere("weight")) places.weight = one("weight");
  const unused = (): number[] =>
    [...cells.keys()].filter((place) => cells[place] && !Object.values(places).includes(place));
  // Without a column of that name, the values are in the one that is left.
  const others = unused().filter((place) => !/^(x|y|z|time)$/.test(bare(cells[place])));
  const numeric = (): number[] => others.filter((place) => holdsNumbers(source, header, place));
  const left = (): number[] => {
    if (others.length === 0) return unused().filter((place) => bare(cells[place]) !== "time");
    return others.length > 1 && numeric().length > 0 ? numeric() : others;
  };
  places.value = names.value || isThere("value") ? one("value") : one("value", left());
  for (const column of [...coordinates, "t"] as const)
    places[column] ??= placesOf(cells, column, names).find((place) => unused().includes(place));
  return places;
}

/** Whether a row holds numbers, and so is neither a title nor a header. */
const isData = ({ cells }: Row): boolean => cells.filter(isNumber).length > 1;

interface Candidate extends Row {
  readonly separator: string;
  /** How many of the needed columns it names. */
  readonly score: number;
}

/** The row that names the most columns under one separator. A title can name them too, so of equals the last above the numbers. */
function bestRow(text: string, separator: string, needed: readonly MeasuredColumn[], names: ColumnNames): Candidate {
  let best: Candidate = { cells: [], offset: 0, separator, score: 0 };
  let count = 0;
  for (const row of rowsOf(text, separator)) {
    if (count++ === mostTitleRows || (best.score === needed.length && isData(row))) break;
    // NumPy and gnuplot write the header as a comment.
    const first = row.cells[0].replace(/^[#%]+\s*/, "");
    const cells = first === "" && separator === " " ? row.cells.slice(1) : [first, ...row.cells.slice(1)];
    const score = cells.length > 1 ? needed.filter((column) => placesOf(cells, column, names).length > 0).length : 0;
    if (score > 0 && score >= best.score) best = { cells, offset: row.offset, separator, score };
  }
  return best;
}

/** Finds the header, and with it the separator. */
export function findHeader(source: Source, needed: readonly MeasuredColumn[], names: ColumnNames): Header {
  const best = separators
    .map((separator) => bestRow(source.text, separator, needed, names))
    .reduce((a, b) =>
      b.score > a.score || (b.score === a.score && b.offset > a.offset && b.separator !== " ") ? b : a,
    );
  if (best.score > 0) return { ...best, places: assignColumns(source, best, needed, names) };
  const [first] = source.text.trim().split("\n", 1);
  throw source.error(0, {
    expected: `a header with the columns ${[...needed, "value" as const].map((column) => names[column] ?? column).join(", ")}`,
    found: first ? quote(first) : "an empty file",
    advice: "add such a row, or give the file's own names under columns",
  });
}
