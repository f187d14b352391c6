import { innerContinuities, type SplineBasis } from "@knotwork/splines";

/** The continuity of a map's basis at each inner breakpoint of a finer one; infinite where the map has no knot. */
export function continuitiesOfMap({ breakpoints }: SplineBasis, map: SplineBasis): number[] {
  const known = new Map(Array.from(innerContinuities(map), (continuity, i) => [map.breakpoints[i + 1], continuity]));
  return Array.from(breakpoints.subarray(1, -1), (u) => known.get(u) ?? Number.POSITIVE_INFINITY);
}
