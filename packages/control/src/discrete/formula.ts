import { type Coefficient, expressionOf } from "@knotwork/assembly";
import { type Expression, parseFormula, substitute, variablesOf } from "@knotwork/expressions";

/** A formula that may use t, and what messages call it. */
export interface Datum {
  readonly formula: Expression;
  readonly label: string;
}

const variables = ["x", "y", "z", "t", "patch", "nx", "ny", "nz"];

export function datumOf(coefficient: Coefficient, name: string): Datum {
  if (typeof coefficient === "object" && "label" in coefficient) return datumOf(coefficient.formula, coefficient.label);
  const formula = typeof coefficient === "string" ? parseFormula(coefficient, variables) : expressionOf(coefficient);
  return { formula, label: name };
}

export const usesTime = ({ formula }: Datum): boolean => [...variablesOf(formula)].includes("t");

export function requireSteady(datum: Datum): Datum {
  if (usesTime(datum)) throw new RangeError(`${datum.label} cannot depend on t.`);
  return datum;
}

export const atTime = ({ formula, label }: Datum, t: number): Datum => ({
  formula: substitute([formula], (name) => (name === "t" ? t : undefined))[0],
  label,
});
