import { operatorFromFunction } from "../compose.js";
import { axpyRange, dotRange, maxAbs, norm, randomVector, scaleVector } from "../vector.js";
import { estimateSpectrum } from "./lanczos.js";

/** A small upper triangular matrix R by columns. Each ends on the diagonal and may leave out leading zeros. */
export type Triangle = Float64Array[];

/** y ← R⁻¹ y. */
export function solveTriangle(triangle: Triangle, y: Float64Array): void {
  for (let k = triangle.length - 1; k >= 0; k--) {
    const above = triangle[k].length - 1;
    y[k] /= triangle[k][above];
    axpyRange(-y[k], triangle[k], 0, y, k - above, above);
  }
}

/** The ratio of the extreme singular values, by Lanczos on RᵀR and its inverse. */
export function triangleCondition(triangle: Triangle): number | undefined {
  const n = triangle.length;
  if (n === 0) return undefined;
  const largestEntry = triangle.reduce((largest, column) => Math.max(largest, maxAbs(column)), 0);
  const columns = triangle.map((column) => column.map((value) => value / largestEntry));
  const gram = (x: Float64Array, y: Float64Array) => {
    y.fill(0);
    columns.forEach((column, k) => {
      const top = k + 1 - column.length;
      axpyRange(dotRange(column, 0, x, top, column.length), column, 0, y, top, column.length);
    });
  };
  const inverseGram = (x: Float64Array, y: Float64Array) => {
    columns.forEach((column, k) => {
      const above = column.length - 1;
      y[k] = (x[k] - dotRange(column, 0, y, k - above, above)) / column[above];
    });
    solveTriangle(columns, y);
  };
  const probe = new Float64Array(n);
  inverseGram(randomVector(n), probe);
  if (!(norm(probe) < 1e200)) return undefined;
  const largest = (apply: typeof gram) =>
    estimateSpectrum(operatorFromFunction(n, n, apply), { steps: Math.min(n, 40) }).largest;
  return Math.sqrt(largest(gram) * largest(inverseGram));
}

/** The largest modulus of an eigenvalue, real or complex, from the growth of ‖Tᵏ x‖. `step` does x ← T x. */
export function spectralRadius(size: number, step: (x: Float64Array) => void): number {
  const powers = 100;
  const x = randomVector(size);
  let logGrowth = 0;
  for (let k = -powers; k < powers; k++) {
    step(x);
    const growth = norm(x);
    scaleVector(1 / growth, x);
    if (k >= 0) logGrowth += Math.log(growth);
  }
  return Math.exp(logGrowth / powers);
}
