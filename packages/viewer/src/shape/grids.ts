// Triangles and lines of the patches, as indices of the scene's points.
import { pointsOf } from "../check.js";
import type { Mark, SampledPatch } from "../view.js";

/** A block of points: `first + Σ i[k] strides[k]`, for i[k] below `sizes[k]`. */
export interface Grid extends SampledPatch {
  readonly patch: number;
  /** Undefined for a whole patch. */
  readonly side?: number;
  readonly first: number;
  readonly strides: readonly number[];
}

export function gridsOf(patches: readonly SampledPatch[]): Grid[] {
  let next = 0;
  return patches.map((sampled, patch) => {
    const { sizes } = sampled;
    const first = next;
    next += pointsOf(sampled);
    return { ...sampled, patch, first, strides: [1, sizes[0], sizes[0] * sizes[1]].slice(0, sizes.length) };
  });
}

function sideOf({ patch, first, sizes, strides, meshLines }: Grid, side: number): Grid {
  const k = (side - 1) >> 1;
  return {
    patch,
    side,
    first: first + (side % 2 ? 0 : (sizes[k] - 1) * strides[k]),
    sizes: sizes.toSpliced(k, 1),
    strides: strides.toSpliced(k, 1),
    meshLines: meshLines.toSpliced(k, 1),
  };
}

export const partOf = (grids: readonly Grid[], { patch, side }: Pick<Mark, "patch" | "side">): Grid =>
  side ? sideOf(grids[patch], side) : grids[patch];

/** The point at these shares of the directions; by default the middle one. */
export const pointAt = ({ first, sizes, strides }: Grid, shares: readonly number[] = []): number =>
  sizes.reduce((point, size, k) => point + Math.round((shares[k] ?? 0.5) * (size - 1)) * strides[k], first);

/** What is seen of a patch: the sides of a volume, a surface itself, and nothing of a curve. */
export function sheetsOf(grid: Grid): Grid[] {
  if (grid.sizes.length === 3) return [1, 2, 3, 4, 5, 6].map((side) => sideOf(grid, side));
  return grid.sizes.length === 2 ? [grid] : [];
}

/** The segments of a grid of one direction, two points each. */
export const segmentsOf = ({ first, sizes, strides }: Pick<Grid, "first" | "sizes" | "strides">): number[] =>
  Array.from({ length: 2 * (sizes[0] - 1) }, (_, i) => first + ((i + 1) >> 1) * strides[0]);

function linesOf({ first, sizes, strides }: Grid, indices: readonly (readonly number[])[]): number[] {
  return [0, 1].flatMap((k) =>
    indices[k].flatMap((i) =>
      segmentsOf({ first: first + i * strides[k], sizes: [sizes[1 - k]], strides: [strides[1 - k]] }),
    ),
  );
}

export const meshSegments = (grid: Grid): number[] =>
  sheetsOf(grid).flatMap((sheet) => linesOf(sheet, sheet.meshLines));

export function edgeSegments(grid: Grid): number[] {
  if (grid.sizes.length === 1) return segmentsOf(grid);
  return sheetsOf(grid).flatMap((sheet) =>
    linesOf(
      sheet,
      sheet.sizes.map((size) => [0, size - 1]),
    ),
  );
}

/** Sheets have vertices of their own, so that the edges between them stay sharp. */
export interface Skin {
  /** For each vertex, its point. */
  readonly points: Uint32Array;
  /** For each vertex, its sheet. */
  readonly sheets: Uint32Array;
  /** Three vertices each. */
  readonly triangles: Uint32Array;
}

export function skinOf(sheets: readonly Grid[]): Skin {
  const vertexCount = sheets.reduce((all, sheet) => all + pointsOf(sheet), 0);
  const cellCount = sheets.reduce((all, { sizes: [m, n] }) => all + (m - 1) * (n - 1), 0);
  const [points, owners, triangles] = [vertexCount, vertexCount, 6 * cellCount].map((size) => new Uint32Array(size));
  let [vertex, corner] = [0, 0];
  for (const [sheet, { first, sizes, strides }] of sheets.entries()) {
    const [m, n] = sizes;
    const offsets = [0, 1, m + 1, 0, m + 1, m];
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < m; i++, vertex++) {
        points[vertex] = first + i * strides[0] + j * strides[1];
        owners[vertex] = sheet;
        if (i < m - 1 && j < n - 1) for (let c = 0; c < 6; c++) triangles[corner++] = vertex + offsets[c];
      }
    }
  }
  return { points, sheets: owners, triangles };
}
