// The smoothers of Sogn and Takacs, "Multigrid solvers for isogeometric discretizations of the second biharmonic problem".
import type { LinearOperator } from "@knotwork/linalg";
import { checkPositive, type LevelDescription, type Smoother, type SmootherFactory } from "../level.js";
import { positiveDiagonal } from "../smoothers/damping.js";
import { modelsOf } from "../smoothers/patch-model.js";
import type { Box } from "../smoothers/pieces.js";
import { type DampingOptions, dampedSmoother, gaussSeidelSmoother } from "../smoothers/point.js";
import { splitBasis } from "../smoothers/splitting.js";
import {
  directionRates,
  type GridSymbol,
  type SplitModel,
  shortestElement,
  splitInverse,
  sumSymbol,
} from "./split-smoother.js";

export interface BiharmonicSmootherOptions extends DampingOptions {
  /**
   * The paper's 1/σ₀. With it the smoother is the paper's: it ignores the geometry, and replaces B₀ by M₀ / (scaling · h⁴).
   * By default each direction gets its weight and its own h, and the whole is scaled to the operator's diagonal.
   */
  readonly scaling?: number;
  /** With `scaling`: the β of β u + Δ²u; 0 by default. Otherwise it is read from the form. */
  readonly reaction?: number;
  /** Whether the mixed derivatives of Δ² count; true by default. Without them, as the paper prints it, a damping of 1 diverges. */
  readonly mixedTerms?: boolean;
}

/** h⁴ B₀ ≤ π⁴ M₀ on the splines whose even derivatives vanish at both ends. */
const inverseInequality = Math.PI ** 4;

/** β + (Σ_k √w_k)². As ‖u′‖² ≤ ‖u‖ ‖u″‖, the root of B bounds K, and unlike K it is diagonal on the outliers. */
const squaredSymbol =
  (reaction: number): GridSymbol =>
  (terms) =>
    sumSymbol(0)(terms.map((list) => list.map(Math.sqrt))).map((sum) => reaction + sum * sum);

/** L⁻¹, without damping. */
export function biharmonicMassInverse(level: LevelDescription, options: BiharmonicSmootherOptions): LinearOperator {
  const { scaling, reaction = 0, mixedTerms = true } = options;
  const models = modelsOf(level);
  if (models.flat().some(({ order }) => order !== 2))
    throw new RangeError("The biharmonic mass smoother is for equations of fourth order. Use the mass smoother.");
  if (level.space.domain.interfaces.length > 0)
    throw new RangeError("The biharmonic mass smoother needs one patch without a seam.");
  const symbolOf = mixedTerms ? squaredSymbol : sumSymbol;
  const modelOf = (box: Box): SplitModel => {
    const { bases, ranges } = box;
    const splittings = bases.map((basis, k) =>
      splitBasis(basis, { removed: [ranges[k][0], basis.size - ranges[k][1]], order: 2 }),
    );
    if (scaling !== undefined) {
      const bounds = bases.map(() => 1 / (scaling * shortestElement(bases) ** 4));
      return { splittings, rates: bases.map(() => 1), bounds, symbol: symbolOf(reaction) };
    }
    const model = models[box.patch][box.component];
    const bounds = bases.map((basis) => inverseInequality / shortestElement([basis]) ** 4);
    const symbol = symbolOf(model.shift);
    const fit = { diagonal: positiveDiagonal(level), symbol };
    return { splittings, rates: directionRates(box, model), bounds, symbol, fit };
  };
  return splitInverse(level, [], modelOf);
}

/** The subspace-corrected mass smoother for β u + Δ²u. A step costs O(p) an unknown beside the product. */
export function biharmonicMassSmoother(options: BiharmonicSmootherOptions = {}): SmootherFactory {
  const { damping, scaling, reaction } = options;
  checkPositive("damping", damping);
  checkPositive("scaling", scaling);
  if (reaction !== undefined && scaling === undefined)
    throw new RangeError("reaction applies only together with scaling. Otherwise it is read from the form.");
  if (reaction !== 0) checkPositive("reaction", reaction);
  return {
    needsMatrix: false,
    create: (level) => dampedSmoother(level, biharmonicMassInverse(level, options), damping),
  };
}

/** A forward sweep, the `middle` smoother if there is one, and a backward sweep: the same before and after the coarse correction. */
export function symmetricGaussSeidelSmoother(middle?: SmootherFactory): SmootherFactory {
  const create = (level: LevelDescription): Smoother => {
    const sweeps = gaussSeidelSmoother().create(level);
    const inner = middle?.create(level);
    const around = (rhs: Float64Array, x: Float64Array, fromZero: boolean, isBefore: boolean): void => {
      sweeps.pre(rhs, x, fromZero);
      if (isBefore) inner?.pre(rhs, x, false);
      else inner?.post(rhs, x);
      sweeps.post(rhs, x);
    };
    return {
      pre: (rhs, x, fromZero) => around(rhs, x, fromZero, true),
      post: (rhs, x) => around(rhs, x, false, false),
      dispose() {
        sweeps.dispose?.();
        inner?.dispose?.();
      },
    };
  };
  return { needsMatrix: true, create };
}

/** The biharmonic mass smoother, whose options it takes, between two Gauss-Seidel sweeps. */
export function biharmonicHybridSmoother(options: BiharmonicSmootherOptions = {}): SmootherFactory {
  return symmetricGaussSeidelSmoother(biharmonicMassSmoother(options));
}
