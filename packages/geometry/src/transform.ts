import {
  applyAlong,
  type BasisChange,
  elevateDegree,
  mirror,
  restrict,
  type SplineBasis,
  subdivide,
  transferMatrix,
} from "@knotwork/splines";
import { netOffsets, pickControlPoints } from "./control-net.js";
import { Patch, patchFromNet } from "./patch.js";
import { range } from "./small-matrix.js";

/** The same map in finer bases, one per direction. Refuses bases that do not contain the patch's own. */
export function refineTo(patch: Patch, bases: readonly SplineBasis[]): Patch {
  return perDirection(patch, bases, "bases").reduce((result, basis, k) => {
    if (basis.equals(patch.bases[k])) return result;
    return changeBasis(result, k, { basis, transfer: transferMatrix(patch.bases[k], basis) });
  }, patch);
}

/** The same map with every element cut into `parts` equal ones: one number, or one per direction. */
export function refinePatch(patch: Patch, parts: number | readonly number[] = 2): Patch {
  return refineTo(
    patch,
    perDirection(patch, parts, "subdivisions").map((n, k) => subdivide(patch.bases[k], n)),
  );
}

/** The same map with the degree raised by `by`: one number, or one per direction. Kinks stay kinks. */
export function elevatePatch(patch: Patch, by: number | readonly number[] = 1): Patch {
  return refineTo(
    patch,
    perDirection(patch, by, "elevations").map((n, k) => elevateDegree(patch.bases[k], n)),
  );
}

/** The part of a patch where parameter `direction` (from 0) lies in [start, end]. Parameters keep their values. */
export function restrictPatch(patch: Patch, direction: number, start: number, end: number): Patch {
  checkDirection(patch, direction);
  const basis = patch.bases[direction];
  if (start === basis.start && end === basis.end) return patch;
  return changeBasis(patch, direction, restrict(basis, start, end));
}

/** The same shape with one direction (from 0) running the other way over the same range. */
export function reverseDirection(patch: Patch, direction: number): Patch {
  checkDirection(patch, direction);
  const offsets = netOffsets(patch.sizes);
  offsets[direction].reverse();
  return pickControlPoints(patch, patch.bases.with(direction, mirror(patch.bases[direction])), offsets);
}

/** The same shape, whose direction k is the old direction `order[k]`. */
export function permuteDirections(patch: Patch, order: readonly number[]): Patch {
  if (!isPermutation(order, patch.dimension)) {
    throw new RangeError(`[${order.join(", ")}] is not an ordering of the directions 0 to ${patch.dimension - 1}`);
  }
  const offsets = netOffsets(patch.sizes);
  return pickControlPoints(
    patch,
    order.map((k) => patch.bases[k]),
    order.map((k) => offsets[k]),
  );
}

/** Moves every control point. For an affine `move`, that is the image of the patch. */
export function transformPatch(patch: Patch, move: (point: number[]) => ArrayLike<number>): Patch {
  const s = patch.spaceDimension;
  const moved = range(patch.points.length / s).map((i) =>
    Array.from(move([...patch.points.subarray(i * s, (i + 1) * s)])),
  );
  return new Patch({
    bases: patch.bases,
    points: moved.flat(),
    spaceDimension: moved[0].length,
    weights: patch.weights,
  });
}

function changeBasis(patch: Patch, direction: number, { basis, transfer }: BasisChange): Patch {
  const net = applyAlong(transfer, direction, patch.sizes, patch.net, patch.netComponents);
  return patchFromNet(patch.bases.with(direction, basis), net, patch.spaceDimension, patch.weights !== undefined);
}

function isPermutation(order: readonly number[], n: number): boolean {
  return order.length === n && range(n).every((k) => order.includes(k));
}

function checkDirection(patch: Patch, direction: number): void {
  if (!Number.isInteger(direction) || direction < 0 || direction >= patch.dimension) {
    throw new RangeError(`the patch has directions 0 to ${patch.dimension - 1}, found ${direction}`);
  }
}

export function perDirection<T>(patch: Patch, value: T | readonly T[], what: string): readonly T[] {
  const list = Array.isArray(value) ? (value as readonly T[]) : patch.bases.map(() => value as T);
  if (list.length !== patch.dimension) {
    throw new RangeError(`expected ${what} for ${patch.dimension} directions, found ${list.length}`);
  }
  return list;
}
