// The approximate inverses of one subdomain: by fast diagonalization, by a preconditioner that is plugged in, or exact.
import { assemble, fastDiagonalizationPreconditioner } from "@knotwork/assembly";
import { roughSeparableModels } from "@knotwork/assembly/internal";
import type { PatchSide } from "@knotwork/geometry";
import { additiveSchwarz, axpy, identityOperator, type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { CsrMatrix, cholesky } from "@knotwork/sparse";
import type { LocalProblem } from "../core/local-problem.js";
import type { Primal } from "../core/primals.js";
import { tensorOrdering } from "../local/ordering.js";
import { Extension } from "./extension.js";
import type { InexactOptions, PatchAssembly } from "./options.js";
import { ascending, functionsOnSide, modelOperator, placesIn, regularizedForm } from "./patch-model.js";

export interface PatchInverses {
  /** About K_II⁻¹. */
  readonly interior: LinearOperator;
  /** About the extension of least energy. */
  readonly extension: Extension;
  /** Definite, and about K⁻¹ where the primals vanish. It is built when asked for. */
  whole(): LinearOperator;
  /** A cheap stand-in for K with the same kernel, if there is one. */
  readonly model?: LinearOperator | undefined;
}

/**
 * The mass term of the inverse, against the patch's lowest mode. It is so small that the basis of the primals holds the
 * constants of a floating patch to eight digits in energy. A patch that is held only at an edge or a vertex has no
 * constants, although its model does, and there the term stands for what holds it.
 */
function massShare({ patch: { space, dofs }, unknowns }: LocalProblem): number {
  const places = placesIn(unknowns, space.size);
  const isHeld = ({ side }: PatchSide): boolean => functionsOnSide(space, side).every((dof) => places[dof] < 0);
  return unknowns.length === dofs.length || space.domain.outerSides.some(isHeld) ? 1e-4 : 1;
}

/** (K + CᵀΓC)⁻¹, with Γ such that each primal gets the energy of its stiffest unknown. */
export function augmentedInverse(problem: LocalProblem, primals: readonly Primal[]): LinearOperator {
  const { operator, interiorCount, diagonal } = problem;
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  for (const { places, weights } of primals) {
    const stiffness = places.reduce((most, place) => Math.max(most, diagonal[interiorCount + place]), 0);
    for (const [i, row] of places.entries()) {
      for (const [j, column] of places.entries()) {
        rowIndices.push(interiorCount + row);
        columnIndices.push(interiorCount + column);
        values.push(stiffness * (weights[i] * weights[j]));
      }
    }
  }
  const { rows, columns } = operator;
  return cholesky(operator.toCsr().add(CsrMatrix.fromTriplets({ rows, columns, rowIndices, columnIndices, values })));
}

function exactInverses(problem: LocalProblem, primals: readonly Primal[], owner: Owner): PatchInverses {
  const { operator, interiorCount, unknowns, patch } = problem;
  const ordering = tensorOrdering(patch.space, unknowns.subarray(0, interiorCount));
  const interior =
    interiorCount === 0
      ? identityOperator(0)
      : owner.own(cholesky(operator.restrict(ascending(interiorCount)).toCsr(), { ordering }));
  return {
    interior,
    extension: new Extension([{ matrix: operator, inverse: interior }], interiorCount, operator.rows),
    whole: () => (operator.rows === 0 ? interior : owner.own(augmentedInverse(problem, primals))),
  };
}

/**
 * For a patch with copies of its neighbours' traces. Γ is eliminated exactly, penalty and all. What remains is
 * preconditioned by the interior block of the inverse on the patch's own functions, whatever the size of the penalty.
 */
function acrossCopies({ operator, interiorCount }: LocalProblem, own: LinearOperator, owner: Owner): LinearOperator {
  const size = operator.rows;
  const [inside, shared] = [ascending(interiorCount), ascending(size - interiorCount, interiorCount)];
  const rows = operator.restrict(shared, ascending(size)).toCsr();
  const all = ascending(shared.length);
  const coupling = rows.submatrix(all, inside);
  const rim = owner.own(cholesky(rows.submatrix(all, shared)));
  const [forces, response] = [0, 1].map(() => new Float64Array(own.rows));
  const [pull, rest] = [new Float64Array(interiorCount), new Float64Array(shared.length)];
  return operatorFromFunction(size, size, (r, z) => {
    const [onRim, valuesOnRim] = [r, z].map((vector) => vector.subarray(interiorCount));
    rim.apply(onRim, valuesOnRim);
    coupling.applyTranspose(valuesOnRim, pull);
    for (let i = 0; i < interiorCount; i++) forces[i] = r[i] - pull[i];
    own.apply(forces, response);
    z.set(response.subarray(0, interiorCount));
    coupling.apply(z.subarray(0, interiorCount), rest);
    axpy(-1, rim.solve(rest), valuesOnRim);
  });
}

export function patchInverses(
  problem: LocalProblem,
  primals: readonly Primal[],
  { local, assembly }: { local: NonNullable<InexactOptions["local"]>; assembly: PatchAssembly },
  owner: Owner,
): PatchInverses {
  const { patch, unknowns, interiorCount, operator } = problem;
  const { space, form } = patch;
  const own = unknowns.filter((unknown) => unknown < space.size);
  const hasCopies = own.length < unknowns.length;
  if (local === "direct" || (interiorCount === 0 && !operator.isMatrixFree))
    return exactInverses(problem, primals, owner);

  const inside = unknowns.subarray(0, interiorCount);
  const share = massShare(problem);
  const models = roughSeparableModels(space, form);
  const diagonalized = (list: Int32Array, regularization: number): LinearOperator =>
    owner.own(fastDiagonalizationPreconditioner(space, form, { unknowns: list, models, regularization }));
  const model = modelOperator(space, models[0], unknowns, owner);
  const stages = [{ matrix: model as LinearOperator, inverse: diagonalized(inside, 0) }];
  let onOwn = (): LinearOperator => diagonalized(own, share);
  if (typeof local === "function") {
    const definite = regularizedForm(patch, share);
    const matrix = owner.own(assemble(space, definite, assembly));
    const plugged = (list: Int32Array): LinearOperator => {
      if (list.length === 0) return identityOperator(0);
      const [sorted, places] = [list.toSorted(), placesIn(list, space.size)];
      const inverse = owner.own(local(space, definite, { operator: matrix.restrict(sorted), unknowns: sorted }));
      return additiveSchwarz(list.length, [{ indices: sorted.map((unknown) => places[unknown]), operator: inverse }]);
    };
    stages.push({ matrix: operator, inverse: plugged(inside) });
    onOwn = () => plugged(own);
  }
  return {
    interior: stages[stages.length - 1].inverse,
    extension: new Extension(stages, interiorCount, operator.rows),
    whole: () => (hasCopies ? acrossCopies(problem, onOwn(), owner) : onOwn()),
    model: patch.dofs.length > space.size || stages.length > 1 || space.components.length > 1 ? undefined : model,
  };
}
