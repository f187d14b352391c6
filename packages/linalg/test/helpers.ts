import { expect } from "vitest";
import { denseMatrix, randomVector } from "../src/index.js";

export function randomMatrix(rows, columns, seed = 1) {
  return { rows, columns, values: randomVector(rows * columns, seed) };
}

export function tridiagonal(n, below, middle, above) {
  return denseMatrix(n, n, (r, c) => [below, middle, above][c - r + 1] ?? 0);
}

export function scaled(factor, matrix) {
  return { ...matrix, values: matrix.values.map((value) => factor * value) };
}

/** Compares in the maximum norm, relative to the largest expected entry. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  let error = 0;
  let size = 0;
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    size = Math.max(size, Math.abs(expected[i]));
  }
  expect(error).toBeLessThanOrEqual(tolerance * size);
}
