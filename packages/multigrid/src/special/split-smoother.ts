// What the boundary-corrected and the biharmonic mass smoother share: on each patch both are T diag(1 / symbol) Tᵀ,
// where T is a tensor product of M-orthonormal bases of a large subspace and a few outliers.
import type { SeparableModel } from "@knotwork/assembly/internal";
import type { PatchSide } from "@knotwork/geometry";
import { type LinearOperator, matrixDiagonal, operatorFromFunction } from "@knotwork/linalg";
import type { SplineBasis } from "@knotwork/splines";
import type { LevelDescription } from "../level.js";
import { type Box, diagonalOn, exactPieces, partition, sumOfCorrections } from "../smoothers/pieces.js";
import { splitTransform } from "../smoothers/split-transform.js";
import type { Splitting } from "../smoothers/splitting.js";

/** The values of a symbol on a tensor grid, from one list of terms for each direction. */
export type GridSymbol = (terms: readonly Float64Array[]) => Float64Array;

/** combine(…combine(start, lists[0][i₁])…, lists[d − 1][i_d]), direction 1 fastest. */
export function onGrid(
  lists: readonly Float64Array[],
  start: number,
  combine: (a: number, b: number) => number,
): Float64Array {
  return lists.reduce((inner, list) => {
    const outer = new Float64Array(inner.length * list.length);
    for (let j = 0, at = 0; j < list.length; j++)
      for (let i = 0; i < inner.length; i++) outer[at++] = combine(inner[i], list[j]);
    return outer;
  }, Float64Array.of(start));
}

export const sumSymbol =
  (constant: number): GridSymbol =>
  (terms) =>
    onGrid(terms, constant, (a, b) => a + b);

export function shortestElement(bases: readonly SplineBasis[]): number {
  let shortest = Number.POSITIVE_INFINITY;
  for (const { breakpoints } of bases)
    for (let e = 1; e < breakpoints.length; e++) shortest = Math.min(shortest, breakpoints[e] - breakpoints[e - 1]);
  return shortest;
}

/** By direction, the typical weight of the stiffness term where that of the mass term is 1. */
export function directionRates({ bases }: Box, { stiffnessWeights, massWeights }: SeparableModel): number[] {
  return bases.map((basis, k) => {
    const logarithms = basis.greville().map((u) => Math.log(stiffnessWeights[k](u) / massWeights[k](u)));
    return Math.exp(logarithms.reduce((sum, entry) => sum + entry) / basis.size);
  });
}

export interface SplitModel {
  readonly splittings: readonly Splitting[];
  /** By direction: the weight of the stiffness matrix, and what replaces its eigenvalues on the large subspace. */
  readonly rates: readonly number[];
  readonly bounds: readonly number[];
  readonly symbol: GridSymbol;
  /** The operator's diagonal and the symbol of the form itself. With them the model is scaled to that diagonal. */
  readonly fit?: { readonly diagonal: Float64Array; readonly symbol: GridSymbol };
}

function scalesOf({ indices }: Box, { splittings, rates, fit }: SplitModel): Float64Array | undefined {
  if (!fit) return undefined;
  const masses = splittings.map(({ mass }) => matrixDiagonal(mass));
  const quotients = splittings.map(({ stiffness }, k) =>
    matrixDiagonal(stiffness).map((entry, i) => (rates[k] * entry) / masses[k][i]),
  );
  const [volumes, local] = [onGrid(masses, 1, (a, b) => a * b), diagonalOn(indices, fit.diagonal)];
  return fit.symbol(quotients).map((entry, i) => Math.sqrt((entry * volumes[i]) / local[i]));
}

function multiplyBy(scales: Float64Array | undefined, x: Float64Array): void {
  if (scales) for (let i = 0; i < x.length; i++) x[i] *= scales[i];
}

function boxInverse(box: Box, model: SplitModel): LinearOperator {
  const { splittings, rates, bounds, symbol } = model;
  const terms = splittings.map(({ mass, smooth, eigenvalues }, k) => {
    const list = new Float64Array(mass.rows).fill(bounds[k]);
    list.set(eigenvalues, smooth.columns);
    return list.map((entry) => rates[k] * Math.max(0, entry));
  });
  const factors = symbol(terms).map((entry) => (entry > 0 ? 1 / entry : 0));
  const scales = scalesOf(box, model);
  const transform = splitTransform(splittings);
  const input = new Float64Array(factors.length);
  const apply = (x: Float64Array, y: Float64Array): void => {
    input.set(x);
    multiplyBy(scales, input);
    transform.apply(factors, input, y);
    multiplyBy(scales, y);
  };
  return operatorFromFunction(factors.length, factors.length, apply, { dispose: transform.dispose });
}

/** Block Jacobi: the inverse of a model on each patch, and exact solves on the faces, edges and vertices of `sides`. */
export function splitInverse(
  level: LevelDescription,
  sides: readonly PatchSide[],
  modelOf: (box: Box) => SplitModel,
): LinearOperator {
  const pieces = partition(level, sides);
  return sumOfCorrections(level.unknowns.length, (add) => {
    for (const box of pieces.boxes) add({ indices: box.indices, inverse: boxInverse(box, modelOf(box)) });
    if (pieces.skeleton.length > 0) add(exactPieces(level, pieces));
  });
}
