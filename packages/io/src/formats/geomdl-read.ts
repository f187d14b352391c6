import { MAX_DEGREE } from "@knotwork/splines";
import { plural, quote } from "../errors.js";
import { type JsonArray, type JsonObject, type JsonValue, parseJson } from "../text/json.js";
import type { Source } from "../text/source.js";
import {
  type BasisRecord,
  Budget,
  checkWeights,
  type GeometryRecord,
  type PatchRecord,
  pointCount,
  sizeOf,
} from "./records.js";

export const geomdlTypes: readonly string[] = ["curve", "surface", "volume"];

/** The endings of the keys `degree`, `knotvector` and `size`, by direction. */
export const geomdlSuffixes = (dimension: number): string[] =>
  dimension === 1 ? [""] : ["_u", "_v", "_w"].slice(0, dimension);

/** Where geomdl keeps our control point `index`: it runs through v, then u, then w. */
export function geomdlIndex(index: number, [nu, nv = 1]: readonly number[]): number {
  const inLayer = index % (nu * nv);
  return index - inLayer + Math.floor(inLayer / nu) + nv * (inLayer % nu);
}

const isObject = (value: JsonValue | undefined): value is JsonObject => value instanceof Object && "entries" in value;
const isArray = (value: JsonValue | undefined): value is JsonArray => value instanceof Object && "items" in value;

function describe(value: JsonValue | undefined): string {
  if (isArray(value)) return `a list of ${plural(value.items.length, "entry", "entries")}`;
  if (isObject(value)) return "an object";
  return typeof value === "string" ? quote(value) : `${value === undefined ? "no such key" : value}`;
}

/** A JSON value that knows its name and place, for messages. */
class Item {
  readonly source: Source;
  readonly name: string;
  readonly offset: number;
  readonly value: JsonValue | undefined;

  constructor(source: Source, name: string, offset: number, value: JsonValue | undefined) {
    this.source = source;
    this.name = name;
    this.offset = offset;
    this.value = value;
  }

  unexpected(expected: string, advice?: string): RangeError {
    const mismatch = { expected: `${expected} for ${this.name}`, found: describe(this.value), advice };
    return this.source.error(this.offset, mismatch);
  }

  /** Whether the key is there, with something other than null. */
  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  key(key: string): Item {
    if (!isObject(this.value)) throw this.unexpected("an object");
    const entry = this.value.entries.get(key);
    return new Item(this.source, `"${key}"`, entry?.offset ?? this.value.offset, entry?.value);
  }

  length(count?: number): number {
    const length = isArray(this.value) ? this.value.items.length : 0;
    if (length > 0 && length === (count ?? length)) return length;
    throw this.unexpected(count ? `a list of ${count} entries` : "a list that is not empty");
  }

  at(index: number): Item {
    const value = (this.value as JsonArray).items[index];
    const offset = value instanceof Object ? value.offset : this.offset;
    return new Item(this.source, `entry ${index + 1} of ${this.name}`, offset, value);
  }

  numbers(count?: number): Float64Array {
    const length = this.length(count);
    const values = new Float64Array(length);
    const { items } = this.value as JsonArray;
    for (let i = 0; i < length; i++) {
      const item = items[i];
      if (typeof item !== "number") throw this.at(i).unexpected("a number");
      values[i] = item;
    }
    return values;
  }

  integer(least: number, most: number = Number.MAX_SAFE_INTEGER): number {
    const { value } = this;
    if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.unexpected(`a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ""}`);
  }
}

export function readGeomdl(source: Source): GeometryRecord {
  const shape = new Item(source, "the file", 0, parseJson(source)).key("shape");
  if (!isObject(shape.value)) throw shape.unexpected("an object", "this is not a geomdl geometry");
  const type = shape.key("type");
  const dimension = geomdlTypes.indexOf(`${type.value}`.trim().toLowerCase()) + 1;
  if (dimension === 0) throw type.unexpected('"curve", "surface" or "volume"');
  const data = shape.key("data");
  const budget = new Budget(source);
  return { patches: Array.from({ length: data.length() }, (_, i) => readPatch(data.at(i), dimension, budget)) };
}

function readBasis(entry: Item, suffix: string): BasisRecord {
  const degree = entry.key(`degree${suffix}`).integer(1, MAX_DEGREE);
  const knots = entry.key(`knotvector${suffix}`);
  const size = suffix
    ? entry.key(`size${suffix}`).integer(degree + 1)
    : entry.key("control_points").key("points").length();
  return { offset: knots.offset, degree, knots: knots.numbers(size + degree + 1) };
}

function readPatch(entry: Item, dimension: number, budget: Budget): PatchRecord {
  const { source, offset } = entry;
  const trims = entry.key("trims");
  const curves = isObject(trims.value) && trims.key("data").given ? trims.key("data").value : trims.value;
  if (trims.given && !(isArray(curves) && curves.items.length === 0)) {
    const advice = "fill the shape with untrimmed patches";
    throw source.error(trims.offset, { expected: "an untrimmed patch", found: 'a trimmed surface ("trims")', advice });
  }
  const bases = geomdlSuffixes(dimension).map((suffix) => readBasis(entry, suffix));
  const sizes = bases.map(sizeOf);
  const count = pointCount(bases);
  budget.addPatch(offset, count);

  const net = entry.key("control_points");
  const list = net.key("points");
  list.length(count);
  const spaceDimension = list.at(0).length();
  if (spaceDimension < dimension || spaceDimension > 3) {
    throw list.at(0).unexpected(dimension === 3 ? "3 coordinates" : `${dimension} to 3 coordinates`);
  }
  const points = new Float64Array(count * spaceDimension);
  for (let i = 0; i < count; i++)
    points.set(list.at(geomdlIndex(i, sizes)).numbers(spaceDimension), i * spaceDimension);
  const weightList = net.key("weights");
  if (!weightList.given) return { offset, bases, points, spaceDimension };
  const weights = checkWeights(source, weightList.offset, weightList.numbers(count));
  return { offset, bases, points, spaceDimension, weights: weights.map((_, i) => weights[geomdlIndex(i, sizes)]) };
}
