import type { Space } from "@knotwork/assembly";
import { analyze, type CsrMatrix, type SymbolicFactor, tensorDissection } from "@knotwork/sparse";
import type { LocalProblem } from "../core/local-problem.js";

/** Nested dissection of some functions of a patch by the tensor structure, where there is one. */
export function tensorOrdering(space: Space, unknowns: Int32Array): Int32Array | undefined {
  const [scalar] = space.components;
  const [{ sizes, bases, size }] = scalar.patches;
  if (scalar.size !== size || space.components.some((other) => other !== scalar)) return undefined;
  const rows = new Int32Array(space.size).fill(-1);
  for (let i = 0; i < unknowns.length; i++) rows[unknowns[i]] = i;
  return tensorDissection(sizes, bases, { components: space.components.length, unknowns: rows });
}

/** Two 32-bit hashes of the pattern. A false match would do no harm: the factorization checks each entry's place. */
function fingerprint({ rowStarts, columnIndices }: CsrMatrix): string {
  return [rowStarts, columnIndices]
    .map((list) => {
      let hash = 0;
      for (let i = 0; i < list.length; i++) hash = (Math.imul(hash, 0x9e3779b1) + list[i]) | 0;
      return `${list.length} ${hash}`;
    })
    .join(" ");
}

/** The analysis for eliminating the interior. Patches with the same pattern share the one in `known`. */
export function symbolicSchur(
  problem: LocalProblem,
  matrix: CsrMatrix,
  known: Map<string, SymbolicFactor>,
): SymbolicFactor {
  const trailing = matrix.rows - problem.interiorCount;
  const key = `${trailing} ${fingerprint(matrix)}`;
  const inside = problem.unknowns.subarray(0, problem.interiorCount);
  const symbolic =
    known.get(key) ?? analyze(matrix, { ordering: tensorOrdering(problem.patch.space, inside), trailing });
  known.set(key, symbolic);
  return symbolic;
}
