// How a Krylov method measures its vectors, which may be whole or spread over ranks.
import { axpy, dot, norm } from "../vector.js";
import { axpyDot, axpyNorm, subtractFrom } from "./passes.js";

export type InnerProduct = (x: Float64Array, y: Float64Array) => number;

/** The passes of `passes.ts` that end in a number. Only `norm` and `subtractFrom` must cope with numbers of any size. */
export interface Products {
  readonly dot: InnerProduct;
  norm(x: Float64Array): number;
  subtractFrom(b: Float64Array, r: Float64Array): number;
  axpyDot(a: number, x: Float64Array, y: Float64Array, z: Float64Array): number;
  axpyNorm(a: number, x: Float64Array, y: Float64Array): number;
}

export const euclidean: Products = { dot, norm, subtractFrom, axpyDot, axpyNorm };

/**
 * For vectors of which each rank holds a part. The ranks decide alike, as they decide on these numbers alone.
 * @param measure - Gives the norm of residuals.
 * @param pairing - Pairs a residual with a solution; in it the operator is symmetric.
 */
export function spreadProducts(measure: InnerProduct, pairing: InnerProduct = measure): Products {
  const normOf = (x: Float64Array): number => {
    const squares = measure(x, x);
    if (squares > 1e-200 && squares < 1e200) return Math.sqrt(squares);
    // The squares may have left the range of floating point.
    const scale = squares < 1 ? 2 ** 600 : 2 ** -600;
    const scaled = x.map((value) => value * scale);
    return Math.sqrt(measure(scaled, scaled)) / scale;
  };
  return {
    dot: pairing,
    norm: normOf,
    subtractFrom(b, r) {
      subtractFrom(b, r);
      return normOf(r);
    },
    axpyDot(a, x, y, z) {
      axpy(a, x, y);
      return pairing(y, z);
    },
    axpyNorm(a, x, y) {
      axpy(a, x, y);
      return Math.sqrt(measure(y, y));
    },
  };
}
