import { constant, type Expression, parseFormula, substitute, variablesOf } from "@knotwork/expressions";
import { type Place, show } from "../place.js";
import { list, union } from "./collections.js";
import { isNumberOrText, type Located, located, nothing, type Schema } from "./values.js";

export type Formula = Located<Expression>;

/** A source or boundary datum: a formula, or the word `exact`, which derives it from the known solution. */
export type Datum = Located<Expression | "exact">;

/** The variables that a formula may use besides x, y, z and patch. */
export interface Scope {
  readonly onBoundary?: boolean;
  readonly inTime?: boolean;
}

const coordinates = ["x", "y", "z"];
const normals = ["nx", "ny", "nz"];

function parse(value: number | string, place: Place, { onBoundary, inTime }: Scope): Expression {
  if (value === "exact") throw place.error('only a source or boundary data can be "exact"; write a formula here');
  const variables = [...coordinates, "t", "patch", ...normals];
  const expression = typeof value === "number" ? constant(value) : place.blame(() => parseFormula(value, variables));
  if (expression.kind === "constant" && !Number.isFinite(expression.value)) {
    throw place.error(`${show(value)} is not finite`);
  }
  for (const name of variablesOf(expression)) {
    if (name === "t" && !inTime) throw place.error("t is not known here: the equation does not depend on time");
    if (normals.includes(name) && !onBoundary) throw place.error(`the normal ${name} is only known on boundaries`);
  }
  return expression;
}

const anyFormula = {
  expected: "a number or a formula",
  json: { type: ["number", "string"] },
  fits: isNumberOrText,
};

export const formula = (scope: Scope = {}): Schema<Formula> =>
  located({ ...anyFormula, convert: (value, place) => parse(value, place, scope) });

export const datum = (scope: Scope = {}): Schema<Datum> =>
  located<Datum["value"]>({
    ...anyFormula,
    convert: (value, place) => (value === "exact" ? "exact" : parse(value, place, scope)),
  });

/** A formula for each coordinate. A lone formula serves in one dimension, and a lone 0 in any. */
export const vector = (scope: Scope = {}): Schema<Located<Formula | Formula[]>> =>
  located(union(list(formula(scope), "a list of formulas, one a coordinate", 1, 3), formula(scope)));

/** A datum for each component, where null leaves one out; or a lone 0 or `exact`, for all. */
export type VectorDatum = Located<Datum | (Datum | null)[]>;

export const vectorDatum = (scope: Scope = {}): Schema<VectorDatum> =>
  located(union(list(union(datum(scope), nothing()), "a list of formulas, one a coordinate", 1, 3), datum(scope)));

/** A formula, or a square matrix of them as a list of rows. */
export const scalarOrMatrix = (scope: Scope = {}): Schema<Located<Formula | Formula[][]>> =>
  located(
    union(
      formula(scope),
      list(
        list(formula(scope), "a row of the matrix, as in [[2, 0], [0, 1]]", 1, 3),
        "a matrix as a list of rows",
        1,
        3,
      ),
    ),
  );

/** The formula on a domain of this dimension, where further coordinates and components of the normal are 0. */
export function inDimension(expression: Expression, dimension: number): Expression {
  const unused = [...coordinates.slice(dimension), ...normals.slice(dimension)];
  return substitute([expression], (name) => (unused.includes(name) ? 0 : undefined))[0];
}
