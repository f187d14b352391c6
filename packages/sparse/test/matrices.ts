import { CsrMatrix } from "../src/index.js";

/** Seeded numbers in [−1, 1). */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
}

export const randomVector = (length, seed = 1) => Float64Array.from({ length }, randomNumbers(seed));

export function randomMatrix(rows, columns, density, seed) {
  const next = randomNumbers(seed);
  const dense = Array.from({ length: rows * columns }, () => (Math.abs(next()) < density ? next() : 0));
  return CsrMatrix.fromDense(rows, columns, dense);
}

export function product(operator, x) {
  const y = new Float64Array(operator.rows);
  operator.apply(x, y);
  return y;
}

export const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const distance = (x, y) => largest(x.map((value, i) => value - y[i]));

export function denseProduct(a, b, rows, inner, columns) {
  return Float64Array.from({ length: rows * columns }, (_, k) => {
    let sum = 0;
    for (let l = 0; l < inner; l++) sum += a[Math.floor(k / columns) * inner + l] * b[l * columns + (k % columns)];
    return sum;
  });
}

export function shuffled(size, seed = 1) {
  const keys = randomVector(size, seed);
  return Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

/** max |b − A x|ᵢ / (|A| |x| + |b|)ᵢ for the solver's answer to a random right-hand side of a fitting size. */
export function backwardError(matrix, solver, exact = randomVector(matrix.rows)) {
  const b = product(matrix, exact);
  const x = product(solver, b);
  const sizes = product(new CsrMatrix({ ...matrix, values: matrix.values.map(Math.abs) }), x.map(Math.abs));
  return largest(product(matrix, x).map((value, i) => (value - b[i]) / (sizes[i] + Math.abs(b[i]))));
}
