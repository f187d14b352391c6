import { quote } from "../errors.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";

export type DecimalMark = "." | ",";

/** A cell that should hold a number. */
export interface NumberCell {
  readonly text: string;
  readonly column: string;
  readonly offset: number;
}

const other = (mark: DecimalMark): DecimalMark => (mark === "." ? "," : ".");

/** Digits in groups of three, for each decimal mark. */
const grouped: Record<DecimalMark, RegExp> = {
  ".": /^[+\-\u2212]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?$/,
  ",": /^[+\-\u2212]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?$/,
};

/** NaN if the text is no number with this mark. A leading apostrophe is how a spreadsheet marks text. */
function valueWith(mark: DecimalMark, cell: string): number {
  const text = cell.startsWith("'") ? cell.slice(1) : cell;
  const digits = grouped[mark].test(text) ? text.replaceAll(other(mark), "").replace(/[\s'’]/g, "") : text;
  // 1/2 is more likely a date than a fraction.
  return digits.includes(other(mark)) || digits.includes("/") ? Number.NaN : parseNumber(digits.replace(",", "."));
}

function adviceOn(text: string, mark: DecimalMark | undefined): string | undefined {
  if (/^\d+[-/.:]\d+([-/.:]\d|$)/.test(text) && Number.isNaN(valueWith(".", text)))
    return "write dates and times of day as the time since the start";
  if (mark && !Number.isNaN(valueWith(other(mark), text))) return `decimal says that the mark is "${mark}"`;
  return /\d/.test(text) ? "save the cells without units, per cent signs or other formatting" : undefined;
}

/**
 * The numbers of a table. A cell such as 1.234 has two readings, so it needs the given mark, or other cells that all
 * show one mark. It is read as thousands only if one of those has both marks, as 1.234,5 does.
 */
export function readNumbers(
  source: Source,
  cells: readonly NumberCell[],
  separator: string,
  given?: DecimalMark,
): Float64Array {
  const witnesses: Partial<Record<DecimalMark, NumberCell>> = {};
  const doubtful: number[] = [];
  let showsGrouping = false;
  const values = Float64Array.from(cells, (cell, place) => {
    const { text, column, offset } = cell;
    const [withPoint, withComma] = ([".", ","] as const).map((mark) =>
      given && mark !== given ? Number.NaN : valueWith(mark, text),
    );
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) {
      const found = text === "" ? "an empty cell" : quote(text);
      throw source.error(offset, {
        expected: `a number in the column ${quote(column)}`,
        found,
        advice: adviceOn(text, given),
      });
    }
    if (Number.isNaN(withPoint) || Number.isNaN(withComma)) {
      witnesses[Number.isNaN(withComma) ? "." : ","] ??= cell;
      showsGrouping ||= /[.,].*[.,]/.test(text);
    } else if (withPoint !== withComma) doubtful.push(place);
    return Number.isNaN(withPoint) ? withComma : withPoint;
  });
  const shown = Object.keys(witnesses) as DecimalMark[];
  const mark = shown.length === 1 ? shown[0] : shown.length === 0 && separator === "," ? "." : undefined;
  for (const place of doubtful) {
    const { text, column, offset } = cells[place];
    if (!mark || !(text.includes(mark) || showsGrouping)) {
      const readings = ([".", ","] as const).map((one) => valueWith(one, text)).join(" or ");
      throw source.error(offset, {
        expected: `a number with one reading in the column ${quote(column)}`,
        found: `${quote(text)}, which may be ${readings}`,
        advice: "say which the decimal mark is, with decimal: point or decimal: comma",
      });
    }
    values[place] = valueWith(mark, text);
  }
  return values;
}
