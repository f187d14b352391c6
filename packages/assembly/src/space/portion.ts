// A space that is spread over the ranks of a job. Each rank has the whole domain and all bases, but numbers only the
// functions that it needs, so its vectors are short. Operators are its own patches' share of the whole.
import { dot, type SolveOptions, type SolveResult } from "@knotwork/linalg";
import type { Space } from "./space.js";

type Action = (x: Float64Array, y: Float64Array) => void;

/** One rank's part of a space. Integrals, loads and constraints are those of the whole, so all ranks must ask for them together. */
export interface Portion {
  readonly rank: number;
  /** The rank of each patch. */
  readonly owners: Int32Array;
  /** The functions of the whole space. */
  readonly wholeSize: number;
  /** For each function of this rank, 1 if it counts here. It does so on exactly one of the ranks that have it. */
  readonly counts: Uint8Array;
  /** Sums each entry over all ranks, in place. */
  total(values: Float64Array): void;
  /** Sums the entry of each function over the ranks that have it, in place. */
  accumulate(vector: Float64Array): void;
  /** CG on some functions, for an operator and a preconditioner that are the sums of the ranks' shares. */
  solve(
    functions: Int32Array,
    shares: { readonly operator: Action; readonly preconditioner: Action },
    rhs: Float64Array,
    options: Pick<SolveOptions, "tolerance" | "maxIterations">,
  ): SolveResult;
}

/** Always true, unless the space is spread over ranks. */
export const ownsPatch = (space: Space, patch: number): boolean =>
  !space.portion || space.portion.owners[patch] === space.portion.rank;

/** The sum of the ranks' values, if the space is spread. */
export function sumOverRanks(space: Space, value: number): number {
  const values = Float64Array.of(value);
  space.portion?.total(values);
  return values[0];
}

/** The inner product of two vectors that have an entry for each of `functions`, over all ranks. */
export function dotOn(space: Space, functions: Int32Array, x: Float64Array, y: Float64Array): number {
  if (!space.portion) return dot(x, y);
  const { counts } = space.portion;
  let sum = 0;
  for (let i = 0; i < functions.length; i++) if (counts[functions[i]]) sum += x[i] * y[i];
  return sumOverRanks(space, sum);
}

/** How many functions the ranks list together. */
export function countOn(space: Space, functions: Int32Array): number {
  const counts = space.portion?.counts;
  return counts
    ? sumOverRanks(
        space,
        functions.reduce((sum, dof) => sum + counts[dof], 0),
      )
    : functions.length;
}
