import type { SplineBasis } from "./basis.js";
import { checkDerivative, collocate } from "./evaluate.js";
import type { RowBandMatrix } from "./row-band.js";
import { evaluateOnGrid, tensorSize } from "./tensor.js";

/**
 * The NURBS functions R[i] = w[i] B[i] / Σ w[j] B[j] of one direction, or a derivative of any order.
 * The layout is that of `collocate`.
 */
export function collocateRational(
  basis: SplineBasis,
  weights: ArrayLike<number>,
  points: ArrayLike<number>,
  derivative = 0,
  side: "left" | "right" = "right",
): RowBandMatrix {
  checkWeights(weights, basis.size);
  const matrix = collocate(basis, points, 0, side);
  const { width, first } = matrix;
  const values = quotientDerivative([derivative], width, ([order]) => {
    const numerator = collocate(basis, points, order, side).values;
    const denominator = new Float64Array(points.length);
    for (let r = 0; r < points.length; r++) {
      for (let k = 0; k < width; k++) {
        numerator[r * width + k] *= weights[first[r] + k];
        denominator[r] += numerator[r * width + k];
      }
    }
    return [numerator, denominator];
  });
  return { ...matrix, values };
}

/** The tensor-product NURBS functions that live at one point: their indices, and one partial derivative of each. */
export function evaluateRationalBasis(
  bases: readonly SplineBasis[],
  weights: ArrayLike<number>,
  parameters: ArrayLike<number>,
  derivative: readonly number[] = [],
): { indices: Int32Array; values: Float64Array } {
  checkWeights(weights, tensorSize(bases.map((basis) => basis.size)));
  const count = tensorSize(bases.map((basis) => basis.degree + 1));
  const indices = new Int32Array(count);
  const orders = bases.map((_, k) => derivative[k] ?? 0);
  const values = quotientDerivative(orders, count, (order) => {
    const rows = bases.map((basis, k) => collocate(basis, [parameters[k]], order[k]));
    const numerator = new Float64Array(count);
    const denominator = new Float64Array(1);
    for (let local = 0; local < count; local++) {
      let [rest, index, stride, product] = [local, 0, 1, 1];
      for (const { first, width, columns, values } of rows) {
        index += (first[0] + (rest % width)) * stride;
        product *= values[rest % width];
        rest = Math.floor(rest / width);
        stride *= columns;
      }
      indices[local] = index;
      numerator[local] = product * weights[index];
      denominator[0] += numerator[local];
    }
    return [numerator, denominator];
  });
  return { indices, values };
}

/** Like `evaluateOnGrid`, for Σ c[i] R[i]. The coefficients are plain, not multiplied by the weights. */
export function evaluateRationalOnGrid(
  bases: readonly SplineBasis[],
  weights: ArrayLike<number>,
  coefficients: ArrayLike<number>,
  points: readonly ArrayLike<number>[],
  derivative: readonly number[] = [],
  components = 1,
): Float64Array {
  checkWeights(weights, tensorSize(bases.map((basis) => basis.size)));
  const weighted = Float64Array.from(coefficients, (c, i) => c * weights[Math.floor(i / components)]);
  return quotientDerivative(derivative, components, (order) => [
    evaluateOnGrid(bases, weighted, points, order, components),
    evaluateOnGrid(bases, weights, points, order),
  ]);
}

/** Refuses anything but `count` positive, finite weights. */
export function checkWeights(weights: ArrayLike<number>, count: number): void {
  if (weights.length !== count) throw new RangeError(`expected ${count} weights, found ${weights.length}`);
  for (let i = 0; i < count; i++) {
    if (!(weights[i] > 0 && weights[i] < Infinity)) {
      throw new RangeError(`weight ${i + 1} is ${weights[i]}; weights must be positive and finite`);
    }
  }
}

/**
 * A partial derivative of Q = N / W by Leibniz's rule: W Q^(a) = N^(a) - Σ_{0 < b <= a} C(a, b) W^(b) Q^(a-b).
 * @param parts - Gives fresh arrays of a derivative of N (`components` per point) and of W.
 */
function quotientDerivative(
  orders: readonly number[],
  components: number,
  parts: (order: number[]) => [Float64Array, Float64Array],
): Float64Array {
  orders.forEach(checkDerivative);
  const indices: number[][] = [];
  const quotients: Float64Array[] = [];
  const denominators: Float64Array[] = [];
  const count = tensorSize(orders.map((order) => order + 1));
  for (let a = 0; a < count; a++) {
    let rest = a;
    indices[a] = orders.map((order) => {
      const digit = rest % (order + 1);
      rest = (rest - digit) / (order + 1);
      return digit;
    });
    [quotients[a], denominators[a]] = parts(indices[a]);
    const quotient = quotients[a];
    for (let b = 1; b <= a; b++) {
      const factor = indices[a].reduce((product, n, k) => product * binomial(n, indices[b][k]), 1);
      if (factor === 0) continue;
      const [lower, weight] = [quotients[a - b], denominators[b]];
      for (let i = 0; i < quotient.length; i++) quotient[i] -= factor * weight[Math.floor(i / components)] * lower[i];
    }
    for (let i = 0; i < quotient.length; i++) quotient[i] /= denominators[0][Math.floor(i / components)];
  }
  return quotients[count - 1];
}

/** The binomial coefficient; 0 for k > n. */
export function binomial(n: number, k: number): number {
  let result = 1;
  for (let i = 0; i < k; i++) result = (result * (n - i)) / (i + 1);
  return Math.abs(result);
}
