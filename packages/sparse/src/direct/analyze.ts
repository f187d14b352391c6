import { startThreads } from "@knotwork/kernels";
import { checkLength } from "@knotwork/linalg/internal";
import { checkCount, checkSquare, placesIn } from "../checks.js";
import { choleskyBytes } from "../cholesky/panels.js";
import type { SparsePattern } from "../csr-arrays.js";
import { graphDissection } from "../ordering/graph-dissection.js";
import { minimumDegree } from "../ordering/minimum-degree.js";
import { symmetricPattern } from "../symmetry.js";
import { findSupernodes, type Supernodes } from "./supernodes.js";

export interface AnalyzeOptions {
  /** The unknowns in the order of elimination. By default a fill-reducing ordering is computed. */
  readonly ordering?: ArrayLike<number>;
  /** For `schurComplement`: this many unknowns at the end of the matrix are not eliminated. `ordering` may omit them. */
  readonly trailing?: number;
}

/** What a pattern determines of a factorization. It serves every matrix whose entries lie within that pattern. */
export interface SymbolicFactor {
  readonly size: number;
  readonly trailing: number;
  readonly ordering: Int32Array;
  /** Non-zero entries of the Cholesky factor. LU has about twice these entries, operations and bytes. */
  readonly factorEntries: number;
  readonly flops: number;
  /** The memory that `cholesky` will take. */
  readonly bytes: number;
  /** @internal */
  readonly supernodes: Supernodes;
}

export interface FactorOptions {
  /** The unknowns in the order of elimination. By default a fill-reducing ordering is computed. */
  readonly ordering?: ArrayLike<number>;
  /** The result of `analyze`, or the `symbolic` of an earlier factorization. It takes the place of `ordering`. */
  readonly symbolic?: SymbolicFactor;
  /** @internal Lets tests spread a small factor over several workspaces. */
  readonly workspaceBytes?: number;
}

function withTrailing(leading: ArrayLike<number>, size: number): Int32Array {
  const ordering = new Int32Array(size);
  ordering.set(leading);
  for (let k = leading.length; k < size; k++) ordering[k] = k;
  return ordering;
}

function chooseSupernodes(graph: SparsePattern, eliminated: number, given?: ArrayLike<number>): Supernodes {
  const size = graph.rows;
  const along = (leading: ArrayLike<number>) => findSupernodes(graph, withTrailing(leading, size), eliminated);
  if (given) {
    if (given.length !== eliminated) checkLength("The ordering", given, size);
    placesIn(given, given.length, "ordering");
    return along(given.length === eliminated ? given : Int32Array.from(given).filter((v) => v < eliminated));
  }
  const dissected = along(graphDissection(graph, eliminated));
  // Minimum degree wins on graphs that are not meshes. Try it where it is cheap beside the factorization, and on thin
  // graphs that came out worse than a planar mesh, which takes about entries^1.5 operations.
  const entries = graph.columnIndices.length;
  const isSuspect = entries < 16 * size && dissected.flops > 2 * entries ** 1.5;
  if (!isSuspect && dissected.flops <= 3e4 * entries) return dissected;
  const greedy = along(minimumDegree(graph, eliminated));
  return greedy.flops < dissected.flops ? greedy : dissected;
}

/** Orders the unknowns and finds the structure of the factor, from the pattern of A + Aᵀ. */
export function analyze(pattern: SparsePattern, { ordering, trailing = 0 }: AnalyzeOptions = {}): SymbolicFactor {
  checkSquare(pattern, "A factorization");
  checkCount(trailing, "The number of trailing unknowns");
  const size = pattern.rows;
  if (trailing > size) throw new RangeError(`A matrix of ${size} rows has no ${trailing} trailing unknowns.`);
  const supernodes = chooseSupernodes(symmetricPattern(pattern), size - trailing, ordering);
  const { entries: factorEntries, flops } = supernodes;
  const bytes = choleskyBytes(supernodes);
  return { size, trailing, ordering: supernodes.ordering.slice(), factorEntries, flops, bytes, supernodes };
}

/** The symbolic factor that the options hold or ask for. */
export function symbolicFor(
  pattern: SparsePattern,
  { ordering, symbolic }: FactorOptions,
  trailing = 0,
): SymbolicFactor {
  // The workers of a large factorization can start while this thread orders.
  if (pattern.columnIndices.length > 5e5) startThreads();
  if (!symbolic) return analyze(pattern, { ordering, trailing });
  if (symbolic.size === pattern.rows && symbolic.trailing === trailing) return symbolic;
  throw new RangeError(
    `The symbolic factor is for ${symbolic.size} unknowns, ${symbolic.trailing} of them trailing, ` +
      `but here there are ${pattern.rows} and ${trailing}.`,
  );
}

export function outsidePatternError(row: number, column: number): RangeError {
  return new RangeError(
    `The entry in row ${row}, column ${column} lies outside the pattern that was analyzed. Call analyze on this matrix.`,
  );
}
