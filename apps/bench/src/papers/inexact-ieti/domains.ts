import { annulusSector, createDomain, type Domain, mapGrid, Patch, splitPatch, twistedBox } from "@knotwork/geometry";
import { applyTensor, SplineBasis } from "@knotwork/splines";

/** The quadratic Bézier patch through the corners and midpoints of another. */
export function interpolant(patch: Patch): Patch {
  const grid = patch.bases.map(({ start, end }) => [start, (start + end) / 2, end]);
  const values = Float64Array.of(1, 0, 0, -0.5, 2, -0.5, 0, 0, 1);
  const fromValues = { rows: 3, columns: 3, width: 3, first: new Int32Array(3), values };
  const { spaceDimension } = patch;
  return new Patch({
    bases: grid.map(() => new SplineBasis(2, [0, 0, 0, 1, 1, 1])),
    points: applyTensor(
      grid.map(() => fromValues),
      mapGrid(patch, grid, 0).positions,
      spaceDimension,
    ),
    spaceDimension,
  });
}

/** Equal parameter boxes, numbered with direction 1 fastest. */
export function cutInto(patch: Patch, counts: readonly number[]): Domain {
  const cuts = counts.map((count) => Array.from({ length: count - 1 }, (_, i) => (i + 1) / count));
  return createDomain(splitPatch(patch, cuts));
}

/** The quarter annulus of radii 1 and 2, or the twisted one, as polynomials, with twice the patches along the arc. */
export function quarterAnnulus(dimension: number, across: number): Domain {
  const shape = dimension === 2 ? annulusSector({ innerRadius: 1, outerRadius: 2 }) : twistedBox();
  return cutInto(interpolant(shape), [across, 2 * across, across].slice(0, dimension));
}
