// Δ²u = f in the form ∫ Δu Δv = ∫ f v + ∮ Δu ∂v/∂n, for v that vanish on the boundary.
import { type Expression, multiply, sum } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import { type Coefficient, expressionOf, type Form, partial, requireFinite } from "../form/form.js";
import { normalDerivativeTerms } from "../form/scalar-forms.js";
import { physicalDerivative } from "../form/variables.js";
import { range } from "../memo.js";
import type { Space } from "../space/space.js";

/** ∫ Δu Δv. It refuses functions that are not C¹, and so needs one patch without a seam. */
export function biharmonicForm(space: Space): Form {
  const seconds = range(space.domain.dimension).map((k) => partial([k, k]));
  const terms = seconds.flatMap((test) => seconds.map((trial) => ({ coefficient: 1, test, trial })));
  return [{ terms, continuity: 1 }];
}

/** The load ∮ g ∂v/∂n, which gives Δu = g on simply supported sides. */
export function laplacianLoad(space: Space, laplacian: Coefficient, sides: readonly PatchSide[]): Form {
  const terms = normalDerivativeTerms(space).map(({ coefficient, test }) => ({
    coefficient: multiply(coefficient, expressionOf(laplacian)),
    test,
  }));
  return [{ over: sides, terms, requirements: [requireFinite(laplacian, "the Laplacian on the boundary")] }];
}

export function laplacianOf(formula: Coefficient, dimension: number): Expression {
  return sum(range(dimension).map((k) => physicalDerivative(formula, [k, k])));
}
