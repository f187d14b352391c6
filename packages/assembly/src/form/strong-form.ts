// What integration by parts makes of a form: its differential operator and its natural boundary flux.
import { type Expression, multiply, sum, variable } from "@knotwork/expressions";
import { type Coefficient, type Derivative, domainTerms, expressionOf, type Form } from "./form.js";
import { normalNames, physicalDerivative } from "./variables.js";

/** A term of the flux: Σ coefficient · trial, over the terms of one component, is that component of κ∇u·n or σn. */
export interface FluxTerm {
  readonly component: number;
  readonly coefficient: Expression;
  readonly trial: Derivative;
}

/** The flux of the terms that differentiate the test function once. Stabilizing terms belong to no flux. */
export function fluxTerms(form: Form): FluxTerm[] {
  return domainTerms(form.filter(({ stabilizes }) => !stabilizes)).flatMap(({ coefficient, test, trial }) => {
    if (!trial || test.axes.length !== 1) return [];
    const normal = variable(normalNames[test.axes[0]]);
    return [{ component: test.component ?? 0, coefficient: multiply(expressionOf(coefficient), normal), trial }];
  });
}

const derivativeOf = (solution: readonly Coefficient[], { component = 0, axes }: Derivative): Expression =>
  physicalDerivative(solution[component], axes);

/** The source for which `solution`, one formula a component, solves the form's equation: Σ (−1)^|α| ∂^α (c ∂^β u). */
export function sourceOf(form: Form, solution: readonly Coefficient[]): Expression[] {
  const terms = domainTerms(form.filter(({ stabilizes }) => !stabilizes));
  return solution.map((_, component) =>
    sum(
      terms.flatMap(({ coefficient, test, trial }) => {
        if (!trial || (test.component ?? 0) !== component) return [];
        const inner = multiply(expressionOf(coefficient), derivativeOf(solution, trial));
        return [multiply((-1) ** test.axes.length, physicalDerivative(inner, test.axes))];
      }),
    ),
  );
}

/** The Neumann data of `solution` for a second-order form: κ∇u·n, or the traction. */
export function fluxOf(form: Form, solution: readonly Coefficient[]): Expression[] {
  const terms = fluxTerms(form);
  return solution.map((_, r) =>
    sum(
      terms
        .filter(({ component }) => component === r)
        .map(({ coefficient, trial }) => multiply(coefficient, derivativeOf(solution, trial))),
    ),
  );
}
