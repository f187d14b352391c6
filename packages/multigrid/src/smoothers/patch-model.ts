import type { Form, Space } from "@knotwork/assembly";
import { roughSeparableModels, type SeparableModel } from "@knotwork/assembly/internal";
import { matrixDiagonal } from "@knotwork/linalg";
import { compositeGauss, splineIntegrals } from "@knotwork/quadrature";
import { collocate, type RowBandMatrix, type SplineBasis } from "@knotwork/splines";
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

/** A band of ∫ Bᵢ⁽ᵐ⁾ Bⱼ⁽ᵐ⁾, and each element's share of it, which begins at function firsts[e]. */
interface ElementMatrices {
  readonly whole: RowBandMatrix;
  readonly firsts: Int32Array;
  readonly blocks: Float64Array;
}

const elementMatrices = new WeakMap<SplineBasis, ElementMatrices[]>();

function elementMatricesOf(basis: SplineBasis, order: number): ElementMatrices {
  const byOrder = elementMatrices.get(basis) ?? [];
  elementMatrices.set(basis, byOrder);
  if (byOrder[order]) return byOrder[order];
  const n = basis.degree + 1;
  const rule = compositeGauss(basis.breakpoints, n);
  const { first, values } = collocate(basis, rule.points, order);
  const blocks = new Float64Array(basis.elementCount * n * n);
  for (let q = 0; q < first.length; q++) {
    for (let a = 0, at = Math.floor(q / n) * n * n; a < n; a++)
      for (let b = 0; b < n; b++) blocks[at++] += rule.weights[q] * (values[q * n + a] * values[q * n + b]);
  }
  const whole = splineIntegrals(basis, { testOrder: order, trialOrder: order, rule });
  byOrder[order] = { whole, firsts: first.filter((_, q) => q % n === 0), blocks };
  return byOrder[order];
}

/** ∫ weight · Bᵢ⁽ᵐ⁾ Bⱼ⁽ᵐ⁾ with the weight at the middle of each element, so that patches with one basis share the integrals. */
function weightedMatrix(basis: SplineBasis, order: number, weight: (u: number) => number): RowBandMatrix {
  const { whole, firsts, blocks } = elementMatricesOf(basis, order);
  const { breakpoints, degree } = basis;
  const values = new Float64Array(whole.values.length);
  for (let e = 0, at = 0; e < firsts.length; e++) {
    const factor = weight((breakpoints[e] + breakpoints[e + 1]) / 2);
    for (let i = firsts[e]; i <= firsts[e] + degree; i++) {
      const start = i * whole.width + firsts[e] - whole.first[i];
      for (let b = 0; b <= degree; b++) values[start + b] += factor * blocks[at++];
    }
  }
  return { ...whole, values };
}

/** The matrices of a direction without any weight. They are shared: do not change them. */
export const parametricPair = (basis: SplineBasis): BandPair => ({
  mass: elementMatricesOf(basis, 0).whole,
  stiffness: elementMatricesOf(basis, 1).whole,
});

/** The model of a smoother on these bases, above a mesh that is `meshRatio` times as coarse. */
export function patchModel(bases: readonly SplineBasis[], model: SeparableModel, meshRatio = 2): PatchModel {
  const { order, stiffnessWeights, massWeights, ends } = model;
  const pairs = bases.map((basis, k): BandPair => {
    const stiffness = weightedMatrix(basis, order, stiffnessWeights[k]);
    stiffness.values[0] += ends[k][0];
    stiffness.values[stiffness.values.length - 1] += ends[k][1];
    return { stiffness, mass: weightedMatrix(basis, 0, massWeights[k]) };
  });
  const strengths = pairs.map(strengthOf);
  return { pairs, strengths, shift: model.shift + shiftShare * (2 / meshRatio) * Math.min(...strengths) };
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
