import type { FormOperator, Preconditioner } from "@knotwork/assembly";
import { applyOperator } from "@knotwork/linalg";
import { type CsrMatrix, directSolver, tensorDissection } from "@knotwork/sparse";
import { type Anchor, addConstant, integralOf } from "./floating.js";
import type { LinearProblem } from "./settings.js";

/** One patch without seams is ordered by its tensor structure, and anything else by its graph. */
function orderingOf({ space, constraints }: LinearProblem): Int32Array | undefined {
  const [scalar] = space.components;
  if (
    scalar.patches.length > 1 ||
    space.domain.interfaces.length > 0 ||
    space.components.some((other) => other !== scalar)
  )
    return undefined;
  const unknowns = new Int32Array(space.size).fill(-1);
  for (const [unknown, dof] of constraints.unknowns.entries()) unknowns[dof] = unknown;
  return tensorDissection(scalar.patches[0].sizes, scalar.patches[0].bases, {
    components: space.components.length,
    unknowns,
  });
}

/** Doubles the largest diagonal entry of a part, which makes it regular. Returns that unknown. */
function pin({ rowStarts, columnIndices, values }: CsrMatrix, diagonal: Float64Array, { unknowns }: Anchor): number {
  const row = unknowns.reduce((best, unknown) =>
    Math.abs(diagonal[unknown]) > Math.abs(diagonal[best]) ? unknown : best,
  );
  values[columnIndices.indexOf(row, rowStarts[row])] *= 2;
  return row;
}

/**
 * The inverse of A + Σ α m mᵀ, by a sparse factorization of A with one unknown of each floating part pinned:
 * u = B⁻¹(b − λ m) solves A u + λ m = b if λ makes the pinned unknown vanish.
 */
export function directInverse(
  problem: LinearProblem,
  operator: FormOperator,
  anchors: readonly Anchor[],
): Preconditioner {
  const matrix = operator.toCsr();
  const diagonal = matrix.diagonal();
  const pins = anchors.map((anchor) => pin(matrix, diagonal, anchor));
  const factors = directSolver(matrix, { symmetric: operator.symmetric, ordering: orderingOf(problem) });
  const integrals = new Float64Array(matrix.rows);
  for (const anchor of anchors)
    for (const [i, unknown] of anchor.unknowns.entries()) integrals[unknown] = anchor.integrals[i];
  const response = anchors.length > 0 ? applyOperator(factors, integrals) : integrals;
  const apply = (x: Float64Array, y: Float64Array): void => {
    factors.apply(x, y);
    for (const [k, anchor] of anchors.entries()) {
      const multiplier = y[pins[k]] / response[pins[k]];
      for (const unknown of anchor.unknowns) y[unknown] -= multiplier * response[unknown];
      addConstant(anchor, (multiplier / anchor.stiffness - integralOf(anchor, y)) / anchor.measure, y);
    }
  };
  return { rows: matrix.rows, columns: matrix.rows, apply, dispose: () => factors.dispose() };
}
