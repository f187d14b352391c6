import { MAX_DEGREE } from "@knotwork/splines";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { Tokens } from "../text/tokens.js";
import { Budget, type GeometryRecord, type PatchRecord, pointCount, readKnots, readPointRows } from "./records.js";

/** GoTools' class numbers of spline curves, surfaces and volumes. */
export const g2Classes: readonly number[] = [100, 200, 700];

function describeClass(type: number): string {
  if (type === 210) return "a trimmed surface";
  if (type === 710) return "a trimmed volume";
  if (type === 293 || type === 793) return "a locally refined (LR) spline";
  if (type >= 250 && type <= 292) return "an analytic surface";
  return type > 100 && type < 200 ? "a curve that is not a plain spline" : "an unknown kind of object";
}

export function readG2(source: Source): GeometryRecord {
  const tokens = new Tokens(source, { comment: "#" });
  const budget = new Budget(source);
  const patches: PatchRecord[] = [];
  while (!tokens.atEnd()) {
    const offset = tokens.ahead;
    const word = tokens.next();
    const type = parseNumber(word ?? "");
    if (!Number.isInteger(type) || type < 100) {
      const advice = "the object before may have more numbers than its counts call for";
      throw tokens.unexpected("the class number of an object, or the end of the file", word, advice);
    }
    const dimension = g2Classes.indexOf(type) + 1;
    if (dimension === 0) {
      throw source.error(offset, {
        expected: "a spline curve, surface or volume (class 100, 200 or 700)",
        found: `class ${type}, ${describeClass(type)}`,
        advice: "export untrimmed tensor-product splines",
      });
    }
    tokens.integer("the major version", 1, 1);
    tokens.integer("the minor version", 0, 0);
    tokens.numbers(tokens.integer("the number of extra header entries", 0, 64), "extra header entries");
    const spaceDimension = tokens.integer("the space dimension", dimension, 3);
    const rational = tokens.integer("the rational flag", 0, 1) === 1;
    const bases = Array.from({ length: dimension }, () => {
      const size = tokens.integer("the number of control points", 2);
      const order = tokens.integer("the order, which is the degree + 1", 2, Math.min(size, MAX_DEGREE + 1));
      return readKnots(tokens, order - 1, size);
    });
    const count = pointCount(bases);
    budget.addPatch(offset, count);
    patches.push({
      offset,
      bases,
      ...readPointRows(tokens, count, spaceDimension, rational ? "premultiplied" : "plain"),
    });
  }
  return { patches };
}
