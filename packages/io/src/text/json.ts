// JSON.parse keeps no positions, which every message needs, and would turn a huge file into objects before any limit.
import { quote } from "../errors.js";
import { readLimits } from "../limits.js";
import { parseNumber } from "./numbers.js";
import type { Source } from "./source.js";

/** Numbers stay bare, since they are the bulk of a file; they are located by what holds them. */
export type JsonValue = JsonObject | JsonArray | number | string | boolean | null;

export interface JsonObject {
  offset: number;
  entries: Map<string, { offset: number; value: JsonValue }>;
}

export interface JsonArray {
  offset: number;
  items: JsonValue[];
}

/** Also takes comments, trailing commas and Fortran exponents. */
export function parseJson(source: Source): JsonValue {
  const { text } = source;
  const blanks = /\s*/y;
  const word = /[^\s,:[\]{}"/]+/y;
  let at = 0;
  let nodes = 0;

  const unexpected = (expected: string): RangeError => {
    const found = at < text.length ? quote(text.slice(at, at + 20).split("\n")[0]) : "the end of the file";
    return source.error(at, { expected, found });
  };
  /** Moves to the next token and returns its first character. */
  const look = (): string | undefined => {
    for (;;) {
      blanks.lastIndex = at;
      blanks.test(text);
      at = blanks.lastIndex;
      const close = text.startsWith("//", at) ? "\n" : text.startsWith("/*", at) ? "*/" : undefined;
      if (!close) return text[at];
      const end = text.indexOf(close, at + 2);
      at = end < 0 ? text.length : end + close.length;
    }
  };
  const countNode = (): void => {
    if (++nodes <= readLimits.nodes) return;
    throw source.error(at, { expected: `at most ${readLimits.nodes} lists, objects and strings`, found: "more" });
  };
  const string = (): string => {
    if (look() !== '"') throw unexpected("a name in double quotes");
    countNode();
    let end = at + 1;
    while (end < text.length && text[end] !== '"' && text[end] !== "\n") end += text[end] === "\\" ? 2 : 1;
    if (text[end] !== '"') throw unexpected("a string that is closed on its line");
    const literal = text.slice(at, end + 1);
    at = end + 1;
    try {
      return JSON.parse(literal);
    } catch {
      // A name in an East Asian code page, whose second bytes can be backslashes, or a Windows path.
      return literal.slice(1, -1);
    }
  };
  const members = (close: string, depth: number, member: () => void): void => {
    if (depth >= readLimits.nesting) {
      throw source.error(at, { expected: `values nested at most ${readLimits.nesting} deep`, found: "more" });
    }
    countNode();
    at++;
    while (look() !== close) {
      member();
      if (look() === ",") at++;
      else if (look() !== close) throw unexpected(`"," or "${close}"`);
    }
    at++;
  };
  const object = (depth: number): JsonObject => {
    const result: JsonObject = { offset: at, entries: new Map() };
    members("}", depth, () => {
      const offset = at;
      const key = string();
      if (result.entries.has(key))
        throw source.error(offset, { expected: "each key once", found: `${quote(key)} twice` });
      if (look() !== ":") throw unexpected('":"');
      at++;
      result.entries.set(key, { offset, value: value(depth + 1) });
    });
    return result;
  };
  const array = (depth: number): JsonArray => {
    const result: JsonArray = { offset: at, items: [] };
    members("]", depth, () => {
      if (result.items.push(value(depth + 1)) <= readLimits.controlPoints) return;
      throw source.error(at, { expected: `at most ${readLimits.controlPoints} entries in a list`, found: "more" });
    });
    return result;
  };
  const value = (depth: number): JsonValue => {
    const first = look();
    if (first === "{") return object(depth);
    if (first === "[") return array(depth);
    if (first === '"') return string();
    word.lastIndex = at;
    const token = word.exec(text)?.[0] ?? "";
    const result =
      token === "true" || token === "false" ? token === "true" : token === "null" ? null : parseNumber(token);
    if (Number.isNaN(result)) throw unexpected("a JSON value");
    at += token.length;
    return result;
  };

  const root = value(0);
  if (look() !== undefined) throw unexpected("the end of the file");
  return root;
}
