// The Kronecker sum that is nearest to one component of a form on one patch.
import { constant, type Expression } from "@knotwork/expressions";
import { sideDirection, sideIsUpper } from "@knotwork/geometry";
import { fitSeparable } from "@knotwork/kronecker";
import { tensorSize } from "@knotwork/splines";
import type { PreparedIntegral } from "../form/prepare.js";
import { type ParametricForm, parametricForm } from "../grid/parametric-form.js";
import { type Frame, kindsOf, type Piece, patchPiece, piecesOf, pointCounts, thinPiece } from "../grid/piece.js";
import { samplePiece } from "../sample.js";
import type { Space } from "../space/space.js";

type Weight = (u: number) => number;

/** Σ_k ∫ ω_k Π_(l≠k) μ_l ∂_kᵐu ∂_kᵐv + shift ∫ Π μ_l u v + Σ_k Σ_ends ends[k] ∫ Π_(l≠k) μ_l u v. */
export interface SeparableModel {
  /** m: 1 for diffusion, 2 for a plate. */
  readonly order: number;
  readonly stiffnessWeights: readonly Weight[];
  readonly massWeights: readonly Weight[];
  readonly shift: number;
  /** By direction: at the lower and the upper end. They stand for Robin terms and penalties. */
  readonly ends: number[][];
}

/** Samples in each direction, by dimension. More hardly change the iteration count. */
const samplesInside = [0, 4096, 128, 16];
const samplesOnSides = 8;

/** Geometric interpolation, which stays positive; constant beyond the outer points. */
function interpolant(points: Float64Array, values: Float64Array): Weight {
  return (u) => {
    let [low, high] = [0, points.length - 1];
    if (u <= points[low] || u >= points[high]) return values[u <= points[low] ? low : high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle] <= u) low = middle;
      else high = middle;
    }
    return values[low] * (values[high] / values[low]) ** ((u - points[low]) / (points[high] - points[low]));
  };
}

/** NURBS are modelled as B-splines; the diagonal scaling makes up for the weights. */
function polynomialForm(space: Space, integral: PreparedIntegral, piece: Piece): ParametricForm {
  return parametricForm(
    integral,
    kindsOf(space, piece).map((kind) => ({ ...kind, rationalComponents: kind.rationalComponents.map(() => false) })),
  );
}

/** The coefficient of ∂^orders u · ∂^orders v for one component on one frame. */
function squareCoefficient(
  { terms }: ParametricForm,
  frame: number,
  component: number,
  orders: readonly number[],
): Expression | undefined {
  const wanted = JSON.stringify({ frame, component, orders });
  return terms.find(({ test, trial }) => JSON.stringify(test) === wanted && JSON.stringify(trial) === wanted)
    ?.coefficient;
}

function modelInside(
  space: Space,
  integral: PreparedIntegral,
  patch: number,
  component: number,
  field?: Float64Array,
): SeparableModel {
  const { dimension } = space.domain;
  const piece = thinPiece(patchPiece(space, patch), samplesInside[dimension]);
  const form = polynomialForm(space, integral, piece);
  const zeros = new Array<number>(dimension).fill(0);
  const coefficientsOf = (order: number) =>
    zeros.map((_, k) => squareCoefficient(form, 0, component, zeros.with(k, order)));
  const order = [3, 2, 1].find((candidate) => coefficientsOf(candidate).every(Boolean));
  if (!order)
    throw new RangeError(
      `Fast diagonalization needs diffusion in every direction, and component ${component} has none.`,
    );
  const reaction = squareCoefficient(form, 0, component, zeros);
  const values = [...(coefficientsOf(order) as Expression[]), reaction ?? constant(0)];
  const samples = samplePiece(space, piece, values, { requirements: form.requirements, field });
  const reactions = (samples.pop() as Float64Array).map((entry) => Math.max(entry, 0));
  const fit = fitSeparable(samples, pointCounts(piece), { reaction: reaction && reactions });
  const interpolants = (weights: Float64Array[]): Weight[] =>
    weights.map((own, k) => interpolant(piece[0].axes[k].points, own));
  return {
    order,
    stiffnessWeights: interpolants(fit.stiffnessWeights),
    massWeights: interpolants(fit.massWeights),
    shift: fit.shift,
    ends: zeros.map(() => [0, 0]),
  };
}

/** The mean over a side of coefficient / Π μ_l. */
function endWeight({ massWeights }: SeparableModel, { directions, axes }: Frame, samples: Float64Array): number {
  const counts = axes.map(({ points }) => points.length);
  const massWeightAt = (index: number): number =>
    directions.slice(0, -1).reduce((product, direction, k) => {
      const point = axes[k].points[Math.floor(index / tensorSize(counts.slice(0, k))) % counts[k]];
      return product * massWeights[direction](point);
    }, 1);
  return samples.reduce((total, entry, index) => total + Math.max(entry, 0) / massWeightAt(index), 0) / samples.length;
}

/** By patch and component. */
export function separableModels(
  space: Space,
  integrals: readonly PreparedIntegral[],
  field?: Float64Array,
): SeparableModel[][] {
  const inside = integrals.find(({ over }) => over === "domain");
  if (!inside) throw new RangeError("Fast diagonalization needs a form with an integral over the domain.");
  const models = space.meshes.map((_, patch) =>
    space.components.map((_, component) => modelInside(space, inside, patch, component, field)),
  );
  const zeros = new Array<number>(space.domain.dimension).fill(0);
  for (const integral of integrals.filter((other) => other !== inside)) {
    for (const piece of piecesOf(space, integral.over).map((whole) => thinPiece(whole, samplesOnSides))) {
      const form = polynomialForm(space, integral, piece);
      const uses = piece.flatMap((frame, index) =>
        models[frame.patch].map((model, component) => ({
          frame,
          model,
          value: squareCoefficient(form, index, component, zeros) ?? constant(0),
        })),
      );
      const samples = samplePiece(
        space,
        piece,
        uses.map(({ value }) => value),
        { field },
      );
      for (const [k, { frame, model }] of uses.entries()) {
        const side = frame.side as number;
        model.ends[sideDirection(side)][Number(sideIsUpper(side))] += endWeight(model, frame, samples[k]);
      }
    }
  }
  return models;
}
