import { type DeclaredInterface, type PatchSide, sideDirection } from "@knotwork/geometry";
import { plural, quote } from "../errors.js";
import { readLimits } from "../limits.js";
import type { Source } from "../text/source.js";
import { parseXml, type XmlElement } from "../text/xml.js";
import { childrenNamed, choice, onlyChild, readGismoPatch, tokensOf } from "./gismo-patch.js";
import { Budget, type GeometryRecord, type OpenBoundary } from "./records.js";

const otherShapes = new Map([
  ["TrimSurface", "a trimmed surface"],
  ["Solid", "a solid bounded by trimmed surfaces"],
  ["PlanarDomain", "a planar domain given only by its boundary curves"],
]);

export function readGismo(source: Source): GeometryRecord {
  const root = parseXml(source);
  if (root.name !== "xml") {
    throw source.error(root.offset, { expected: "the root element <xml> of a G+Smo file", found: quote(root.name) });
  }
  const [multiPatch, another] = childrenNamed(root, "MultiPatch");
  const all = childrenNamed(root, "Geometry");
  for (const { name, offset } of root.children) {
    const shape = otherShapes.get(name);
    if (name === "xmlfile") {
      const found = "<xmlfile>, which includes another file";
      throw source.error(offset, { expected: "the patches themselves", found, advice: "give that file instead" });
    }
    if (shape && !multiPatch) {
      const advice = "fill the shape with untrimmed patches";
      throw source.error(offset, { expected: "tensor-product patches", found: `<${name}>, ${shape}`, advice });
    }
    if (shape) source.warn(offset, `<${name}> is not part of the <MultiPatch> and is left out`);
    if (name === "boundaryConditions") source.warn(offset, "only the geometry is read, not the <boundaryConditions>");
  }
  if (all.length === 0) {
    const kinds = [...new Set(root.children.map(({ name }) => name))].slice(0, 6).map(quote);
    const found = kinds.length > 0 ? `no geometry, only ${kinds.join(", ")}` : "no geometry, and nothing else";
    throw source.error(root.offset, { expected: "a <Geometry> element", found });
  }
  const budget = new Budget(source);
  if (!multiPatch) {
    if (all.length > 1) source.warn(root.offset, "there is no <MultiPatch>, so interfaces are found from the geometry");
    return { patches: all.map((element) => readGismoPatch(source, element, budget)) };
  }

  if (another) source.warn(another.offset, "only the first <MultiPatch> is read");
  const chosen = choosePatches(source, onlyChild(source, multiPatch, "patches"), all);
  if (chosen.size < all.length) {
    const count = plural(all.length - chosen.size, "<Geometry> element");
    source.warn(multiPatch.offset, `the <MultiPatch> leaves out ${count}`);
  }
  const patches = [...chosen.values()].map((element) => readGismoPatch(source, element, budget));
  const context: Context = {
    source,
    dimension: patches[0].bases.length,
    indexOfId: new Map([...chosen.keys()].map((id, index) => [id, index])),
  };
  return {
    patches,
    interfaces: childrenNamed(multiPatch, "interfaces").flatMap((element) => readInterfaces(context, element)),
    boundaries: readBoundaries(context, childrenNamed(multiPatch, "boundary")),
  };
}

interface Context {
  source: Source;
  dimension: number;
  indexOfId: Map<number, number>;
}

function integersOf(source: Source, element: XmlElement): { values: number[]; offsets: number[] } {
  const values: number[] = [];
  const offsets: number[] = [];
  for (const tokens of tokensOf(source, element)) {
    while (!tokens.atEnd()) {
      const value = tokens.number(`an entry of <${element.name}>`);
      if (!Number.isInteger(value)) throw tokens.unexpected(`a whole number in <${element.name}>`, `${value}`);
      values.push(value);
      if (offsets.push(tokens.offset) > 30 * readLimits.patches) {
        throw tokens.unexpected(`records for at most ${readLimits.patches} patches`, `${value}`);
      }
    }
  }
  return { values, offsets };
}

/** The `<Geometry>` elements that `<patches>` lists, by id, in patch order. */
function choosePatches(source: Source, list: XmlElement, all: XmlElement[]): Map<number, XmlElement> {
  const byId = new Map<number, XmlElement[]>();
  for (const element of all) {
    const id = Number(element.attributes.get("id")?.trim() || Number.NaN);
    if (!byId.get(id)?.push(element)) byId.set(id, [element]);
  }
  const fail = (expected: string, found: string): RangeError => source.error(list.offset, { expected, found });
  const { values } = integersOf(source, list);
  const range = choice(source, list, "type", ["id_range", "id_index"]) === "id_range";
  if (range ? values.length !== 2 || values[0] > values[1] : values.length === 0) {
    throw fail(range ? "the first and the last id in <patches>" : "ids in <patches>", quote(values.join(" ")));
  }
  const chosen = new Map<number, XmlElement>();
  const count = range ? values[1] - values[0] + 1 : values.length;
  for (let i = 0; i < count; i++) {
    const id = range ? values[0] + i : values[i];
    const elements = byId.get(id) ?? [];
    if (elements.length !== 1) throw fail(`one <Geometry> with id ${id}, which <patches> lists`, `${elements.length}`);
    if (chosen.has(id)) throw fail("each id once in <patches>", `${id} twice`);
    chosen.set(id, elements[0]);
  }
  return chosen;
}

