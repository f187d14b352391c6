import type { Space } from "@knotwork/assembly";
import { mapGrid, mapSide, type PatchSide, sideDirection, sideIsUpper } from "@knotwork/geometry";
import { compositeGauss } from "@knotwork/quadrature";
import { applyTensor, collocate, type RowBandMatrix, type SplineBasis, transposeRowBand } from "@knotwork/splines";

/** Where an entity lies in one direction of its patch. */
export type Extent = "start" | "along" | "end";

/** A vertex, an edge or a face on a side of a patch. */
export interface Entity extends PatchSide {
  readonly extents: readonly Extent[];
  readonly dimension: number;
}

/** A side and the edges and vertices around it. */
export function entitiesOf({ patch, side }: PatchSide, directions: number): Entity[] {
  let lists: Extent[][] = [[]];
  for (let k = 0; k < directions; k++) {
    const choices: Extent[] =
      k === sideDirection(side) ? [sideIsUpper(side) ? "end" : "start"] : ["start", "along", "end"];
    lists = choices.flatMap((extent) => lists.map((list) => [...list, extent]));
  }
  return lists.map((extents) => ({ patch, side, extents, dimension: extents.filter((e) => e === "along").length }));
}

/** The entries of a tensor that belong to an entity and not to its rim. */
function innerEntries(extents: readonly Extent[], sizes: readonly number[]): number[] {
  let [entries, stride] = [[0], 1];
  for (const [k, extent] of extents.entries()) {
    const [from, to] = extent === "along" ? [1, sizes[k] - 1] : extent === "end" ? [sizes[k] - 1, sizes[k]] : [0, 1];
    const next: number[] = [];
    for (let i = from; i < to; i++) for (const entry of entries) next.push(entry + i * stride);
    [entries, stride] = [next, stride * sizes[k]];
  }
  return entries;
}

/** The numbers in the space of one component's functions inside an entity. */
export function functionsInside(space: Space, { patch, extents }: Entity, component: number): number[] {
  const { patches, dofs } = space.components[component];
  return innerEntries(extents, patches[patch].sizes).map((i) => space.offsets[component] + dofs[patch][i]);
}

interface Rule {
  readonly points: Float64Array;
  /** Functions × points: B-spline times Gauss weight. */
  readonly table: RowBandMatrix;
}

const rules = new WeakMap<SplineBasis, Rule>();

function ruleOf(basis: SplineBasis): Rule {
  let rule = rules.get(basis);
  if (!rule) {
    const { points, weights } = compositeGauss(basis.breakpoints, (basis.degree >> 1) + 1);
    const values = collocate(basis, points);
    for (let i = 0; i < values.values.length; i++) values.values[i] *= weights[Math.floor(i / values.width)];
    rule = { points, table: transposeRowBand(values) };
    rules.set(basis, rule);
  }
  return rule;
}

/**
 * ∫ Bᵢ ds over an edge or a face, for the functions inside it. One without extent gets the measure of its parameters.
 * @param axis - For a whole side: weight by this component of the normal.
 */
export function integralsInside(space: Space, entity: Entity, component: number, axis?: number): number[] {
  const { extents, side } = entity;
  const map = space.domain.patches[entity.patch];
  const d = map.dimension;
  const { bases } = space.components[component].patches[entity.patch];
  const along = extents.flatMap((extent, k) => (extent === "along" ? [k] : []));
  const own = along.map((k) => ruleOf(bases[k]));
  let densities: Float64Array;
  if (along.length === d - 1) {
    const { measures, normals } = mapSide(
      map,
      side,
      own.map(({ points }) => points),
    );
    densities = axis === undefined ? measures : measures.map((measure, q) => measure * normals[q * d + axis]);
  } else {
    const grid = extents.map((extent, k) => (extent === "along" ? own[0].points : [map.bases[k][extent]]));
    const { jacobians } = mapGrid(map, grid);
    densities = own[0].points.map((_, q) => Math.hypot(...grid.map((_, i) => jacobians[(q * d + i) * d + along[0]])));
  }
  const length = own.reduce((product, _, j) => product * (bases[along[j]].end - bases[along[j]].start), 1);
  if (along.length < d - 1 && densities.every((density) => density * length < space.domain.tolerance))
    densities.fill(1);
  const integrals = applyTensor(
    own.map(({ table }) => table),
    densities,
  );
  const inner = innerEntries(
    along.map(() => "along"),
    along.map((k) => bases[k].size),
  );
  return inner.map((i) => integrals[i]);
}
