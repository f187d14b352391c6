// The subspace-corrected mass smoother of Hofreither and Takacs, in its multi-patch form.
import type { SeparableModel } from "@knotwork/assembly/internal";
import { kroneckerProduct } from "@knotwork/kronecker";
import {
  axpy,
  cholesky,
  estimateSpectrum,
  type LinearOperator,
  matrixOperator,
  operatorFromFunction,
  scaledOperator,
  sumOperator,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import type { SplineBasis } from "@knotwork/splines";
import { congruence } from "../bands.js";
import { localUnknowns } from "../indices.js";
import { checkPositive, computeResidual, type LevelDescription, type SmootherFactory } from "../level.js";
import { smootherSequence } from "./compose.js";
import { positiveDiagonal, spectralRadius } from "./damping.js";
import { diagonalOf, modelsOf } from "./patch-model.js";
import { allSides, type Box, diagonalOn, pieceInverse, sumOfCorrections } from "./pieces.js";
import { type DampingOptions, dampedSmoother, gaussSeidelSmoother } from "./point.js";
import { type SplitTransform, splitTransform } from "./split-transform.js";
import { type Splitting, splitBasis } from "./splitting.js";

export interface MassSmootherOptions extends DampingOptions {
  /**
   * The papers' δ. With it the smoother is theirs: it ignores geometry and coefficients, and replaces K₀ by M₀ / (δ h²).
   * By default that bound is computed, each direction gets its weight, and the whole is scaled to the operator's diagonal.
   */
  readonly scaling?: number;
  /** The variant with p inner steps on A + h⁻² M: true, or the papers' damping ϱ of those steps. */
  readonly innerSteps?: boolean | number;
}

/** Σ_k stiffness[k] · M ⊗ … K_k … ⊗ M + reaction · M ⊗ … ⊗ M, on the parameter domain. */
interface Weights {
  readonly stiffness: readonly number[];
  readonly reaction: number;
}

const shortestSpan = ({ breakpoints }: SplineBasis): number =>
  breakpoints.reduce(
    (least, u, i) => (i > 0 ? Math.min(least, u - breakpoints[i - 1]) : least),
    Number.POSITIVE_INFINITY,
  );

function weightsOf(bases: readonly SplineBasis[], model?: SeparableModel): Weights {
  if (!model) return { stiffness: bases.map(() => 1), reaction: 0 };
  const means = (weights: SeparableModel["massWeights"]): number[] =>
    bases.map((basis, k) =>
      Math.exp(basis.greville().reduce((sum, u) => sum + Math.log(weights[k](u)), 0) / basis.size),
    );
  const masses = means(model.massWeights);
  const volume = masses.reduce((product, mass) => product * mass);
  return {
    stiffness: means(model.stiffnessWeights).map((weight, k) => (weight * volume) / masses[k]),
    reaction: model.shift * volume,
  };
}

/** The least σ with K₀ ≤ σ M₀. It is below 12 / h² for the smoothest splines, and more where knots repeat. */
function smoothBound({ stiffness, smooth, smoothMass }: Splitting): number {
  if (smooth.columns === 0) return 0;
  const operator = matrixOperator(congruence(stiffness, smooth));
  return estimateSpectrum(operator, { preconditioner: cholesky(smoothMass), steps: 20 }).largest;
}

/** 1 / (reaction + Σ_k stiffness[k] · w_k[i_k]), where w_k holds σ_k for S₀ and the eigenvalues of the outliers. */
function reciprocals(splittings: readonly Splitting[], bounds: readonly number[], weights: Weights): Float64Array {
  const sums = splittings.reduce((inner, { smooth, eigenvalues, mass }, k) => {
    const outer = new Float64Array(inner.length * mass.rows);
    for (let j = 0, at = 0; j < mass.rows; j++) {
      const term = weights.stiffness[k] * (j < smooth.columns ? bounds[k] : eigenvalues[j - smooth.columns]);
      for (let i = 0; i < inner.length; i++) outer[at++] = inner[i] + term;
    }
    return outer;
  }, Float64Array.of(weights.reaction));
  return sums.map((sum) => 1 / sum);
}

/** √(diagonal of the weighted parametric matrix / diagonal). */
function diagonalScales(splittings: readonly Splitting[], weights: Weights, diagonal: Float64Array): Float64Array {
  const pairs = splittings.map(({ mass, stiffness }, k) => {
    const values = stiffness.values.map((entry) => weights.stiffness[k] * entry);
    return { mass, stiffness: { ...stiffness, values } };
  });
  return diagonalOf(pairs, weights.reaction).map((entry, i) => Math.sqrt(entry / diagonal[i]));
}

/** L⁻¹ of the papers, without its damping. */
export function massSmootherInverse(level: LevelDescription, scaling?: number): LinearOperator {
  const models = scaling === undefined ? modelsOf(level) : undefined;
  const diagonal = models && positiveDiagonal(level);
  const splits = new Map<string, Splitting>();
  const transforms = new Map<string, SplitTransform>();
  const interior = ({ patch, component, bases, ranges, indices }: Box): LinearOperator => {
    const keys = bases.map(({ knots }, k) => `${ranges[k]} ${knots}`);
    const splittings = bases.map((basis, k) => {
      const split = splits.get(keys[k]) ?? splitBasis(basis, { removed: [ranges[k][0], basis.size - ranges[k][1]] });
      splits.set(keys[k], split);
      return split;
    });
    const transform = transforms.get(keys.join(";")) ?? splitTransform(splittings);
    transforms.set(keys.join(";"), transform);
    const weights = weightsOf(bases, models?.[patch][component]);
    const h = Math.min(...bases.map(shortestSpan));
    const bounds = splittings.map((split) => (scaling === undefined ? smoothBound(split) : 1 / (scaling * h * h)));
    const factors = reciprocals(splittings, bounds, weights);
    const scales = diagonal && diagonalScales(splittings, weights, diagonalOn(indices, diagonal));
    const scaled = new Float64Array(scales?.length ?? 0);
    const apply = (x: Float64Array, y: Float64Array): void => {
      if (scales) for (let i = 0; i < x.length; i++) scaled[i] = scales[i] * x[i];
      transform.apply(factors, scales ? scaled : x, y);
      if (scales) for (let i = 0; i < x.length; i++) y[i] *= scales[i];
    };
    return operatorFromFunction(indices.length, indices.length, apply, { dispose: transform.dispose });
  };
  return pieceInverse(level, allSides(level.space.domain), (box) => [{ indices: box.indices, inverse: interior(box) }]);
}

/** h⁻² M, summed over the patches' parameter domains, with the weight of the strongest direction. */
function scaledMass(level: LevelDescription, isWeighted: boolean): LinearOperator {
  const { space, unknowns } = level;
  const locals = localUnknowns(space, unknowns).flatMap((own, component) =>
    own.map((indices, patch) => {
      const { bases } = space.components[component].patches[patch];
      const { stiffness } = weightsOf(bases, isWeighted ? modelsOf(level)[patch][component] : undefined);
      const factor = Math.max(...bases.map((basis, k) => stiffness[k] / shortestSpan(basis) ** 2));
      const masses = bases.map((basis, k) => splineIntegrals(basis, { weight: () => (k === 0 ? factor : 1) }));
      return { indices, inverse: kroneckerProduct(masses) };
    }),
  );
  return sumOfCorrections(unknowns.length, (add) => locals.forEach(add));
}

/** r ↦ z / ϱ, after p steps z += ϱ L⁻¹ (r − H z) from zero, with H = A + h⁻² M. */
function withInnerSteps(
  level: LevelDescription,
  inverse: LinearOperator,
  options: MassSmootherOptions,
): LinearOperator {
  const { operator, space } = level;
  const mass = scaledMass(level, options.scaling === undefined);
  const shifted = sumOperator([operator, mass]);
  const rho = typeof options.innerSteps === "number" ? options.innerSteps : 1 / spectralRadius(level, inverse, shifted);
  const count = space.meshes.flat().reduce((highest, { degree }) => Math.max(highest, degree), 1);
  const [residual, step] = [0, 1].map(() => new Float64Array(operator.rows));
  const damped = scaledOperator(rho, shifted);
  const apply = (r: Float64Array, z: Float64Array): void => {
    inverse.apply(r, z);
    for (let k = 1; k < count; k++) {
      inverse.apply(computeResidual(damped, r, z, residual), step);
      axpy(1, step, z);
    }
  };
  const dispose = (): void => {
    for (const owned of [inverse, mass]) owned.dispose?.();
  };
  return operatorFromFunction(operator.rows, operator.rows, apply, { dispose });
}

/** The mass smoother inside each patch, and exact solves on each face, edge and vertex. A step costs O(p) an unknown beside the product. */
export function massSmoother(options: MassSmootherOptions = {}): SmootherFactory {
  const { damping, scaling, innerSteps } = options;
  checkPositive("damping", damping);
  checkPositive("scaling", scaling);
  if (typeof innerSteps === "number") checkPositive("innerSteps", innerSteps);
  return {
    needsMatrix: false,
    create(level) {
      const inverse = massSmootherInverse(level, scaling);
      return dampedSmoother(level, innerSteps ? withInnerSteps(level, inverse, options) : inverse, damping);
    },
  };
}

/** Gauss-Seidel, which sees the geometry, around the mass smoother, which sees the degree. The options are those of the latter. */
export function hybridSmoother(options: MassSmootherOptions = {}): SmootherFactory {
  const factories = [gaussSeidelSmoother(), massSmoother(options)];
  return { needsMatrix: true, create: (level) => smootherSequence(factories.map((factory) => factory.create(level))) };
}
