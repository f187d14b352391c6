import { boundingBox, diagonal } from "./bounds.js";
import { type GridMap, mapGrid } from "./grid.js";
import type { Patch } from "./patch.js";
import { checkSide, sideDirection, sideIsUpper } from "./sides.js";

/** A map on a grid of a side. The Jacobians are those of the whole patch. */
export interface SideMap extends GridMap {
  /** Outward unit normals, laid out like the positions. */
  readonly normals: Float64Array;
  /** Length or area per unit of the side's parameters; 1 at the end of a curve. */
  readonly measures: Float64Array;
}

/**
 * Evaluates a patch on a grid of one side, with outward normals on left-handed patches too. Where the side has no
 * tangent, the normal is the limit from inside the patch.
 * @param points - One list per tangential direction; or one per direction, of which the normal one is ignored.
 * @param order - 1, or 2 for Hessians too.
 */
export function mapSide(patch: Patch, side: number, points: readonly ArrayLike<number>[], order = 1): SideMap {
  const { dimension: d, spaceDimension: s } = patch;
  checkSide(d, side);
  if (s !== d) throw new RangeError(`a patch with ${d} directions in ${s}D space has no unique normal on its sides`);
  const k = sideDirection(side);
  const { start, end } = patch.bases[k];
  const grid = points.toSpliced(k, points.length === d ? 1 : 0, [sideIsUpper(side) ? end : start]);
  const map = mapGrid(patch, grid, Math.max(1, order));
  const sign = patch.orientation * (sideIsUpper(side) ? 1 : -1);
  const normals = new Float64Array(map.count * s);
  const measures = new Float64Array(map.count);
  const typical = patch.bases.reduce(
    (product, basis, j) => (j === k ? product : product / (basis.end - basis.start)),
    1,
  );
  const negligible = 1e-13 * typical * diagonal(boundingBox(patch)) ** (d - 1);
  let inside: Float64Array | undefined;
  for (let q = 0; q < map.count; q++) {
    measures[q] = unitCofactor(map.jacobians, q, d, k, sign, normals);
    if (measures[q] > negligible) continue;
    inside ??= mapGrid(patch, nudgeInwards(patch, grid)).jacobians;
    unitCofactor(inside, q, d, k, sign, normals);
  }
  return { ...map, normals, measures };
}

/** Writes sign × column k of the cofactor matrix, det J · J⁻ᵀ e[k], scaled to length 1, and returns its length. */
function unitCofactor(j: Float64Array, q: number, d: number, k: number, sign: number, out: Float64Array): number {
  const at = q * d * d;
  const [a, b] = [(k + 1) % d, (k + 2) % d];
  let sum = 0;
  for (let i = 0; i < d; i++) {
    const next = at + ((i + 1) % d) * d;
    const last = at + ((i + 2) % d) * d;
    const entry =
      d === 1 ? 1 : d === 2 ? (i === k ? 1 : -1) * j[next + a] : j[next + a] * j[last + b] - j[next + b] * j[last + a];
    out[q * d + i] = entry;
    sum += entry * entry;
  }
  const length = Math.sqrt(sum);
  for (let i = 0; i < d; i++) out[q * d + i] *= length > 0 ? sign / length : 0;
  return length;
}

function nudgeInwards(patch: Patch, grid: readonly ArrayLike<number>[]): number[][] {
  return patch.bases.map(({ start, end }, k) =>
    Array.from(grid[k], (u) => u + 1e-6 * (start + 0.53 * (end - start) - u)),
  );
}
