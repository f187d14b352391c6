import type { Boundary, DeclaredInterface, PatchSide } from "@knotwork/geometry";
import { tensorSize } from "@knotwork/splines";
import { readLimits } from "../limits.js";
import type { Source } from "../text/source.js";
import type { Tokens } from "../text/tokens.js";

/** One direction of a patch as a file gives it: the knots may be unclamped, or differ by rounding. */
export interface BasisRecord {
  offset: number;
  degree: number;
  knots: Float64Array;
}

export interface NetRecord {
  /** Cartesian, interleaved, direction 1 fastest. */
  points: Float64Array;
  spaceDimension: number;
  weights?: Float64Array;
}

export interface PatchRecord extends NetRecord {
  offset: number;
  bases: BasisRecord[];
  /** The part of each direction's range that the patch covers, if not all. */
  ranges?: [from: number, to: number][];
}

/** A boundary whose sides are still being collected. */
export interface OpenBoundary extends Boundary {
  readonly sides: PatchSide[];
}

/** What every reader produces, with offsets into its source for messages. */
export interface GeometryRecord {
  patches: PatchRecord[];
  interfaces?: DeclaredInterface[];
  boundaries?: Boundary[];
}

export const sizeOf = ({ degree, knots }: BasisRecord): number => knots.length - degree - 1;

export const pointCount = (bases: readonly BasisRecord[]): number => tensorSize(bases.map(sizeOf));

/** Keeps the running totals of a file within the limits. Readers ask it before they read a patch's points. */
export class Budget {
  readonly #source: Source;
  #patches = 0;
  #points = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  addPatch(offset: number, points: number): void {
    this.#points += points;
    if (++this.#patches > readLimits.patches) {
      throw this.#source.error(offset, { expected: `at most ${readLimits.patches} patches`, found: "more" });
    }
    if (this.#points > readLimits.controlPoints) {
      const expected = `at most ${readLimits.controlPoints} control points in a file`;
      throw this.#source.error(offset, { expected, found: `${this.#points}` });
    }
  }
}

/** The knots of `size` functions of a degree. */
export const readKnots = (tokens: Tokens, degree: number, size: number): BasisRecord => ({
  offset: tokens.ahead,
  degree,
  knots: tokens.numbers(size + degree + 1, `knots for ${size} functions of degree ${degree}`),
});

export function checkWeights(source: Source, offset: number, weights: Float64Array): Float64Array {
  const index = weights.findIndex((weight) => !(weight > 0));
  if (index < 0) return weights;
  const found = `${weights[index]} for control point ${index + 1} of ${weights.length}`;
  throw source.error(offset, { expected: "positive weights", found });
}

/** Reads `count` rows of coordinates, each followed by a weight unless the form is `plain`. */
export function readPointRows(
  tokens: Tokens,
  count: number,
  spaceDimension: number,
  form: "plain" | "cartesian" | "premultiplied",
): NetRecord {
  const offset = tokens.ahead;
  const width = spaceDimension + (form === "plain" ? 0 : 1);
  const rows = tokens.numbers(count * width, `numbers for ${count} control points`);
  if (form === "plain") return { points: rows, spaceDimension };
  const points = new Float64Array(count * spaceDimension);
  const weights = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    weights[i] = rows[i * width + spaceDimension];
    const divisor = form === "premultiplied" ? weights[i] : 1;
    for (let c = 0; c < spaceDimension; c++) points[i * spaceDimension + c] = rows[i * width + c] / divisor;
  }
  return { points, spaceDimension, weights: checkWeights(tokens.source, offset, weights) };
}

/** The transpose of `rows` rows of equal length: turns all x, then all y, into x y x y. */
export function interleave(values: Float64Array, rows: number): Float64Array {
  const columns = values.length / rows;
  return values.map((_, at) => values[(at % rows) * columns + Math.floor(at / rows)]);
}

export const materialsWarning = (what: string): string =>
  `${what} are not kept; formulas can tell the patches apart by the variable "patch"`;
