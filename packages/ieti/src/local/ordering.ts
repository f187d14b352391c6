import { analyze, type CsrMatrix, type SparsePattern, type SymbolicFactor, tensorDissection } from "@knotwork/sparse";
import type { LocalProblem } from "../core/local-problem.js";

/** Nested dissection of the interior by the tensor structure, where there is one. */
function interiorOrdering({ patch: { space }, unknowns, interiorCount }: LocalProblem): Int32Array | undefined {
  const [scalar] = space.components;
  const [{ sizes, bases, size }] = scalar.patches;
  if (scalar.size !== size || space.components.some((other) => other !== scalar)) return undefined;
  const rows = new Int32Array(space.size).fill(-1);
  for (let i = 0; i < interiorCount; i++) rows[unknowns[i]] = i;
  return tensorDissection(sizes, bases, { components: space.components.length, unknowns: rows });
}

function isEqual(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

interface Analysis extends Pick<SparsePattern, "rowStarts" | "columnIndices"> {
  readonly symbolic: SymbolicFactor;
}

/** By the basis of a patch's first direction, so that they go with the space. */
const analyses = new WeakMap<object, Analysis[]>();
/** Patterns are kept for comparison up to this many entries in all. */
const mostEntries = 2 ** 24;

/** The analysis for eliminating the interior. Patches with the same bases and the same pattern share one. */
export function symbolicSchur(problem: LocalProblem, matrix: CsrMatrix): SymbolicFactor {
  const trailing = matrix.rows - problem.interiorCount;
  const { bases } = problem.patch.space.components[0].patches[0];
  const known = analyses.get(bases[0]) ?? [];
  const { rowStarts, columnIndices } = matrix;
  const match = known.find(
    (other) =>
      other.symbolic.trailing === trailing &&
      isEqual(other.rowStarts, rowStarts) &&
      isEqual(other.columnIndices, columnIndices),
  );
  if (match) return match.symbolic;
  const symbolic = analyze(matrix, { ordering: interiorOrdering(problem), trailing });
  const entries = known.reduce((total, other) => total + other.columnIndices.length, columnIndices.length);
  if (entries <= mostEntries) analyses.set(bases[0], [...known, { rowStarts, columnIndices, symbolic }]);
  return symbolic;
}
