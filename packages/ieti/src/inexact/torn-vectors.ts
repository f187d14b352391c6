import { dot } from "@knotwork/linalg";
import type { InnerProduct } from "@knotwork/linalg/internal";
import type { Interfaces } from "../core/interfaces.js";

/** The entries from ≤ i < to of a vector, which count `weight` times in an inner product. */
export type Stretch = readonly [from: number, to: number, weight: number];

/** An inner product that is summed in the order of the patches. `stretches` lists those of each subdomain of the rank. */
export function productOver(interfaces: Interfaces, stretches: readonly (readonly Stretch[])[]): InnerProduct {
  return (x, y) =>
    interfaces.total((_, k) =>
      stretches[k].reduce(
        (sum, [from, to, weight]) => sum + weight * dot(x.subarray(from, to), y.subarray(from, to)),
        0,
      ),
    );
}

/** Where consecutive pieces of these lengths start, and where the last ends. */
export function startsOf(lengths: readonly number[], first = 0): number[] {
  const starts = [first];
  for (const [k, length] of lengths.entries()) starts.push(starts[k] + length);
  return starts;
}

/** Vectors that hold one subdomain after another, each with its shared unknowns last. */
export class TornLayout {
  readonly size: number;
  readonly starts: readonly number[];
  readonly #interfaces: Interfaces;

  constructor(interfaces: Interfaces, lengths: readonly number[]) {
    this.#interfaces = interfaces;
    this.starts = startsOf(lengths);
    this.size = this.starts[lengths.length];
  }

  part(x: Float64Array, k: number): Float64Array {
    return x.subarray(this.starts[k], this.starts[k + 1]);
  }

  /** Copies the shared unknowns of x into the shared vector w. */
  getShared(x: Float64Array, w: Float64Array): Float64Array {
    for (const [k, { offset, shared }] of this.#interfaces.subdomains.entries())
      w.set(x.subarray(this.starts[k + 1] - shared.length, this.starts[k + 1]), offset);
    return w;
  }

  /** Sets the shared unknowns of x to w, or with a factor adds that multiple of w. */
  setShared(w: Float64Array, x: Float64Array, factor?: number): void {
    for (const [k, { offset, shared }] of this.#interfaces.subdomains.entries()) {
      const start = this.starts[k + 1] - shared.length;
      if (factor === undefined) x.set(w.subarray(offset, offset + shared.length), start);
      else for (let i = 0; i < shared.length; i++) x[start + i] += factor * w[offset + i];
    }
  }
}