/** The side, or what is wrong with it. */
function sideOf({ dimension, indexOfId }: Context, id: number, side: number): PatchSide | string {
  const patch = indexOfId.get(id);
  if (patch === undefined) return `the unknown patch id ${id}`;
  return side >= 1 && side <= 2 * dimension ? { patch, side } : `side ${side}, though sides are 1 to ${2 * dimension}`;
}

/** A record `idA sideA idB sideB map[d] orient[d]` or one of five numbers from 2014, or what is wrong with it. */
function interfaceOf(context: Context, record: number[]): DeclaredInterface | string {
  const { dimension } = context;
  const first = sideOf(context, record[0], record[1]);
  const second = sideOf(context, record[2], record[3]);
  if (typeof first === "string") return first;
  if (typeof second === "string") return second;
  if (record.length === 5) return { first, second };
  const directions = record.slice(4, 4 + dimension);
  const orientations = record.slice(4 + dimension);
  const normal = sideDirection(first.side);
  // The entries of the normal direction carry nothing.
  directions[normal] = sideDirection(second.side);
  orientations[normal] = 1;
  if (directions.some((_, k) => !directions.includes(k))) return "an impossible map of directions";
  if (orientations.some((flag) => flag !== 0 && flag !== 1)) return "an orientation other than 0 or 1";
  return { first, second, directions, reversed: orientations.map((flag) => flag === 0) };
}

function readInterfaces(context: Context, element: XmlElement): DeclaredInterface[] {
  const { source, dimension } = context;
  const { values, offsets } = integersOf(source, element);
  // Both lengths of record can divide the total: keep the one that leaves the smaller share of records invalid.
  const [best] = [4 + 2 * dimension, 5]
    .filter((length) => values.length % length === 0)
    .map((length) => {
      const records = Array.from({ length: values.length / length }, (_, i) =>
        values.slice(i * length, (i + 1) * length),
      );
      const results = records.map((record) => interfaceOf(context, record));
      const invalid = results.filter((result) => typeof result === "string").length / Math.max(1, results.length);
      return { length, records, results, invalid };
    })
    .sort((a, b) => a.invalid - b.invalid);
  const remedy = "interfaces are found from the geometry instead";
  if (!best) {
    const cause = `<interfaces> holds ${plural(values.length, "number")}, not records of ${4 + 2 * dimension}`;
    source.warn(element.offset, `${cause}; ${remedy}`);
    return [];
  }
  return best.results.flatMap((result, i) => {
    const offset = offsets[i * best.length];
    const record = `interface record ${i + 1} (${best.records[i].join(" ")})`;
    if (typeof result !== "string") return [{ ...result, label: `${record} in line ${source.lineAt(offset)}` }];
    source.warn(offset, `${record} has ${result}; ${remedy}`);
    return [];
  });
}

/** The numbers of `<boundary>` elements: by position, equal names being one boundary; or 7 for `BID7` if all are named so. */
export function numberBoundaries(names: readonly (string | undefined)[]): number[] {
  if (names.every((name) => /^BID[1-9]\d{0,8}$/.test(name ?? ""))) return names.map((name) => Number(name?.slice(3)));
  const numbers = new Map<string | number, number>();
  return names.map((name, i) => {
    const number = numbers.get(name ?? i) ?? numbers.size + 1;
    numbers.set(name ?? i, number);
    return number;
  });
}

function readBoundaries(context: Context, elements: XmlElement[]): OpenBoundary[] | undefined {
  const { source } = context;
  const names = elements.map(({ attributes }) => attributes.get("name") || undefined);
  const boundaries = new Map<number, OpenBoundary>();
  for (const [index, number] of numberBoundaries(names).entries()) {
    const { values, offsets } = integersOf(source, elements[index]);
    if (values.length % 2 !== 0) {
      const expected = "pairs of patch id and side in <boundary>";
      throw source.error(elements[index].offset, { expected, found: plural(values.length, "number") });
    }
    const boundary = boundaries.get(number) ?? { number, name: names[index], sides: [] };
    boundaries.set(number, boundary);
    for (let i = 0; i < values.length; i += 2) {
      const side = sideOf(context, values[i], values[i + 1]);
      if (typeof side === "string") throw source.error(offsets[i], { expected: "a side in <boundary>", found: side });
      boundary.sides.push(side);
    }
  }
  // G+Smo lists all outer sides in one nameless element. That labels nothing, so a lone patch keeps its side numbers.
  if (names.length === 1 && names[0] === undefined && context.indexOfId.size === 1) return undefined;
  const list = [...boundaries.values()];
  return list.some(({ sides }) => sides.length > 0) ? list : undefined;
}
