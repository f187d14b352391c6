import { norm, SingularMatrixError } from "@knotwork/linalg";
import { noise } from "./interfaces.js";

/**
 * Elimination leaves noise where a Schur complement is singular, and its factorization may then succeed. Two steps of
 * inverse iteration tell, on the matrix scaled by `diagonal`. While there are primals to add, a doubt is enough.
 * @returns The estimated norm of the scaled inverse.
 */
export function requireRegular(
  solve: (g: Float64Array, v: Float64Array) => void,
  diagonal: Float64Array,
  limit: number,
): number {
  const roots = diagonal.map((entry) => Math.sqrt(Math.abs(entry)));
  const x = roots.map((_, i) => noise(i));
  let length = 1;
  for (let step = 0; step < 2 && length > 0; step++) {
    solve(
      x.map((entry, i) => (entry * roots[i]) / length),
      x,
    );
    for (let i = 0; i < x.length; i++) x[i] *= roots[i];
    length = norm(x);
    if (!(length < limit)) throw new SingularMatrixError("The matrix is singular to working precision.");
  }
  return length;
}

/** Norms of a scaled inverse beyond which the matrix may be singular, and must be. */
export const doubtful = 1e12;
export const hopeless = 1e14;
