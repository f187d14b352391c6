import { forEachEntry, type Matrix, type RowBandMatrix } from "@knotwork/linalg";
import { bandwidths } from "@knotwork/linalg/internal";

/** A symmetric pair (K, M) by its lower bands: entry (r, r − k) is at r (bandwidth + 1) + k. */
export interface Pencil {
  readonly size: number;
  readonly bandwidth: number;
  readonly stiffness: Float64Array;
  readonly mass: Float64Array;
}

export function toPencil(stiffness: Matrix, mass: Matrix): Pencil {
  const bandwidth = Math.max(bandwidths(stiffness).lower, bandwidths(mass).lower);
  const band = (matrix: Matrix) => {
    const values = new Float64Array(matrix.rows * (bandwidth + 1));
    forEachEntry(matrix, (r, c, value) => {
      if (c <= r) values[r * (bandwidth + 1) + r - c] = value;
    });
    return values;
  };
  return { size: mass.rows, bandwidth, stiffness: band(stiffness), mass: band(mass) };
}

/** The symmetric matrix of which `band` is the lower band. */
export function bandMatrix({ size, bandwidth: b }: Pencil, band: Float64Array): RowBandMatrix {
  const width = Math.min(size, 2 * b + 1);
  const first = new Int32Array(size).map((_, r) => Math.max(0, Math.min(r - b, size - width)));
  const values = new Float64Array(size * width);
  for (let r = 0; r < size; r++) {
    for (let c = Math.max(0, r - b); c <= r; c++) {
      values[r * width + c - first[r]] = values[c * width + r - first[c]] = band[r * (b + 1) + r - c];
    }
  }
  return { rows: size, columns: size, width, first, values };
}

/** y = A x for the symmetric matrix with this lower band. */
export function multiplyBand(b: number, band: Float64Array, x: Float64Array, y: Float64Array): void {
  for (let r = 0, at = 0; r < x.length; r++, at += b + 1) {
    const value = x[r];
    let sum = band[at] * value;
    for (let k = Math.min(b, r); k > 0; k--) {
      sum += band[at + k] * x[r - k];
      y[r - k] += band[at + k] * value;
    }
    y[r] = sum;
  }
}

/** xᵀA x, and its rounding level ε |x|ᵀ|A||x|. */
export function quadraticForm(b: number, band: Float64Array, x: Float64Array): { value: number; noise: number } {
  let value = 0;
  let size = 0;
  for (let r = 0, at = 0; r < x.length; r++, at += b + 1) {
    let sum = band[at] * x[r];
    let magnitude = Math.abs(sum);
    for (let k = Math.min(b, r); k > 0; k--) {
      const term = 2 * band[at + k] * x[r - k];
      sum += term;
      magnitude += Math.abs(term);
    }
    value += sum * x[r];
    size += magnitude * Math.abs(x[r]);
  }
  return { value, noise: Number.EPSILON * size };
}
