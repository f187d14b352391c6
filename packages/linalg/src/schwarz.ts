import { checkSquare, composeOperators } from "./compose.js";
import type { LinearOperator } from "./operator.js";

export interface SchwarzPart {
  /** The global index of each local entry, or −1 for none. An index may repeat, as at a seam. */
  readonly indices: Int32Array;
  /** The local solver. */
  readonly operator: LinearOperator;
}

export interface SchwarzOptions {
  /** `multiplicity` (default): Θ = 1 / (local entries that share the index). `none`: Θ = I. */
  readonly weighting?: "multiplicity" | "none";
}

/** Below this length, a loop is faster than making a view and copying it. */
const shortestRun = 32;

/** R Θ of one part. Most of a patch lies in runs of consecutive indices that nothing shares, and is copied in blocks. */
interface Restriction {
  /** For each run: its first local entry, its first global index, its length. */
  readonly runs: Int32Array;
  /** For each other entry: the local entry, the global index. */
  readonly singles: Int32Array;
  /** Θ of the singles. */
  readonly weights: Float64Array;
  readonly hasGaps: boolean;
}

function restrictionOf(indices: Int32Array, counts: Int32Array, isWeighted: boolean): Restriction {
  const [runs, singles, weights]: number[][] = [[], [], []];
  const isOwn = (i: number): boolean => indices[i] >= 0 && counts[indices[i]] === 1;
  for (let start = 0, end = 1; start < indices.length; start = end++) {
    if (isOwn(start)) while (end < indices.length && indices[end] === indices[end - 1] + 1 && isOwn(end)) end++;
    if (end - start >= shortestRun) runs.push(start, indices[start], end - start);
    else if (indices[start] >= 0) {
      for (let i = start; i < end; i++) {
        singles.push(i, indices[i]);
        weights.push(isWeighted ? 1 / counts[indices[i]] : 1);
      }
    }
  }
  return {
    runs: Int32Array.from(runs),
    singles: Int32Array.from(singles),
    weights: Float64Array.from(weights),
    hasGaps: indices.includes(-1),
  };
}

/** local = R Θ x. */
function gather({ runs, singles, weights, hasGaps }: Restriction, x: Float64Array, local: Float64Array): void {
  if (hasGaps) local.fill(0);
  for (let r = 0; r < runs.length; r += 3) local.set(x.subarray(runs[r + 1], runs[r + 1] + runs[r + 2]), runs[r]);
  for (let i = 0; i < weights.length; i++) local[singles[2 * i]] = weights[i] * x[singles[2 * i + 1]];
}

/** y += Θ Rᵀ local, for a y that is still zero where this part alone writes. */
function scatter({ runs, singles, weights }: Restriction, local: Float64Array, y: Float64Array): void {
  for (let r = 0; r < runs.length; r += 3) y.set(local.subarray(runs[r], runs[r] + runs[r + 2]), runs[r + 1]);
  for (let i = 0; i < weights.length; i++) y[singles[2 * i + 1]] += weights[i] * local[singles[2 * i]];
}

/** Θ (Σ Rᵀ B R) Θ over the parts, where R picks a part's entries and B is its operator. The parts are borrowed. */
export function additiveSchwarz(
  size: number,
  parts: readonly SchwarzPart[],
  { weighting = "multiplicity" }: SchwarzOptions = {},
): LinearOperator {
  if (weighting !== "multiplicity" && weighting !== "none") {
    throw new RangeError(`additiveSchwarz: the weighting is "${weighting}"; use "multiplicity" or "none"`);
  }
  const counts = new Int32Array(size);
  let longest = 0;
  parts.forEach(({ indices, operator }, k) => {
    checkSquare(`additiveSchwarz: the operator of part ${k}`, operator, indices.length);
    longest = Math.max(longest, indices.length);
    for (const index of indices) {
      if (index < -1 || index >= size) {
        throw new RangeError(`additiveSchwarz: part ${k} has the index ${index}, outside −1 to ${size - 1}`);
      }
      if (index >= 0) counts[index]++;
    }
  });
  const missed = counts.indexOf(0);
  if (missed >= 0) throw new RangeError(`additiveSchwarz: no part holds entry ${missed}, so the sum is singular`);
  const restrictions = parts.map(({ indices }) => restrictionOf(indices, counts, weighting === "multiplicity"));
  const [inputs, outputs] = [new Float64Array(longest), new Float64Array(longest)].map((buffer) =>
    parts.map(({ indices }) => buffer.subarray(0, indices.length)),
  );
  const operators = parts.map((part) => part.operator);
  return composeOperators(size, size, operators, (solvers) => (x, y) => {
    y.fill(0);
    for (let k = 0; k < restrictions.length; k++) {
      gather(restrictions[k], x, inputs[k]);
      solvers[k].apply(inputs[k], outputs[k]);
      scatter(restrictions[k], outputs[k], y);
    }
  });
}
