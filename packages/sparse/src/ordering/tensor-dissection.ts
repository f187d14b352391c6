import { checkLength } from "@knotwork/linalg/internal";
import { checkCount, placesIn } from "../checks.js";
import { Cutter, dissectAlong, identityOrdering, newCoordinate } from "./cuts.js";

/**
 * How the functions of one direction are coupled: a half bandwidth (the degree, for splines); or for each function the
 * distance to the last one that it is coupled with; or a B-spline basis, whose repeated knots give thinner separators.
 */
export type Bandwidth = number | ArrayLike<number> | { readonly degree: number; readonly knots: ArrayLike<number> };

export interface TensorDissectionOptions {
  /** Unknowns per function; the component runs slowest. Default 1. */
  readonly components?: number;
  /**
   * The matrix row of each function of each component, or a negative number where it has none, as on a Dirichlet side.
   * By default they are numbered in turn.
   */
  readonly unknowns?: ArrayLike<number>;
}

/** The last function that each one is coupled with. */
function lastCoupled(size: number, bandwidth: Bandwidth, name: string): Int32Array {
  const last = identityOrdering(size);
  if (typeof bandwidth === "object" && "knots" in bandwidth) {
    const { degree, knots } = bandwidth;
    checkLength(`The knot vector of ${name}`, knots, size + degree + 1);
    for (let i = 0; i < size; i++) while (last[i] + 1 < size && knots[last[i] + 1] < knots[i + degree + 1]) last[i]++;
    return last;
  }
  if (typeof bandwidth === "object") checkLength(name, bandwidth, size);
  return last.map((i) => {
    const distance = typeof bandwidth === "number" ? bandwidth : bandwidth[i];
    checkCount(distance, name);
    return Math.min(size - 1, i + distance);
  });
}

/**
 * Nested dissection of one tensor-product patch with `sizes` functions per direction, direction 1 fastest.
 * Returns the unknowns in the order of elimination. Wrong bandwidths cost fill, never accuracy.
 */
export function tensorDissection(
  sizes: readonly number[],
  bandwidths: readonly Bandwidth[],
  { components = 1, unknowns }: TensorDissectionOptions = {},
): Int32Array {
  for (const [direction, size] of sizes.entries()) checkCount(size, `sizes[${direction}]`);
  checkCount(components, "components");
  if (bandwidths.length !== sizes.length) throw new RangeError(`${sizes.length} directions need as many bandwidths.`);
  const total = sizes.reduce((product, size) => product * size, components);
  checkCount(total, "The number of unknowns");
  if (unknowns) checkLength("unknowns", unknowns, total);

  let stride = 1;
  const coordinates = sizes.map((size, direction) => {
    const last = lastCoupled(size, bandwidths[direction], `bandwidths[${direction}]`);
    const { level, reach } = newCoordinate(total);
    for (let v = 0; v < total; v++) {
      level[v] = Math.floor(v / stride) % size;
      reach[v] = last[level[v]];
    }
    stride *= size;
    return { level, reach };
  });
  // The components of a function follow one another, so that they end up in one supernode.
  const functions = total / components;
  const all = identityOrdering(total).map((k) => (k % components) * functions + Math.floor(k / components));
  const ordering = unknowns ? all.filter((v) => !(unknowns[v] < 0)) : all;
  dissectAlong(new Cutter(total, Math.max(0, ...sizes)), ordering, coordinates);
  if (!unknowns) return ordering;
  const rows = Array.from(ordering, (v) => unknowns[v]);
  placesIn(rows, rows.length, "The non-negative part of unknowns");
  return Int32Array.from(rows);
}
