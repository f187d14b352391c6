// From formulas as they are written to the labelled coefficients that forms take.
import type { Expression } from "@knotwork/expressions";
import { isConstant } from "@knotwork/expressions";
import type { Place } from "../place.js";
import { type Datum, type Formula, inDimension, type VectorDatum } from "../schema/formula.js";
import type { Located } from "../schema/values.js";

export interface Labelled {
  readonly formula: Expression;
  readonly label: string;
}

export const coefficientOf = ({ value, place }: Formula, dimension: number): Labelled => ({
  formula: inDimension(value, dimension),
  label: place.label,
});

/** @param derive - The datum of the known solution; undefined if the problem has none. */
export function datumOf({ value, place }: Datum, dimension: number, derive: () => Expression | undefined): Labelled {
  if (value !== "exact") return coefficientOf({ value, place }, dimension);
  const formula = derive();
  if (formula) return { formula, label: `${place.label}, as derived from exact,` };
  throw place.error('"exact" derives this from the known solution, but the problem has no key exact');
}

const wrongLength = (place: Place, dimension: number, found: number): RangeError =>
  place.error(`expected a list of ${dimension} formulas, one for each coordinate, found ${found}`);

export function vectorOf({ value, place }: Located<Formula | Formula[]>, dimension: number): Labelled[] {
  const entries = Array.isArray(value)
    ? value
    : new Array<Formula>(isConstant(value.value, 0) ? dimension : 1).fill(value);
  if (entries.length === dimension) return entries.map((entry) => coefficientOf(entry, dimension));
  throw wrongLength(place, dimension, entries.length);
}

/** @param derive - The data of the known solution; undefined if the problem has none. */
export function vectorDatumOf(
  { value, place }: VectorDatum,
  dimension: number,
  derive: () => readonly Expression[] | undefined,
): (Labelled | null)[] {
  const servesAll = !Array.isArray(value) && (value.value === "exact" || isConstant(value.value, 0));
  const entries = Array.isArray(value) ? value : new Array<Datum>(servesAll ? dimension : 1).fill(value);
  if (entries.length !== dimension) throw wrongLength(place, dimension, entries.length);
  const derived = entries.some((entry) => entry?.value === "exact") ? derive() : undefined;
  return entries.map((entry, r) => entry && datumOf(entry, dimension, () => derived?.[r]));
}

export function scalarOrMatrixOf(
  { value, place }: Located<Formula | Formula[][]>,
  dimension: number,
): Labelled | Labelled[][] {
  if (!Array.isArray(value)) return coefficientOf(value, dimension);
  if (value.length === dimension && value.every((row) => row.length === dimension)) {
    return value.map((row) => row.map((entry) => coefficientOf(entry, dimension)));
  }
  const found = `${value.length} row(s) of ${[...new Set(value.map((row) => row.length))].join(" or ")}`;
  throw place.error(`expected one formula or a ${dimension} × ${dimension} matrix, found ${found}`);
}
