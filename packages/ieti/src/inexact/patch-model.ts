// What stands in for the matrix of a patch: a Kronecker sum for each component, or the form with a small mass term.
import { expressionOf, type Form, type PatchProblem, type Space, type Term, value } from "@knotwork/assembly";
import type { SeparableModel } from "@knotwork/assembly/internal";
import { multiply } from "@knotwork/expressions";
import { boundingBox, sideIndices } from "@knotwork/geometry";
import { kroneckerSum } from "@knotwork/kronecker";
import { additiveSchwarz, axpy, diagonalOperator, type LinearOperator } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { splineIntegrals } from "@knotwork/quadrature";

export const ascending = (count: number, from = 0): Int32Array => new Int32Array(count).map((_, i) => from + i);

/** For each number below `size`, its place in the list, or −1. */
export function placesIn(list: Int32Array, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < list.length; i++) if (list[i] < size) places[list[i]] = i;
  return places;
}

/** Of all components, in the space of one patch. */
export function functionsOnSide({ components, offsets }: Space, side: number): number[] {
  return components.flatMap(({ patches, dofs }, r) =>
    Array.from(sideIndices(patches[0].sizes, side), (i) => offsets[r] + dofs[0][i]),
  );
}

export function diameterOf({ domain }: Space): number {
  const { min, max } = boundingBox(domain);
  return Math.hypot(...max.map((high, axis) => high - min[axis]));
}

/** The terms over the domain that have the same derivative, of this order, on both sides. */
export function squareTerms(form: Form, order: number): Term[] {
  return form
    .flatMap(({ over = "domain", terms }) => (over === "domain" ? terms : []))
    .filter(
      ({ test, trial }) =>
        test.axes.length === order &&
        `${test.axes}` === `${trial?.axes}` &&
        (test.component ?? 0) === (trial?.component ?? 0),
    );
}

/** The form plus share · H⁻² ∫ κ u v, with κ the mean diffusion over the axes and H the diameter of the patch. */
export function regularizedForm({ space, form }: PatchProblem, share: number): Form {
  // A power of two, so that patches of like size share their kernels.
  const factor = 2 ** Math.round(Math.log2(share / (space.domain.dimension * diameterOf(space) ** 2)));
  const terms = squareTerms(form, 1).map(({ coefficient, test: { component } }) => ({
    coefficient: multiply(factor, expressionOf(coefficient)),
    test: value(component),
    trial: value(component),
  }));
  return [...form, { terms }];
}

/** The Kronecker sums of the components, on the listed local functions. Copies of the neighbours' have zero rows. */
export function modelOperator(
  space: Space,
  models: readonly SeparableModel[],
  unknowns: Int32Array,
  owner: Owner,
): Required<Pick<LinearOperator, "diagonal">> & LinearOperator {
  const places = placesIn(unknowns, space.size);
  const parts = space.components.map(({ patches: [{ bases }], dofs }, r) => {
    const { order, stiffnessWeights, massWeights, shift, ends } = models[r];
    const pairs = bases.map((basis, k) => {
      const stiffness = splineIntegrals(basis, { testOrder: order, trialOrder: order, weight: stiffnessWeights[k] });
      const mass = splineIntegrals(basis, { weight: massWeights[k] });
      stiffness.values[0] += ends[k][0];
      stiffness.values[stiffness.values.length - 1] += ends[k][1];
      if (k === 0) axpy(shift, mass.values, stiffness.values);
      return { stiffness, mass };
    });
    return { indices: dofs[0].map((dof) => places[space.offsets[r] + dof]), operator: owner.own(kroneckerSum(pairs)) };
  });
  const diagonal = (): Float64Array => {
    const entries = new Float64Array(unknowns.length);
    for (const { indices, operator } of parts) {
      const own = operator.diagonal?.() as Float64Array;
      for (let i = 0; i < own.length; i++) if (indices[i] >= 0) entries[indices[i]] += own[i];
    }
    return entries;
  };
  const copies = ascending(unknowns.length).filter((i) => unknowns[i] >= space.size);
  const idle = { indices: copies, operator: diagonalOperator(new Float64Array(copies.length)) };
  return { ...additiveSchwarz(unknowns.length, [...parts, idle], { weighting: "none" }), diagonal };
}
