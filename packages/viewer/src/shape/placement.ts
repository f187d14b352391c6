// Where points are drawn: x, y and z of each, in a box of diagonal 1 around the origin.
import { pointsOf } from "../check.js";
import { type Grid, pointAt } from "./grids.js";
import { extent } from "./values.js";

export interface Placement {
  readonly positions: Float32Array;
  readonly centre: readonly number[];
  /** The length that is drawn as 1. */
  readonly diagonal: number;
}

/** Single precision then suffices, however far from the origin the model lies. */
export function normalized(coordinates: readonly Float64Array[]): Placement {
  const extents = coordinates.map((axis) => extent([axis]));
  const centre = extents.map(([low, high]) => (low + high) / 2);
  const diagonal = Math.hypot(...extents.map(([low, high]) => high - low)) || 1;
  const positions = new Float32Array(3 * coordinates[0].length);
  for (const [c, axis] of coordinates.entries())
    for (let q = 0; q < axis.length; q++) positions[3 * q + c] = (axis[q] - centre[c]) / diagonal;
  return { positions, centre, diagonal };
}

/** Adds `factor (values - zero)` to one coordinate of each point where that is finite. */
export function shift(positions: Float32Array, axis: number, values: Float64Array, factor: number, zero = 0): void {
  for (let q = 0; q < values.length; q++)
    if (Number.isFinite(values[q])) positions[3 * q + axis] += factor * (values[q] - zero);
}

/** Moves each patch away from the origin, by `factor` times the position of its middle. */
export function pullApart(positions: Float32Array, grids: readonly Grid[], factor: number): void {
  for (const grid of grids) {
    const middle = positions.slice(3 * pointAt(grid), 3 * pointAt(grid) + 3);
    const end = 3 * (grid.first + pointsOf(grid));
    for (let e = 3 * grid.first; e < end; e++) positions[e] += factor * middle[e % 3];
  }
}

/** The component of each position along a direction. */
export function along(positions: Float32Array, [x, y, z]: readonly number[]): Float64Array {
  const heights = new Float64Array(positions.length / 3);
  for (let q = 0; q < heights.length; q++)
    heights[q] = x * positions[3 * q] + y * positions[3 * q + 1] + z * positions[3 * q + 2];
  return heights;
}

/** For each node of a lattice with that spacing, the nearest point, if one is near. */
export function scattered(positions: Float32Array, spacing: number): number[] {
  const nearest = new Map<number, { point: number; distance: number }>();
  for (let point = 0; point < positions.length / 3; point++) {
    let [cube, distance] = [0, 0];
    for (let c = 0; c < 3; c++) {
      const x = positions[3 * point + c] / spacing;
      cube = 1024 * cube + Math.round(x);
      distance += (x - Math.round(x)) ** 2;
    }
    if (distance < (nearest.get(cube)?.distance ?? 0.12)) nearest.set(cube, { point, distance });
  }
  return Array.from(nearest.values(), ({ point }) => point);
}
