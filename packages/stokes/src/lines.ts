// One direction of a patch.
import { type Domain, sideDirection } from "@knotwork/geometry";
import { type DenseMatrix, denseMatrix, forEachEntry, type Matrix } from "@knotwork/linalg";
import { innerContinuities, type SplineBasis } from "@knotwork/splines";

/** The functions from ≤ i < to of one direction. On a seam the last one is the first. */
export interface Run {
  readonly from: number;
  readonly to: number;
  readonly isClosed: boolean;
}

/** The rows and columns of a run. */
export function restricted(matrix: Matrix, { from, to, isClosed }: Run): DenseMatrix {
  const size = to - from - Number(isClosed);
  const part = denseMatrix(size, size);
  forEachEntry(matrix, (i, j, entry) => {
    if (Math.min(i, j) >= from && Math.max(i, j) < to)
      part.values[((i - from) % size) * size + ((j - from) % size)] += entry;
  });
  return part;
}

/** The directions in which a lone patch closes on itself, or undefined if there are several patches or a seam is twisted. */
export function closedDirections({ patches, interfaces }: Domain): number[] | undefined {
  const isStraight = interfaces.every(
    ({ directions, reversed, reparametrized }) =>
      !reparametrized && directions.every((other, own) => other === own && !reversed[own]),
  );
  return patches.length === 1 && isStraight ? interfaces.map(({ first }) => sideDirection(first.side)) : undefined;
}

/** The continuity of a map's basis at each inner breakpoint of a finer one; infinite where the map has no knot. */
export function continuitiesOfMap({ breakpoints }: SplineBasis, map: SplineBasis): number[] {
  const known = new Map(Array.from(innerContinuities(map), (continuity, i) => [map.breakpoints[i + 1], continuity]));
  return Array.from(breakpoints.subarray(1, -1), (u) => known.get(u) ?? Number.POSITIVE_INFINITY);
}
