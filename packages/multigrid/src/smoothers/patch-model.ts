import { type Form, roughSeparableModels, type SeparableModel, type Space } from "@knotwork/assembly";
import { matrixDiagonal } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import type { RowBandMatrix, SplineBasis } from "@knotwork/splines";
import type { LevelDescription } from "../level.js";

const known = new WeakMap<Form, WeakMap<Space, SeparableModel[][]>>();

/** By patch and component: the Kronecker sum that is nearest to the form. All levels of a hierarchy share one fit. */
export function modelsOf({ form, space, finest = space }: LevelDescription): SeparableModel[][] {
  const bySpace = known.get(form) ?? new WeakMap<Space, SeparableModel[][]>();
  const models = bySpace.get(finest) ?? roughSeparableModels(finest, form);
  known.set(form, bySpace.set(finest, models));
  return models;
}

export interface BandPair {
  readonly stiffness: RowBandMatrix;
  readonly mass: RowBandMatrix;
}

/** Σ_k M ⊗ … K_k … ⊗ M + shift · M ⊗ … ⊗ M on all functions of a patch. */
export interface PatchModel {
  readonly pairs: readonly BandPair[];
  readonly shift: number;
  /** By direction: the least K_ii / M_ii, which is large where the coupling is strong. */
  readonly strengths: readonly number[];
}

/**
 * A shift by this share of the weakest direction's strength leaves the modes of the coarse grids to them. The inverse
 * then reaches only a few elements far, so that it need fit only locally.
 */
const shiftShare = 0.2;

function strengthOf({ stiffness, mass }: BandPair): number {
  const masses = matrixDiagonal(mass);
  return matrixDiagonal(stiffness).reduce(
    (least, entry, i) => Math.min(least, entry / masses[i]),
    Number.POSITIVE_INFINITY,
  );
}

/** The model of a smoother on these bases. */
export function patchModel(bases: readonly SplineBasis[], model: SeparableModel): PatchModel {
  const { order, stiffnessWeights, massWeights, ends } = model;
  const pairs = bases.map((basis, k): BandPair => {
    const stiffness = splineIntegrals(basis, { testOrder: order, trialOrder: order, weight: stiffnessWeights[k] });
    stiffness.values[0] += ends[k][0];
    stiffness.values[stiffness.values.length - 1] += ends[k][1];
    return { stiffness, mass: splineIntegrals(basis, { weight: massWeights[k] }) };
  });
  const strengths = pairs.map(strengthOf);
  return { pairs, strengths, shift: model.shift + shiftShare * Math.min(...strengths) };
}

/** The diagonal of a Kronecker sum with a shift. */
export function diagonalOf(pairs: readonly BandPair[], shift: number): Float64Array {
  let [sums, products] = [Float64Array.of(shift), Float64Array.of(1)];
  for (const [k, pair] of pairs.entries()) {
    const [stiffness, mass] = [pair.stiffness, pair.mass].map(matrixDiagonal);
    const count = sums.length * mass.length;
    const [nextSums, nextProducts] = [count, k + 1 < pairs.length ? count : 0].map((size) => new Float64Array(size));
    for (let j = 0, at = 0; j < mass.length; j++)
      for (let i = 0; i < sums.length; i++) nextSums[at++] = sums[i] * mass[j] + products[i] * stiffness[j];
    for (let at = 0, j = 0; at < nextProducts.length; j++)
      for (let i = 0; i < sums.length; i++) nextProducts[at++] = products[i] * mass[j];
    [sums, products] = [nextSums, nextProducts];
  }
  return sums;
}
