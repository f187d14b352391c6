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

/** Θ (Σ Rᵀ B R) Θ over the parts, where R picks a part's entries and B is its operator. The parts are borrowed. */
export function additiveSchwarz(
  size: number,
  parts: readonly SchwarzPart[],
  { weighting = "multiplicity" }: SchwarzOptions = {},
): LinearOperator {
  if (weighting !== "multiplicity" && weighting !== "none") {
    throw new RangeError(`additiveSchwarz: the weighting is "${weighting}"; use "multiplicity" or "none"`);
  }
  const weights = new Float64Array(size);
  let longest = 0;
  parts.forEach(({ indices, operator }, k) => {
    checkSquare(`additiveSchwarz: the operator of part ${k}`, operator, indices.length);
    longest = Math.max(longest, indices.length);
    for (const index of indices) {
      if (index < -1 || index >= size) {
        throw new RangeError(`additiveSchwarz: part ${k} has the index ${index}, outside −1 to ${size - 1}`);
      }
      if (index >= 0) weights[index]++;
    }
  });
  for (let i = 0; i < size; i++) {
    if (weights[i] === 0) throw new RangeError(`additiveSchwarz: no part holds entry ${i}, so the sum is singular`);
    weights[i] = weighting === "none" ? 1 : 1 / weights[i];
  }
  const input = new Float64Array(longest);
  const output = new Float64Array(longest);
  const operators = parts.map((part) => part.operator);
  return composeOperators(size, size, operators, (solvers) => (x, y) => {
    y.fill(0);
    for (let k = 0; k < parts.length; k++) {
      const { indices } = parts[k];
      const n = indices.length;
      for (let i = 0; i < n; i++) {
        const index = indices[i];
        input[i] = index < 0 ? 0 : weights[index] * x[index];
      }
      solvers[k].apply(input.subarray(0, n), output.subarray(0, n));
      for (let i = 0; i < n; i++) {
        const index = indices[i];
        if (index >= 0) y[index] += weights[index] * output[i];
      }
    }
  });
}
