import { expressionOf, type Form } from "@knotwork/assembly";
import { variablesOf } from "@knotwork/expressions";

/** The highest derivative of a test or trial function: 0 for a mass matrix, 1 for diffusion, 2 for a plate. */
export function derivativeOrder(form: Form): number {
  return Math.max(
    0,
    ...form.flatMap(({ terms }) => terms.flatMap(({ test, trial = test }) => [test.axes.length, trial.axes.length])),
  );
}

/** Whether the equation is of fourth order. The second derivatives of a stabilization do not count. */
export const isPlate = (form: Form): boolean => derivativeOrder(form.filter(({ stabilizes }) => !stabilizes)) > 1;

/** Whether a coefficient depends on the variable. */
export const usesVariable = (form: Form, name: string): boolean =>
  variablesOf(...form.flatMap(({ terms }) => terms.map(({ coefficient }) => expressionOf(coefficient)))).includes(name);

/** Whether Nitsche's method is used: only its penalty divides by the thickness of the elements along a side. */
export const hasPenaltyOnSides = (form: Form): boolean =>
  usesVariable(
    form.filter(({ over }) => Array.isArray(over)),
    "thickness",
  );
