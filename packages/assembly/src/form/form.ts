import { constant, type Expression, operation, parseFormula } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";

/** A number, an expression, or a formula in x, y, z, patch and, on sides, the outward normal nx, ny, nz. */
export type Formula = number | string | Expression;

/** A formula, perhaps with the name by which errors should call it. */
export type Coefficient = Formula | { readonly formula: Formula; readonly label: string };

/** One derivative of one component of the test or the trial function. */
export interface Derivative {
  /** The physical axes to differentiate along: [] is the value, [0] is ∂/∂x, [0, 1] is ∂²/∂x∂y. */
  readonly axes: readonly number[];
  /** 0 by default. */
  readonly component?: number;
  /** On an interface: taken on its second side. */
  readonly neighbour?: boolean;
}

/** coefficient · test · trial. Without a trial function the term belongs to a load. */
export interface Term {
  readonly coefficient: Formula;
  readonly test: Derivative;
  readonly trial?: Derivative;
}

/** `positive` must be above 0 at every quadrature point. If it is not, the error is `message` and the place. */
export interface Requirement {
  readonly positive: Expression;
  readonly message: string;
}

export interface Integral {
  /** The whole domain (the default), a list of sides, or the interfaces that are not conforming. */
  readonly over?: "domain" | readonly PatchSide[] | "interfaces";
  readonly terms: readonly Term[];
  readonly requirements?: readonly Requirement[];
  /** The continuity that the functions must have for the integral to make sense: 0 for diffusion, 1 for a plate. */
  readonly continuity?: number;
  /** The integral only stabilizes, as SUPG does: it is no part of the equation's operator or flux. */
  readonly stabilizes?: boolean;
}

/** A sum of integrals. Forms add by joining their lists. */
export type Form = readonly Integral[];

export const value = (component = 0): Derivative => ({ axes: [], component });
export const partial = (axes: number | readonly number[], component = 0): Derivative => ({
  axes: [axes].flat(),
  component,
});

const formulaVariables = ["x", "y", "z", "patch", "nx", "ny", "nz"];

export function expressionOf(coefficient: Coefficient): Expression {
  if (typeof coefficient === "number") return constant(coefficient);
  if (typeof coefficient === "string") return parseFormula(coefficient, formulaVariables);
  return "formula" in coefficient ? expressionOf(coefficient.formula) : coefficient;
}

export function labelOf(coefficient: Coefficient, fallback: string): string {
  return typeof coefficient === "object" && "label" in coefficient ? coefficient.label : fallback;
}

export function requireFinite(coefficient: Coefficient, name: string): Requirement {
  const positive = operation("less", operation("abs", expressionOf(coefficient)), Number.POSITIVE_INFINITY);
  return { positive, message: `${labelOf(coefficient, name)} is not a finite number` };
}

/** Finite, and above 0. */
export function requirePositive(coefficient: Coefficient, name: string): Requirement[] {
  const message = `${labelOf(coefficient, name)} is not positive`;
  return [requireFinite(coefficient, name), { positive: expressionOf(coefficient), message }];
}

export const isOverDomain = ({ over = "domain" }: Integral): boolean => over === "domain";

/** The terms of the integrals over the domain. */
export const domainTerms = (form: Form): Term[] => form.filter(isOverDomain).flatMap(({ terms }) => terms);

/** Equal for equal derivatives. */
export function derivativeKey({ axes, component = 0, neighbour = false }: Derivative): string {
  return `${Number(neighbour)} ${component} ${axes.toSorted().join("")}`;
}
