// Schemas of single values. Validation libraries take longer to load than a small problem takes to solve.
import { evaluate, parseFormula } from "@knotwork/expressions";
import { type Place, show } from "../place.js";
import { suggestion } from "../suggest.js";

export type JsonSchema = Readonly<Record<string, unknown>>;

/** What may be written at one place of a problem, and how it becomes a T. */
export interface Schema<T> {
  /** Completes "expected ...". */
  readonly expected: string;
  /** The same rule for editors. */
  readonly json: JsonSchema;
  /** Whether the value is of the right kind; a union then hands it to this schema alone. */
  fits(value: unknown): boolean;
  /** Takes a value that fits. Call it through `read`. */
  convert(value: never, place: Place): T;
}

export type Infer<S> = S extends Schema<infer T> ? T : never;

export function read<T>(schema: Schema<T>, value: unknown, place: Place): T {
  if (schema.fits(value)) return schema.convert(value as never, place);
  throw place.error(`expected ${schema.expected}, found ${show(value)}`);
}

/** A schema that also checks or converts what another has read. */
export function refine<S, T>(schema: Schema<S>, next: (value: S, place: Place) => T): Schema<T> {
  return { ...schema, convert: (value, place) => next(schema.convert(value, place), place) };
}

/** A value with its place, for the checks that need the geometry. */
export interface Located<T> {
  readonly value: T;
  readonly place: Place;
}

export const located = <T>(schema: Schema<T>): Schema<Located<T>> =>
  refine(schema, (value, place) => ({ value, place }));

const isText = (value: unknown): value is string => typeof value === "string";
export const isNumberOrText = (value: unknown): value is number | string => typeof value === "number" || isText(value);

/** A number, or a formula without variables such as `pi/2`. */
function numeric(expected: string, json: JsonSchema, holds: (value: number) => boolean): Schema<number> {
  const constantOf = (formula: string): number => {
    try {
      return evaluate(parseFormula(formula, []));
    } catch {
      return Number.NaN;
    }
  };
  return {
    expected,
    json: { anyOf: [json, { type: "string" }] },
    fits: isNumberOrText,
    convert(value: number | string, place) {
      const result = isText(value) ? constantOf(value) : value;
      if (Number.isFinite(result) && holds(result)) return result;
      const comma = /^\d+,\d/.test(String(value)) ? "; decimals take a point, and lists take [brackets]" : "";
      throw place.error(`expected ${expected}, found ${show(value)}${comma}`);
    },
  };
}

export const real = (): Schema<number> => numeric("a finite number", { type: "number" }, () => true);

export const positive = (below?: number): Schema<number> =>
  numeric(
    below === undefined ? "a positive number" : `a number above 0 and below ${below}`,
    { type: "number", exclusiveMinimum: 0, exclusiveMaximum: below },
    (value) => value > 0 && value < (below ?? Number.POSITIVE_INFINITY),
  );

export const integer = (minimum: number, maximum: number): Schema<number> =>
  numeric(
    `a whole number from ${minimum} to ${maximum}`,
    { type: "integer", minimum, maximum },
    (value) => Number.isInteger(value) && value >= minimum && value <= maximum,
  );

export const flag = (): Schema<boolean> => ({
  expected: "true or false",
  json: { type: "boolean" },
  fits: (value) => typeof value === "boolean" || (isText(value) && /^(true|false|yes|no|on|off)$/i.test(value)),
  convert: (value) => /^(true|yes|on)$/i.test(String(value)),
});

export const nothing = (): Schema<null> => ({
  expected: "null",
  json: { type: "null" },
  fits: (value) => value === null,
  convert: () => null,
});

export const text = (expected: string): Schema<string> => ({
  expected,
  json: { type: "string", minLength: 1 },
  fits: (value) => isText(value) && value.trim() !== "",
  convert: (value) => value,
});

/** One of some words. */
export function choice<const Word extends string>(words: readonly Word[]): Schema<Word> {
  const known = words.join(", ");
  return {
    expected: `one of ${known}`,
    json: { enum: words },
    fits: isText,
    convert(value: Word, place) {
      if (words.includes(value)) return value;
      throw place.error(`unknown value ${show(value)}${suggestion(value, words)} (known: ${known})`);
    },
  };
}

/** A key of the file format that this version cannot act on. */
export const unavailable = (reason: string): Schema<never> => ({
  expected: "nothing",
  json: { not: {} },
  fits: () => true,
  convert(_, place) {
    throw place.error(reason);
  },
});
