// The two preconditioners of a floating patch: an inverse of A + H⁻² M, and the Schur complement on its rim.
import {
  assemble,
  expressionOf,
  fastDiagonalizationPreconditioner,
  integrate,
  type PatchProblem,
  type Term,
} from "@knotwork/assembly";
import { roughSeparableModels, type SeparableModel } from "@knotwork/assembly/internal";
import { sum } from "@knotwork/expressions";
import { identityOperator, type LinearOperator } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { cholesky } from "@knotwork/sparse";
import type { Action } from "../core/krylov.js";
import type { LocalProblem } from "../core/local-problem.js";
import { Extension } from "../inexact/extension.js";
import { inexactSchur } from "../inexact/nested.js";
import { ascending, diameterOf, modelOperator, regularizedForm, squareTerms } from "../inexact/patch-model.js";
import { tensorOrdering } from "../local/ordering.js";

/** Sparse Cholesky; fast diagonalization with the geometry in its weights; or with constant coefficients on the unit cube. */
export type FloatingLocal = "direct" | "fast-diagonalization" | "parametric";

type Problem = Pick<LocalProblem, "patch" | "unknowns" | "interiorCount" | "operator" | "diagonal">;

export interface FloatingSolvers {
  readonly inverse: LinearOperator;
  readonly schur: Action;
}

/** w ↦ (X E w)_Γ, which is the Schur complement of X if `interior` is exact. */
function schurOf(matrix: LinearOperator, interior: LinearOperator, isExact: boolean): Action {
  const extension = new Extension([{ matrix, inverse: interior }], interior.rows, matrix.rows);
  if (!isExact) return inexactSchur(matrix, extension);
  const forces = new Float64Array(matrix.rows);
  return (w, y) => {
    matrix.apply(extension.extend(w), forces);
    y.set(forces.subarray(interior.rows));
  };
}

function exactSolvers({ patch, unknowns, interiorCount, operator }: Problem, owner: Owner): FloatingSolvers {
  const factor = (matrix: Problem["operator"], list: Int32Array): LinearOperator =>
    list.length === 0
      ? identityOperator(0)
      : owner.own(cholesky(matrix.toCsr(), { ordering: tensorOrdering(patch.space, list) }));
  const definite = assemble(patch.space, regularizedForm(patch, 1));
  try {
    const interior = factor(operator.restrict(ascending(interiorCount)), unknowns.subarray(0, interiorCount));
    return { inverse: factor(definite.restrict(unknowns), unknowns), schur: schurOf(operator, interior, true) };
  } finally {
    definite.dispose();
  }
}

/** Direction k takes the place of axis k, with the mean coefficients, on a cube as wide as the patch's diameter. */
function parametricModels({ space, form }: PatchProblem): SeparableModel[] {
  const [diameter, d] = [diameterOf(space), space.domain.dimension];
  const coarsely = { ...space, quadraturePoints: space.quadraturePoints.map(() => 2) };
  return space.components.map(({ patches: [{ bases }] }, r) => {
    const total = (terms: Term[]) =>
      sum(terms.flatMap(({ coefficient, test }) => ((test.component ?? 0) === r ? [expressionOf(coefficient)] : [])));
    const along = bases.map((_, k) => total(squareTerms(form, 1).filter(({ test }) => test.axes[0] === k)));
    const [measure, reaction, ...diffusions] = integrate(coarsely, [1, total(squareTerms(form, 0)), ...along]);
    if (!diffusions.every((diffusion) => diffusion > 0))
      throw new RangeError(`Fast diagonalization needs diffusion in every direction, and component ${r} has none.`);
    return {
      order: 1,
      stiffnessWeights: bases.map(
        ({ start, end }, k) =>
          () =>
            (diffusions[k] / measure) * diameter ** (d - 2) * (end - start),
      ),
      massWeights: bases.map(
        ({ start, end }) =>
          () =>
            1 / (end - start),
      ),
      shift: Math.max(0, reaction / measure) * diameter ** d,
      ends: bases.map(() => [0, 0]),
    };
  });
}

/** @param isBox - Whether the interior is all that lies inside the patch's sides. */
export function floatingSolvers(problem: Problem, local: FloatingLocal, isBox: boolean, owner: Owner): FloatingSolvers {
  if (local === "direct") return exactSolvers(problem, owner);
  const { patch, unknowns, interiorCount } = problem;
  const { space, form } = patch;
  const models = local === "parametric" ? [parametricModels(patch)] : roughSeparableModels(space, form);
  const diagonal = local === "parametric" ? undefined : problem.diagonal;
  const regularization = 1 / space.domain.dimension;
  const inverse = owner.own(
    fastDiagonalizationPreconditioner(space, form, { unknowns, models, diagonal, regularization }),
  );
  const model = modelOperator(space, models[0], unknowns, owner);
  const inside = unknowns.subarray(0, interiorCount);
  const interior = owner.own(fastDiagonalizationPreconditioner(space, form, { unknowns: inside, models }));
  const schur = schurOf(model, interior, isBox);
  if (!diagonal) return { inverse, schur };
  const scales = model
    .diagonal()
    .slice(interiorCount)
    .map((entry, i) => Math.sqrt(Math.abs(diagonal[interiorCount + i]) / entry));
  const scaled = new Float64Array(scales.length);
  return {
    inverse,
    schur(w, y) {
      for (let i = 0; i < y.length; i++) scaled[i] = scales[i] * w[i];
      schur(scaled, y);
      for (let i = 0; i < y.length; i++) y[i] *= scales[i];
    },
  };
}
