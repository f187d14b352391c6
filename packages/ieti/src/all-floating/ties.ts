import { applyOperator, axpy, type LinearOperator, norm } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import { CsrMatrix, cholesky } from "@knotwork/sparse";
import { noiseVector } from "../inexact/neumann.js";
import { ascending } from "../inexact/patch-model.js";

/** Ñ Ñᵀ is singular where faces meet. It is shifted by this, and further steps remove the effect. */
const shift = 1e-10;
const mostSteps = 30;

/** The constraints Ñ a + offsets = 0 of nested faces on the values a of their free functions. Every rank holds them all. */
export class Ties {
  /** Ñ, with rows of length 1. */
  readonly matrix: CsrMatrix;
  /** What the prescribed coefficients contribute. */
  readonly offsets: Float64Array;
  readonly #inverse: LinearOperator;
  readonly #steps: number;

  /** @param scales - For each column, the factor that takes a to a coefficient. */
  constructor(rows: CsrMatrix, offsets: Float64Array, scales: Float64Array, owner: Owner) {
    const { rowStarts, columnIndices } = rows;
    const values = rows.values.map((value, at) => value * scales[columnIndices[at]]);
    this.offsets = offsets.map((offset, i) => {
      const own = values.subarray(rowStarts[i], rowStarts[i + 1]);
      // A row without a free function says nothing.
      const length = norm(own) || Infinity;
      for (let j = 0; j < own.length; j++) own[j] /= length;
      return offset / length;
    });
    this.matrix = new CsrMatrix({ rows: rows.rows, columns: rows.columns, rowStarts, columnIndices, values });
    const count = rows.rows;
    const shifts = new CsrMatrix({
      rows: count,
      columns: count,
      rowStarts: ascending(count + 1),
      columnIndices: ascending(count),
      values: new Float64Array(count).fill(shift),
    });
    this.#inverse = owner.own(cholesky(this.matrix.multiply(this.matrix.transpose()).add(shifts)));
    const trial = noiseVector(rows.columns);
    const limit = 1e-14 * norm(trial);
    for (this.#steps = 0; this.#steps < mostSteps && norm(applyOperator(this.matrix, trial)) > limit; this.#steps++)
      this.#step(trial);
  }

  #step(a: Float64Array, offsets?: Float64Array, isExact = true): void {
    const defects = applyOperator(this.matrix, a);
    if (offsets) axpy(1, offsets, defects);
    const change = new Float64Array(a.length);
    this.matrix.applyTranspose(isExact ? applyOperator(this.#inverse, defects) : defects, change);
    axpy(-1, change, a);
  }

  /** Moves a to the nearest values with Ñ a + offsets = 0. */
  project(a: Float64Array, offsets?: Float64Array): void {
    for (let step = 0; step < this.#steps; step++) this.#step(a, offsets);
  }

  /** a −= ÑᵀÑ a. */
  relax(a: Float64Array): void {
    this.#step(a, undefined, false);
  }
}
