import { MAX_DEGREE } from "@knotwork/splines";
import { plural, quote } from "../errors.js";
import { readLimits } from "../limits.js";
import { concatenate, fromBase64 } from "../text/bytes.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { Tokens } from "../text/tokens.js";
import { noEntities, type XmlElement } from "../text/xml.js";
import {
  type BasisRecord,
  type Budget,
  checkWeights,
  interleave,
  type PatchRecord,
  pointCount,
  sizeOf,
} from "./records.js";

export const childrenNamed = (element: XmlElement, name: string): XmlElement[] =>
  element.children.filter((child) => child.name === name);

export function onlyChild(source: Source, element: XmlElement, name: string): XmlElement {
  const found = childrenNamed(element, name);
  if (found.length === 1) return found[0];
  const expected = `one <${name}> in <${element.name}>`;
  throw source.error((found[1] ?? element).offset, { expected, found: `${found.length}` });
}

function integerAttribute(source: Source, element: XmlElement, name: string, least: number, most: number): number {
  const text = element.attributes.get(name);
  const value = parseNumber(text?.trim() ?? "");
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const expected = `the attribute ${name} of <${element.name}> (a whole number, ${least} to ${most})`;
  throw source.error(element.offset, { expected, found: text === undefined ? "none" : quote(text) });
}

/** An attribute that selects one of a few words, in any letter case. The first is the default. */
export function choice(source: Source, element: XmlElement, name: string, words: string[]): string {
  const text = element.attributes.get(name) ?? words[0];
  const word = words.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
  if (word) return word;
  const expected = `${words.join(" or ")} as the ${name} of <${element.name}>`;
  throw source.error(element.offset, { expected, found: quote(text) });
}

/** The words of an element's text, in as many runs as comments cut it into. */
export function tokensOf(source: Source, element: XmlElement): Tokens[] {
  const [child] = element.children;
  if (child) {
    const found = `the element ${quote(child.name)}`;
    throw source.error(child.offset, { expected: `only numbers in <${element.name}>`, found });
  }
  return element.stretches.map(([start, end]) => {
    const entity = /&[\w.-]{1,60};/.exec(source.text.slice(start, end));
    if (!entity) return new Tokens(source, { start, end, scope: `<${element.name}>` });
    const found = `the entity ${quote(entity[0])}`;
    throw source.error(start + entity.index, { expected: `numbers in <${element.name}>`, found, advice: noEntities });
  });
}

function numbersOf(source: Source, element: XmlElement): Float64Array {
  const format = choice(source, element, "format", ["ASCII", "B64Float64", "B64Float32"]);
  const runs = tokensOf(source, element);
  if (format === "ASCII") {
    const parts = runs.map((tokens) => tokens.rest(`entries of <${element.name}>`, 3 * readLimits.controlPoints));
    return parts.length === 1 ? parts[0] : concatenate(parts, Float64Array);
  }
  const bytes = fromBase64(element.stretches.map(([start, end]) => source.text.slice(start, end)).join(""));
  const Floats = format === "B64Float64" ? Float64Array : Float32Array;
  const fail = (found: string): RangeError =>
    source.error(element.offset, { expected: `base64 of finite ${format} numbers in <${element.name}>`, found });
  if (!bytes) throw fail("text that is not base64");
  if (bytes.length % Floats.BYTES_PER_ELEMENT !== 0) throw fail(plural(bytes.length, "byte"));
  const values = Float64Array.from(new Floats(bytes.buffer as ArrayBuffer));
  if (!values.every(Number.isFinite)) throw fail(`${values.find((value) => !Number.isFinite(value))}`);
  return values;
}

