import type { FormOperator, Preconditioner } from "@knotwork/assembly";
import { applyOperator, axpy, denseMatrix, type LinearOperator, lu } from "@knotwork/linalg";
import { type CsrMatrix, directSolver, tensorDissection } from "@knotwork/sparse";
import type { Anchor } from "./anchors.js";
import { placesOfUnknowns, weightedSum } from "./floating.js";
import type { LinearProblem } from "./settings.js";

/** One patch without seams is ordered by its tensor structure, and anything else by its graph. */
function orderingOf(problem: LinearProblem): Int32Array | undefined {
  const { space } = problem;
  const [scalar] = space.components;
  if (
    scalar.patches.length > 1 ||
    space.domain.interfaces.length > 0 ||
    space.components.some((other) => other !== scalar)
  )
    return undefined;
  return tensorDissection(scalar.patches[0].sizes, scalar.patches[0].bases, {
    components: space.components.length,
    unknowns: placesOfUnknowns(problem),
  });
}

/** sign · w wᵀ, with w = weights on some unknowns. */
interface Update {
  readonly sign: number;
  readonly unknowns: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/**
 * Doubles one diagonal entry for each motion of a piece, which makes the matrix regular. Elimination with pivoting
 * chooses stiff unknowns on which the motions differ most. Returns the updates that undo it.
 */
function pin(
  { rowStarts, columnIndices, values }: CsrMatrix,
  diagonal: Float64Array,
  piece: readonly Anchor[],
): Update[] {
  const { unknowns } = piece[0];
  const shapes = piece.map(({ shape }) => shape.map((entry, i) => entry * Math.sqrt(Math.abs(diagonal[unknowns[i]]))));
  return shapes.map((shape, k) => {
    const pivot = shape.reduce((best, entry, i) => (Math.abs(entry) > Math.abs(shape[best]) ? i : best), 0);
    for (const later of shapes.slice(k + 1)) axpy(-later[pivot] / shape[pivot], shape, later);
    const row = unknowns[pivot];
    values[columnIndices.indexOf(row, rowStarts[row])] *= 2;
    return { sign: -Math.sign(diagonal[row]), unknowns: [row], weights: [Math.sqrt(Math.abs(diagonal[row]))] };
  });
}

/** Woodbury's formula: takes y = B⁻¹x to (B + Σ updates)⁻¹x, in place. B⁻¹ keeps the updates within `unknowns`. */
function updater(inverse: LinearOperator, updates: readonly Update[], unknowns: Int32Array): (y: Float64Array) => void {
  const productsWith = (y: Float64Array): Float64Array =>
    Float64Array.from(updates, (update) => weightedSum(update.unknowns, update.weights, y));
  const count = updates.length;
  const capacitance = denseMatrix(count, count);
  const responses = updates.map(({ sign, unknowns: own, weights }, j) => {
    const column = new Float64Array(inverse.rows);
    for (let i = 0; i < own.length; i++) column[own[i]] = weights[i];
    const response = applyOperator(inverse, column);
    for (const [i, product] of productsWith(response).entries())
      capacitance.values[i * count + j] = product + (i === j ? sign : 0);
    return Float64Array.from(unknowns, (unknown) => response[unknown]);
  });
  const factors = lu(capacitance);
  return (y) => {
    for (const [j, amount] of factors.solve(productsWith(y)).entries())
      for (let i = 0; i < unknowns.length; i++) y[unknowns[i]] -= amount * responses[j][i];
  };
}

/**
 * The inverse of A + Σ α m mᵀ, from a sparse factorization of A with one unknown pinned for each motion. It is exact
 * even where a motion is only nearly in the kernel of A.
 */
export function directInverse(
  problem: LinearProblem,
  operator: FormOperator,
  anchors: readonly Anchor[],
): Preconditioner {
  const matrix = operator.toCsr();
  const diagonal = matrix.diagonal();
  // The motions that couple: the rigid ones of a piece, which share their unknowns.
  const pieces = [...new Set(anchors.map(({ unknowns }) => unknowns))].map((own) =>
    anchors.filter(({ unknowns }) => unknowns === own),
  );
  const pins = pieces.map((piece) => pin(matrix, diagonal, piece));
  const factors = directSolver(matrix, { symmetric: operator.symmetric, ordering: orderingOf(problem) });
  const updaters = pieces.map((piece, k) => {
    const springs = piece.map(({ unknowns, integrals, stiffness }) => ({
      sign: 1,
      unknowns,
      weights: integrals.map((integral) => Math.sqrt(stiffness) * integral),
    }));
    return updater(factors, [...pins[k], ...springs], piece[0].unknowns);
  });
  const apply = (x: Float64Array, y: Float64Array): void => {
    factors.apply(x, y);
    for (const update of updaters) update(y);
  };
  return { rows: matrix.rows, columns: matrix.rows, apply, dispose: () => factors.dispose() };
}
