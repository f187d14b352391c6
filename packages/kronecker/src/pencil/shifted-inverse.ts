import type { Pencil } from "./pencil.js";

/**
 * (K − λ M)⁻¹ for inverse iteration: banded elimination with partial pivoting that reuses its arrays, and lets a
 * vanishing pivot pass. The matrix is scaled by (|K_ii| + |λ| M_ii)^(−½) from both sides, which removes any grading.
 */
export class ShiftedInverse {
  /** The scaling of the last `factor`. */
  readonly scale: Float64Array;
  readonly #pencil: Pencil;
  /** Entry (r, c) is at 3 b r + b + c; b rows of padding follow the last. */
  readonly #entries: Float64Array;
  readonly #pivots: Int32Array;
  readonly #work: Float64Array;

  constructor(pencil: Pencil) {
    const { size, bandwidth: b } = pencil;
    this.#pencil = pencil;
    this.scale = new Float64Array(size);
    this.#entries = new Float64Array((size + b) * (3 * b + 1));
    this.#pivots = new Int32Array(size);
    this.#work = new Float64Array(size + 2 * b);
  }

  factor(lambda: number): void {
    const { size, bandwidth: b, stiffness, mass } = this.#pencil;
    const { scale } = this;
    const a = this.#entries.fill(0);
    const pivots = this.#pivots;
    const down = 3 * b;
    for (let r = 0, at = 0, diagonal = b; r < size; r++, at += b + 1, diagonal += down + 1) {
      const s = 1 / Math.sqrt(Math.abs(stiffness[at]) + Math.abs(lambda) * mass[at]);
      scale[r] = s;
      for (let k = Math.min(b, r); k >= 0; k--) {
        a[diagonal - k] = a[diagonal - k * down] = (stiffness[at + k] - lambda * mass[at + k]) * s * scale[r - k];
      }
    }
    for (let r = 0, diagonal = b; r < size; r++, diagonal += down + 1) {
      let best = 0;
      let largest = Math.abs(a[diagonal]);
      for (let k = 1; k <= b; k++) {
        const candidate = Math.abs(a[diagonal + k * down]);
        if (candidate > largest) {
          largest = candidate;
          best = k;
        }
      }
      pivots[r] = r + best;
      for (let i = diagonal, j = i + best * down, end = i + 2 * b; best > 0 && i <= end; i++, j++) {
        const held = a[i];
        a[i] = a[j];
        a[j] = held;
      }
      const reciprocal = 1 / (largest > Number.EPSILON ? a[diagonal] : Number.EPSILON);
      a[diagonal] = reciprocal;
      for (let k = 1, row = diagonal + down; k <= b; k++, row += down) {
        const multiplier = a[row] * reciprocal;
        a[row] = multiplier;
        for (let j = 2 * b; j > 0; j--) a[row + j] -= multiplier * a[diagonal + j];
      }
    }
  }

  /** x = (K − λ M)⁻¹ rhs. */
  solve(rhs: Float64Array, x: Float64Array): void {
    const { size, bandwidth: b } = this.#pencil;
    const { scale } = this;
    const a = this.#entries;
    const pivots = this.#pivots;
    const y = this.#work;
    const down = 3 * b;
    for (let r = 0; r < size; r++) y[r] = rhs[r] * scale[r];
    for (let r = 0, diagonal = b; r < size; r++, diagonal += down + 1) {
      const value = y[pivots[r]];
      y[pivots[r]] = y[r];
      y[r] = value;
      for (let k = 1; k <= b; k++) y[r + k] -= a[diagonal + k * down] * value;
    }
    for (let r = size - 1, diagonal = r * (down + 1) + b; r >= 0; r--, diagonal -= down + 1) {
      let sum = y[r];
      for (let j = 2 * b; j > 0; j--) sum -= a[diagonal + j] * y[r + j];
      y[r] = sum * a[diagonal];
      x[r] = y[r] * scale[r];
    }
  }
}