function kindOf(source: Source, geometry: XmlElement): { dimension: number; rational: boolean } {
  const type = geometry.attributes.get("type")?.trim() ?? "";
  const match = /^(BSpline|Nurbs)$|^Tensor(BSpline|Nurbs)([123])$/.exec(type);
  if (match) return { dimension: Number(match[3] ?? 1), rational: (match[1] ?? match[2]) === "Nurbs" };
  const hierarchical = /HBSpline/.test(type);
  const kind = hierarchical
    ? "a hierarchical spline of type"
    : /^Triangular/.test(type)
      ? "a triangle of type"
      : "type";
  throw source.error(geometry.offset, {
    expected: "a tensor-product B-spline or NURBS patch with 1 to 3 directions",
    found: `${kind} ${quote(type)}`,
    advice: hierarchical ? "export it as tensor-product patches" : undefined,
  });
}

function readDirection(source: Source, basis: XmlElement, mostFunctions: number): BasisRecord {
  choice(source, basis, "type", ["BSplineBasis"]);
  const element = onlyChild(source, basis, "KnotVector");
  const { offset } = element;
  const degree = integerAttribute(source, element, "degree", 1, MAX_DEGREE);
  if (element.attributes.has("mode")) {
    choice(source, element, "mode", ["uniform"]);
    const spans = integerAttribute(source, element, "csize", degree + 1, Math.max(degree + 1, mostFunctions)) - degree;
    const knot = (_: unknown, i: number): number => Math.min(1, Math.max(0, (i - degree) / spans));
    return { offset, degree, knots: Float64Array.from({ length: spans + 2 * degree + 1 }, knot) };
  }
  const knots = numbersOf(source, element);
  if (knots.length >= 2 * degree + 2) return { offset, degree, knots };
  const expected = `at least ${2 * degree + 2} knots for degree ${degree}`;
  throw source.error(offset, { expected, found: `${knots.length}` });
}

/** One `<Geometry>` element. */
export function readGismoPatch(source: Source, geometry: XmlElement, budget: Budget): PatchRecord {
  const { dimension, rational } = kindOf(source, geometry);
  const [transform] = childrenNamed(geometry, "transform");
  if (transform) {
    const advice = "apply it to the control points";
    throw source.error(transform.offset, { expected: "a patch without <transform>", found: "one", advice });
  }
  const outer = onlyChild(source, geometry, "Basis");
  const tensor = rational ? onlyChild(source, outer, "Basis") : outer;
  const [stray] = [geometry, tensor].flatMap((element) => childrenNamed(element, "weights"));
  if (stray) {
    const expected = "<weights> only in the outer <Basis> of a patch of type Nurbs or TensorNurbs";
    throw source.error(stray.offset, { expected, found: "them elsewhere" });
  }
  const directions = childrenNamed(tensor, "KnotVector").length > 0 ? [tensor] : childrenNamed(tensor, "Basis");
  if (directions.length !== dimension) {
    const expected = `${plural(dimension, "<Basis> element")} with a <KnotVector>, one a direction`;
    throw source.error(tensor.offset, { expected, found: `${directions.length}` });
  }

  const coefs = onlyChild(source, geometry, "coefs");
  const spaceDimension = integerAttribute(source, coefs, "geoDim", dimension, 3);
  const values = numbersOf(source, coefs);
  const mostFunctions = Math.min(values.length, readLimits.controlPoints);
  const bases = directions.map((basis) => readDirection(source, basis, mostFunctions));
  const count = pointCount(bases);
  const net = `${bases.map(sizeOf).join(" x ")} control points`;
  if (values.length !== count * spaceDimension) {
    const expected = `${count * spaceDimension} numbers in <coefs> for ${net} with geoDim ${spaceDimension}`;
    throw source.error(coefs.offset, { expected, found: `${values.length}` });
  }
  budget.addPatch(geometry.offset, count);
  const byCoordinate = choice(source, coefs, "order", ["points", "coordinates"]) === "coordinates";
  const points = byCoordinate ? interleave(values, spaceDimension) : values;
  const patch: PatchRecord = { offset: geometry.offset, bases, points, spaceDimension };
  if (!rational) return patch;

  const element = onlyChild(source, outer, "weights");
  const weights = numbersOf(source, element);
  if (weights.length !== count) {
    throw source.error(element.offset, { expected: `${count} weights for ${net}`, found: `${weights.length}` });
  }
  return { ...patch, weights: checkWeights(source, element.offset, weights) };
}
