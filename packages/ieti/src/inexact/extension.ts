import { axpy, type LinearOperator } from "@knotwork/linalg";

/** A matrix on all unknowns of a patch, and an exact or approximate inverse of its interior block. */
export interface ExtensionStage {
  readonly matrix: LinearOperator;
  readonly inverse: LinearOperator;
}

/** E: continues values on Γ into the interior I, which comes first in the vectors. Each stage corrects the one before. */
export class Extension {
  readonly #stages: readonly ExtensionStage[];
  readonly #count: number;
  readonly #vectors: Float64Array[];

  constructor(stages: readonly ExtensionStage[], interiorCount: number, size: number) {
    this.#stages = interiorCount > 0 ? stages : [];
    this.#count = interiorCount;
    this.#vectors = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** E w, which the next call overwrites. */
  extend(w: Float64Array): Float64Array {
    const [v, forces, step] = this.#vectors;
    const count = this.#count;
    v.fill(0, 0, count).set(w, count);
    for (const { matrix, inverse } of this.#stages) {
      matrix.apply(v, forces);
      inverse.apply(forces.subarray(0, count), step.subarray(0, count));
      axpy(-1, step.subarray(0, count), v.subarray(0, count));
    }
    return v;
  }

  /** g = Eᵀ f. It overwrites f. */
  condense(f: Float64Array, g: Float64Array): void {
    const [, forces, step] = this.#vectors;
    const count = this.#count;
    for (const { matrix, inverse } of this.#stages.toReversed()) {
      inverse.apply(f.subarray(0, count), step.subarray(0, count));
      matrix.apply(step, forces);
      axpy(-1, forces, f);
    }
    g.set(f.subarray(count));
  }
}
