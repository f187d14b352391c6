import { applyOperator, denseMatrix, matrixEntry, norm, toDense, toRowBand } from "@knotwork/linalg";
import { compositeGauss } from "@knotwork/quadrature";
import { collocate, SplineBasis } from "@knotwork/splines";

/** ∫ weight b_i⁽ᵈ⁾ b_j⁽ᵈ⁾, without `left` and `right` functions at the ends. */
export function gram(basis, derivative, { left = 0, right = 0, weight = (_) => 1 } = {}) {
  const p = basis.degree;
  const { points, weights } = compositeGauss(basis.breakpoints, p + 1);
  const table = collocate(basis, points, derivative);
  const n = basis.size - left - right;
  const width = 2 * p + 1;
  const values = new Float64Array(n * width);
  points.forEach((point, q) => {
    for (let a = 0; a <= p; a++) {
      for (let b = 0; b <= p; b++) {
        const [i, j] = [table.first[q] + a - left, table.first[q] + b - left];
        if (Math.min(i, j) < 0 || Math.max(i, j) >= n) continue;
        const product = table.values[q * (p + 1) + a] * table.values[q * (p + 1) + b];
        values[i * width + j - i + p] += weights[q] * weight(point) * product;
      }
    }
  });
  return toRowBand({ rows: n, columns: n, width, first: new Int32Array(n).map((_, i) => i - p), values });
}

export const pairOf = (basis, ends = {}) => ({ stiffness: gram(basis, 1, ends), mass: gram(basis, 0, ends) });
export const uniform = (degree, elements, left = 1, right = left) =>
  pairOf(SplineBasis.uniform(degree, elements), { left, right });

/** Merges the last function into the first. */
export function periodic(pair) {
  const n = pair.mass.rows - 1;
  const twins = (i) => (i === 0 ? [0, n] : [i]);
  const merge = (matrix) =>
    denseMatrix(n, n, (r, c) =>
      twins(r)
        .flatMap((i) => twins(c).map((j) => matrixEntry(matrix, i, j)))
        .reduce((a, b) => a + b),
    );
  return { stiffness: merge(pair.stiffness), mass: merge(pair.mass) };
}

/** The Kronecker product entry by entry, factors[0] fastest. */
export function denseKronecker(factors) {
  return factors
    .map(toDense)
    .reduce((fast, slow) =>
      denseMatrix(
        fast.rows * slow.rows,
        fast.columns * slow.columns,
        (r, c) =>
          matrixEntry(fast, r % fast.rows, c % fast.columns) *
          matrixEntry(slow, Math.floor(r / fast.rows), Math.floor(c / fast.columns)),
      ),
    );
}

export const scaled = (factor, matrix) => ({ ...matrix, values: matrix.values.map((value) => factor * value) });
export const distance = (actual, expected) =>
  norm(actual.map((value, i) => value - expected[i])) / (norm(expected) || 1);

/** How far `inverse` is from undoing `operator` on x. */
export const roundTrip = (operator, inverse, x) => distance(applyOperator(inverse, applyOperator(operator, x)), x);
