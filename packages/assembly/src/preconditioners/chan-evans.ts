import { divide, multiply } from "@knotwork/expressions";
import { kroneckerMassInverse } from "@knotwork/kronecker";
import { blockDiagonalOperator, type LinearOperator, productOperator } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { type AssemblyMethod, assemble } from "../engines/assemble.js";
import { type Coefficient, expressionOf, requirePositive } from "../form/form.js";
import { massForm } from "../form/scalar-forms.js";
import { quantities } from "../form/variables.js";
import type { Space } from "../space/space.js";
import type { Preconditioner } from "./local-box.js";

export interface ChanEvansOptions {
  /** The positive c of the mass matrix ∫ c u·v; 1 by default. */
  readonly coefficient?: Coefficient;
  /** How the inner mass matrix is applied; `gauss` by default. Weighted quadrature would not be symmetric. */
  readonly method?: Extract<AssemblyMethod, "gauss" | "gauss-matrix-free">;
}

function whyNot({ domain, components }: Space, method: string): string | undefined {
  if (method !== "gauss" && method !== "gauss-matrix-free") return `gauss or gauss-matrix-free, not "${method}"`;
  if (domain.patches.length > 1) return `one patch, but there are ${domain.patches.length}`;
  if (components.some(({ size, patches }) => size !== patches[0].size)) return "a patch that is not glued to itself";
  return components.some(({ patches }) => patches[0].weights) ? "B-splines, not a NURBS basis" : undefined;
}

/**
 * The weight-adjusted inverse M̂⁻¹ M̂[1/ω] M̂⁻¹ of Chan and Evans, where M̂[w] is the parametric mass matrix with weight w,
 * M̂ = M̂[1], and M̂[ω] with ω = c |det J| is the matrix to precondition. It costs a product with a mass matrix more than
 * `massPreconditioner`; its condition number is lower on regular maps, and higher on singular ones.
 */
export function chanEvansPreconditioner(space: Space, options: ChanEvansOptions = {}): Preconditioner {
  const { coefficient = 1, method = "gauss" } = options;
  const need = whyNot(space, method);
  if (need) throw new RangeError(`chanEvansPreconditioner needs ${need}. massPreconditioner has no such limit.`);

  // An integral over the domain brings one factor |det J| of its own.
  const jacobian = quantities.jacobian();
  const weight = divide(1, multiply(expressionOf(coefficient), multiply(jacobian, jacobian)));
  const requirements = requirePositive(coefficient, "the mass coefficient");
  const adjusted = assemble(space, [{ ...massForm(space, weight)[0], requirements }], { method });
  const inverses = space.components.map(({ patches }) =>
    kroneckerMassInverse(patches[0].bases.map((basis) => splineIntegrals(basis))),
  );
  const inverse = blockDiagonalOperator(inverses);
  const product = productOperator([inverse, adjusted, inverse]);
  const apply: LinearOperator["apply"] = (x, y) => product.apply(x, y);
  const dispose = (): void => {
    for (const operator of [adjusted, ...inverses]) operator.dispose?.();
  };
  return { rows: space.size, columns: space.size, apply, applyTranspose: apply, dispose };
}
