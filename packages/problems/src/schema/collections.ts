// Schemas of lists, mappings and alternatives.
import { type Place, show } from "../place.js";
import { isMapping } from "../reading/tree.js";
import { suggestion } from "../suggest.js";
import { choice, type Infer, read, refine, type Schema } from "./values.js";

export function list<T>(item: Schema<T>, expected: string, minItems = 1, maxItems?: number): Schema<T[]> {
  const isList = (value: unknown): value is unknown[] => Array.isArray(value) || value instanceof Float64Array;
  return {
    expected,
    json: { type: "array", items: item.json, minItems, maxItems },
    fits: (value) => isList(value) && value.length >= minItems && value.length <= (maxItems ?? value.length),
    convert: (value: unknown[], place) => Array.from(value, (entry, i) => read(item, entry, place.at(i))),
  };
}

/** The first alternative that the value fits. */
export function union<const Options extends readonly Schema<unknown>[]>(
  ...options: Options
): Schema<Infer<Options[number]>> {
  const fitting = (value: unknown): Schema<unknown> | undefined => options.find((option) => option.fits(value));
  return {
    expected: options.map((option) => option.expected).join(", or "),
    json: { anyOf: options.map((option) => option.json) },
    fits: (value) => fitting(value) !== undefined,
    convert: (value, place) => fitting(value)?.convert(value, place) as Infer<Options[number]>,
  };
}

/** A list, of which a single entry may go without brackets. */
export const oneOrMore = <T>(item: Schema<T>, minItems = 1): Schema<T[]> =>
  union(
    refine(item, (entry) => [entry]),
    list(item, "a list of these", minItems),
  );

/** A schema for each key of T. */
export type Keys<T> = { readonly [Key in keyof T]-?: Schema<Exclude<T[Key], undefined>> };

/** A mapping with these keys and no others. Keys that are left out stay out. */
export function mapping<T>(keys: Keys<T>, required: readonly (keyof T & string)[] = []): Schema<T> {
  const schemas = new Map<string, Schema<unknown>>(Object.entries(keys));
  const offered = [...schemas].filter(([, schema]) => !("not" in schema.json));
  const names = offered.map(([name]) => name);
  return {
    expected: `a mapping of keys (${names.join(", ")})`,
    json: {
      type: "object",
      properties: Object.fromEntries(offered.map(([name, schema]) => [name, schema.json])),
      required,
      additionalProperties: false,
    },
    fits: isMapping,
    convert(value: Record<string, unknown>, place) {
      const given = Object.keys(value).filter((key) => value[key] !== undefined);
      const unknown = given.find((key) => !schemas.has(key));
      if (unknown !== undefined) throw unknownKey(unknown, value[unknown], names, place);
      const missing = required.find((key) => !given.includes(key));
      if (missing !== undefined) throw place.error(`the key "${missing}" is missing`);
      const entries = given.map((key) => [key, read(schemas.get(key) as Schema<unknown>, value[key], place.at(key))]);
      return Object.fromEntries(entries);
    },
  };
}

function unknownKey(key: string, value: unknown, known: readonly string[], place: Place): RangeError {
  let advice = suggestion(key, known);
  if (key === "true" && known.includes("on")) advice = '; did you mean "on"? YAML 1.1 tools rewrite it as true';
  else if (value === null && /^\w+[:=]/.test(key)) advice = "; write a colon and a space after a key";
  else if (value === null && !advice) advice = "; a comma ends a value, so bracket a list and quote a formula";
  return place.at(key).error(`unknown key ${show(key)}${advice} (known here: ${known.join(", ")})`);
}

/** A mapping whose keys the user chooses. */
export function dictionary<K, T>(key: Schema<K>, entry: Schema<T>, expected: string): Schema<[K, T][]> {
  return {
    expected,
    json: { type: "object", additionalProperties: entry.json },
    fits: isMapping,
    convert: (value: Record<string, unknown>, place) =>
      Object.keys(value).map((name) => [read(key, name, place.at(name)), read(entry, value[name], place.at(name))]),
  };
}

export interface VariantOptions {
  /** The variant of a mapping that names none. */
  readonly fallback?: string;
}

/** Mappings whose keys depend on the word under `tag`. The word alone stands for `{tag: word}`. */
export function variants<T>(
  tag: string,
  table: Readonly<Record<string, Schema<T>>>,
  { fallback }: VariantOptions = {},
): Schema<T> {
  const names = choice(Object.keys(table));
  return {
    expected: `${names.expected}, or a mapping with "${tag}"`,
    json: { anyOf: [names.json, ...Object.values(table).map((variant) => variant.json)] },
    fits: (value) => names.fits(value) || isMapping(value),
    convert(value: string | Record<string, unknown>, place) {
      const keys = typeof value === "string" ? { [tag]: read(names, value, place) } : value;
      const name = keys[tag] === undefined ? fallback : keys[tag];
      if (name !== undefined) return read(table[read(names, name, place.at(tag))], { ...keys, [tag]: name }, place);
      const misspelt = Object.keys(keys).find((key) => key !== tag && suggestion(key, [tag]));
      if (misspelt) throw unknownKey(misspelt, keys[misspelt], [tag], place);
      throw place.error(`the key "${tag}" is missing: expected ${names.expected}`);
    },
  };
}
