import type { Field } from "../view.js";

export type Range = readonly [low: number, high: number];

/** The least and the greatest finite value; both are 0 if there is none. */
export function extent(arrays: Iterable<Float64Array>): Range {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of arrays) {
    for (let q = 0; q < values.length; q++) {
      if (!Number.isFinite(values[q])) continue;
      if (values[q] < low) low = values[q];
      if (values[q] > high) high = values[q];
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

export const largest = ([low, high]: Range): number => Math.max(-low, high);

export const frameOf = ({ values }: Field, frame: number): readonly Float64Array[] => values[frame] ?? values[0];

export function magnitude(components: readonly Float64Array[]): Float64Array {
  // Squares of the values themselves could overflow or vanish.
  const unit = largest(extent(components)) || 1;
  const squares = new Float64Array(components[0].length);
  for (const values of components) for (let q = 0; q < squares.length; q++) squares[q] += (values[q] / unit) ** 2;
  return squares.map((square) => unit * Math.sqrt(square));
}

/** One number a point, by which to colour. */
export interface Quantity {
  readonly name: string;
  readonly field: Field;
  at(frame: number): Float64Array;
}

/** Each component of each field, after the magnitude of a vector. */
export function quantitiesOf(fields: readonly Field[]): Quantity[] {
  return fields.flatMap((field) => {
    const { name, components, kind, values } = field;
    const isSingle = values[0].length === 1;
    const parts = values[0].map((_, c) => ({
      name: isSingle ? name : `${name} ${components?.[c] ?? "xyz"[c]}`,
      field,
      at: (frame: number) => frameOf(field, frame)[c],
    }));
    if (isSingle || !kind) return parts;
    return [{ name: `${name} magnitude`, field, at: (frame: number) => magnitude(frameOf(field, frame)) }, ...parts];
  });
}

/** A number to four digits of `span`, which is what a page holds. */
export function showNumber(value: number, span: number = Math.abs(value)): string {
  if (!Number.isFinite(value)) return "not finite";
  if (value === 0 || Math.abs(value) < 5e-5 * span) return "0";
  const decade = (x: number): number => Math.floor(Math.log10(Math.abs(x)));
  const digits = Math.max(1, Math.min(12, 4 + (span > 0 ? decade(value) - decade(span) : 0)));
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}
