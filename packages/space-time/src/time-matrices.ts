import type { Space } from "@knotwork/assembly";
import { forEachEntry, type Matrix, matrixEntry, type RowBandMatrix } from "@knotwork/linalg";
import { compositeGauss, type QuadratureRule, splineIntegrals } from "@knotwork/quadrature";
import { collocate, createRowBand, type SplineBasis } from "@knotwork/splines";

/** Gauss points in time: as many an element as in space, and at least the degree + 1. */
export function timeRule(space: Space, time: SplineBasis): QuadratureRule {
  return compositeGauss(time.breakpoints, Math.max(time.degree + 1, ...space.quadraturePoints));
}

/** ∫ a b_i⁽ˢ⁾ b_j⁽ᵗ⁾, from the values of a at the rule's points. All such matrices of one basis have one pattern. */
export function timeMatrix(
  basis: SplineBasis,
  rule: QuadratureRule,
  s: number,
  t: number,
  a?: Float64Array,
): RowBandMatrix {
  const weights = a ? rule.weights.map((weight, q) => weight * a[q]) : rule.weights;
  return splineIntegrals(basis, { testOrder: s, trialOrder: t, rule: { points: rule.points, weights } });
}

/** Points × functions: one derivative times the rule's weights, which turns values at the points into integrals. */
export function testTable(basis: SplineBasis, { points, weights }: QuadratureRule, order = 0): RowBandMatrix {
  const table = collocate(basis, points, order);
  return { ...table, values: table.values.map((value, at) => value * weights[Math.floor(at / table.width)]) };
}

/** Σ factors[k] matrices[k], for matrices of one pattern. */
export function combineBands(matrices: readonly RowBandMatrix[], factors: readonly number[]): RowBandMatrix {
  const values = matrices[0].values.map((_, at) =>
    matrices.reduce((sum, one, k) => sum + factors[k] * one.values[at], 0),
  );
  return { ...matrices[0], values };
}

/** The rows and columns from `first` on. */
export function trailingBlock(matrix: RowBandMatrix, first: number): RowBandMatrix {
  const size = matrix.rows - first;
  const block = createRowBand(size, size, Math.min(size, matrix.width));
  for (let i = 0; i < size; i++) {
    block.first[i] = Math.max(0, Math.min(matrix.first[first + i] - first, size - block.width));
    for (let k = 0; k < block.width; k++)
      block.values[i * block.width + k] = matrixEntry(matrix, first + i, first + block.first[i] + k);
  }
  return block;
}

/** Half the sum of each row's magnitudes. It stands in for the diagonal of a first derivative, which is zero. */
export function rowStrengths(matrix: Matrix): Float64Array {
  const strengths = new Float64Array(matrix.rows);
  forEachEntry(matrix, (row, _, value) => {
    strengths[row] += Math.abs(value) / 2;
  });
  return strengths;
}
