import { type Coefficient, expressionOf, integrate, physicalDerivative } from "@knotwork/assembly";
import { dot, type Expression, subtract } from "@knotwork/expressions";
import { flowFields } from "./forms.js";
import type { StokesResult } from "./solve.js";
import type { StokesSpace } from "./space.js";

export interface KnownFlow {
  readonly velocity: readonly Coefficient[];
  readonly pressure: Coefficient;
}

export interface StokesErrors {
  /** Of the velocity: ‖e‖ and √(‖e‖² + ‖∇e‖²). */
  readonly l2: number;
  readonly h1: number;
  readonly pressureL2: number;
}

/** Absolute errors, by the space's Gauss rule. On a closed piece the two pressures are compared without their means. */
export function stokesErrors(
  space: StokesSpace,
  { coefficients: field, closedPieces }: Pick<StokesResult, "coefficients" | "closedPieces">,
  exact: KnownFlow,
): StokesErrors {
  const { velocity, gradient, pressure } = flowFields(space);
  if (exact.velocity.length !== velocity.length)
    throw new RangeError(
      `The exact velocity has ${exact.velocity.length} component(s), but the flow has ${velocity.length}.`,
    );
  const errors = velocity.map((entry, r) => subtract(entry, expressionOf(exact.velocity[r])));
  const slopes = gradient.flatMap((row, r) =>
    row.map((entry, k) => subtract(entry, physicalDerivative(exact.velocity[r], k))),
  );
  const gap = subtract(pressure, expressionOf(exact.pressure));
  const square = (parts: readonly Expression[]): Expression => dot(parts, parts);
  const closed = new Set(closedPieces.flat());
  const open = [...space.meshes.keys()].filter((patch) => !closed.has(patch));
  const totals = [0, 0, 0];
  for (const patches of [open, ...closedPieces]) {
    const [integral, measure] = patches === open ? [0, 1] : integrate(space, [gap, 1], { field, patches });
    const integrands = [errors, slopes, [subtract(gap, integral / measure)]].map(square);
    for (const [k, part] of integrate(space, integrands, { field, patches }).entries()) totals[k] += part;
  }
  return { l2: Math.sqrt(totals[0]), h1: Math.sqrt(totals[0] + totals[1]), pressureL2: Math.sqrt(totals[2]) };
}
