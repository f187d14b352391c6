import {
  cholesky,
  type DenseMatrix,
  denseMatrix,
  generalizedEigen,
  type LinearOperator,
  matrixEntry,
  multiplyMatrices,
  transposeMatrix,
} from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { createRowBand, type RowBandMatrix, type SplineBasis } from "@knotwork/splines";
import { bandPart } from "../bands.js";
import type { Range } from "../indices.js";
import { checkPositive, type LevelDescription, type SmootherFactory } from "../level.js";
import { positiveDiagonal } from "../smoothers/damping.js";
import { modelsOf } from "../smoothers/patch-model.js";
import { allSides, type Box } from "../smoothers/pieces.js";
import { type DampingOptions, dampedSmoother } from "../smoothers/point.js";
import type { Splitting } from "../smoothers/splitting.js";
import { directionRates, type SplitModel, shortestElement, splitInverse, sumSymbol } from "./split-smoother.js";

export interface BoundaryCorrectedOptions extends DampingOptions {
  /**
   * The mass part is M / (scaling · h²); the paper has 0.14 in 1D. With it the smoother ignores geometry and coefficients.
   * By default each direction gets its weight, and the whole is scaled to the operator's diagonal.
   */
  readonly scaling?: number;
}

/** Smooth splines have h² K ≤ π² M away from the ends. A little less leaves the best damping near 1. */
const inverseInequality = 6.5;

/** Column j extends unit vector j of the `count` outer functions at each end to the inner ones, with least energy in A. */
function extension(matrix: RowBandMatrix, count: number): DenseMatrix {
  const { rows } = matrix;
  const inner = rows - 2 * count;
  if (inner <= 0) return denseMatrix(rows, rows, (i, j) => Number(i === j));
  const inverse = cholesky(bandPart(matrix, count, count + inner));
  const columns = Array.from({ length: 2 * count }, (_, j) => {
    const outer = j < count ? j : inner + j;
    const column = new Float64Array(rows).fill(1, outer, outer + 1);
    column.set(inverse.solve(new Float64Array(inner).map((_, i) => -matrixEntry(matrix, count + i, outer))), count);
    return column;
  });
  return denseMatrix(rows, 2 * count, (i, j) => columns[j][i]);
}

/** The Schur complement on the outer functions, as Bᵀ A B for their extension B. */
function energyOf(matrix: RowBandMatrix, extended: DenseMatrix): DenseMatrix {
  const product = multiplyMatrices(transposeMatrix(extended), multiplyMatrices(matrix, extended));
  return denseMatrix(product.rows, product.rows, (i, j) => matrixEntry(product, Math.max(i, j), Math.min(i, j)));
}

/**
 * The correction K̃ is the Schur complement of K on the p outer functions at each end. It vanishes on the inner functions,
 * so these and the eigenvectors of (K̃, M) in their L² complement diagonalize the smoother. That takes the place of the
 * paper's Woodbury formula, whose corner matrix is singular to working precision from about degree 16.
 */
export function boundarySplitting(basis: SplineBasis, [from, to]: Range): Splitting {
  const [mass, stiffness] = [0, 1].map((order) =>
    bandPart(splineIntegrals(basis, { testOrder: order, trialOrder: order }), from, to),
  );
  const { degree } = basis;
  const inner = Math.max(0, mass.rows - 2 * degree);
  const smooth = createRowBand(mass.rows, inner, Math.min(1, inner));
  for (let i = 0; i < mass.rows && inner > 0; i++) smooth.first[i] = Math.max(0, Math.min(i - degree, inner - 1));
  smooth.values.fill(1, degree, degree + inner);
  const complement = extension(mass, degree);
  const { values, vectors } = generalizedEigen(
    energyOf(stiffness, extension(stiffness, degree)),
    energyOf(mass, complement),
  );
  const smoothMass = bandPart(mass, degree, degree + inner);
  return { mass, stiffness, smooth, smoothMass, outliers: multiplyMatrices(complement, vectors), eigenvalues: values };
}

/** ℒ⁻¹ for ℒ = s M ⊗ … ⊗ M + Σ_k M ⊗ … K̃_k … ⊗ M in each patch, without damping. */
export function boundaryCorrectedInverse(level: LevelDescription, scaling?: number): LinearOperator {
  const models = modelsOf(level);
  if (models.flat().some(({ order }) => order !== 1))
    throw new RangeError(
      "The boundary-corrected smoother is for equations of second order. Use the biharmonic mass smoother.",
    );
  const diagonal = scaling === undefined ? positiveDiagonal(level) : undefined;
  const modelOf = (box: Box): SplitModel => {
    const { bases, ranges } = box;
    const shared = {
      splittings: bases.map((basis, k) => boundarySplitting(basis, ranges[k])),
      bounds: bases.map(() => 0),
    };
    if (scaling !== undefined)
      return { ...shared, rates: bases.map(() => 1), symbol: sumSymbol(1 / (scaling * shortestElement(bases) ** 2)) };
    const model = models[box.patch][box.component];
    const rates = directionRates(box, model);
    const weight = rates.reduce(
      (sum, rate, k) => sum + (inverseInequality * rate) / shortestElement([bases[k]]) ** 2,
      model.shift,
    );
    const fit = diagonal && { diagonal, symbol: sumSymbol(model.shift) };
    return { ...shared, rates, symbol: sumSymbol(weight), fit };
  };
  return splitInverse(level, allSides(level.space.domain), modelOf);
}

/**
 * The mass smoother with a stiffness correction at the boundary, and exact solves on the sides of the patches that are not prescribed.
 * @see Hofreither, Takacs and Zulehner, A Robust Multigrid Method for Isogeometric Analysis using Boundary Correction.
 */
export function boundaryCorrectedSmoother({ damping, scaling }: BoundaryCorrectedOptions = {}): SmootherFactory {
  checkPositive("damping", damping);
  checkPositive("scaling", scaling);
  return {
    needsMatrix: false,
    create: (level) => dampedSmoother(level, boundaryCorrectedInverse(level, scaling), damping),
  };
}
