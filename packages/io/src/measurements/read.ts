import { FormatError, plural, quote } from "../errors.js";
import { openSource } from "../text/open.js";
import type { Source } from "../text/source.js";
import { type NumberCell, readNumbers } from "./decimal-mark.js";
import { type ColumnNames, findHeader, type Header, type MeasuredColumn } from "./header.js";
import { type Row, rowsOf } from "./records.js";

export interface MeasurementOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** The coordinates of a point, 1 to 3. */
  readonly dimension: number;
  /** Whether each measurement has a time. */
  readonly timed?: boolean;
  /** Needed only where the numbers do not show it. */
  readonly decimal?: "point" | "comma";
  /** The file's own names of columns. */
  readonly columns?: ColumnNames;
}

export interface MeasurementFile {
  /** The coordinates of one point after those of another. */
  readonly points: Float64Array;
  readonly times?: Float64Array;
  readonly values: Float64Array;
  readonly weights?: Float64Array;
  /** The line of each measurement, from 1. */
  readonly lines: Int32Array;
  readonly warnings: readonly string[];
}

const missing = /^(|-|—|–|na|n\/a|#n\/a|#nv|nan|null|none)$/i;

function refuseWorkbook(data: Uint8Array | string, name: string): void {
  const start = typeof data === "string" ? "" : String.fromCharCode(...data.subarray(0, 4));
  if (start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0")
    throw new FormatError(name, undefined, {
      expected: "text",
      found: "a workbook or an archive",
      advice: "save the sheet as CSV",
    });
}

/** The rows with a value. Comments, repeats of the header and a row of units below it are passed over. */
function measuredRows(source: Source, header: Header): Row[] {
  const { separator, cells: names, places } = header;
  const rows: Row[] = [];
  const gaps: Row[] = [];
  let isFirst = true;
  for (const row of rowsOf(source.text, separator)) {
    const { cells, offset } = row;
    if (offset <= header.offset || /^#(?![A-Z])/.test(cells[0]) || cells.join() === names.join()) continue;
    const holdsUnits = isFirst && !Object.values(places).some((place) => /^\W*\d/.test(cells[place] ?? ""));
    isFirst = false;
    if (holdsUnits) continue;
    if (cells.length > names.length) {
      throw source.error(offset, {
        expected: `${plural(names.length, "cell")}, as in the header`,
        found: String(cells.length),
        advice: separator === "," ? "with decimal commas, separate the cells by semicolons or quote them" : undefined,
      });
    }
    // Between blanks an empty cell cannot be seen, so the others would slip into the wrong columns.
    if (separator === " " && cells.length < names.length)
      throw source.error(offset, {
        expected: `${plural(names.length, "cell")}, as in the header`,
        found: String(cells.length),
      });
    (missing.test(cells[places.value as number] ?? "") ? gaps : rows).push(row);
  }
  if (gaps.length > 0)
    source.warn(gaps[0].offset, `${plural(gaps.length, "row")} without a value left out, of which this is the first`);
  if (rows.length > 0) return rows;
  throw source.error(header.offset, { expected: "measurements below the header", found: "none" });
}

/**
 * Reads a table of points, perhaps times, and values, as spreadsheets save it: with commas, semicolons, tabs or blanks,
 * either decimal mark, any usual encoding, and titles above the header. What has two readings is refused.
 */
export function readMeasurements(data: Uint8Array | string, options: MeasurementOptions): MeasurementFile {
  const { name = "measurements", dimension, timed = false, decimal, columns = {} } = options;
  if (![1, 2, 3].includes(dimension)) throw new RangeError(`A point has 1 to 3 coordinates, not ${dimension}.`);
  refuseWorkbook(data, name);
  const source = openSource(data, name);
  const coordinates = (["x", "y", "z"] as const).slice(0, dimension);
  const needed: MeasuredColumn[] = timed ? [...coordinates, "t"] : coordinates;
  const header = findHeader(source, needed, columns);
  const rows = measuredRows(source, header);
  const present = Object.entries(header.places).filter(([, place]) => place !== undefined);
  const cells = rows.flatMap(({ cells: texts, offset }) =>
    present.map(([, place]): NumberCell => ({ text: texts[place] ?? "", column: header.cells[place], offset })),
  );
  const numbers = readNumbers(source, cells, header.separator, decimal && (decimal === "point" ? "." : ","));
  const table = new Map(
    present.map(([column], k) => [column, Float64Array.from(rows, (_, i) => numbers[i * present.length + k])]),
  );
  for (const column of ["y", "z", "t"] as const) {
    const varying = needed.includes(column)
      ? -1
      : (table.get(column)?.findIndex((entry, _, all) => entry !== all[0]) ?? -1);
    if (varying < 0) continue;
    throw source.error(rows[varying].offset, {
      expected: `the same number throughout the column ${quote(header.cells[header.places[column] as number])}`,
      found: "another",
      advice:
        column === "t" ? "the problem does not depend on time" : `the geometry has ${plural(dimension, "dimension")}`,
    });
  }
  const axes = coordinates.map((column) => table.get(column) as Float64Array);
  return {
    points: new Float64Array(rows.length * dimension).map((_, k) => axes[k % dimension][Math.floor(k / dimension)]),
    times: timed ? table.get("t") : undefined,
    values: table.get("value") as Float64Array,
    weights: table.get("weight"),
    lines: Int32Array.from(rows, ({ offset }) => source.lineAt(offset)),
    warnings: source.warnings,
  };
}
