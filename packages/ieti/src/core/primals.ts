// A mean leaves out the functions of the entity's rim. With the rim primal that is the same constraint; without, nearly
// so. No two primals then have an unknown in common, and they are independent whatever the combination.
import type { Space } from "@knotwork/assembly";
import { placesOf } from "./arrays.js";
import { entitiesOf, functionsInside, integralsInside } from "./entities.js";
import type { Interfaces } from "./interfaces.js";
import { partOf, type Subdomain } from "./subdomains.js";

/**
 * Values at `vertices`; means over `edges` and `faces`, of which a 2D interface is both; the mean of the normal component
 * over each interface (`normals`); two `points` inside each interface.
 */
export type PrimalKind = "vertices" | "edges" | "faces" | "normals" | "points";
export const primalKinds: readonly PrimalKind[] = ["vertices", "edges", "faces", "normals", "points"];

/** A row of a subdomain's constraints C. All its holders have the same weights, whose magnitudes sum to 1. */
export interface Primal {
  /** Names it on all ranks, by its first holder and its place among that one's primals. */
  readonly key: number;
  /** Places in the subdomain's `shared`. */
  readonly places: Int32Array;
  readonly weights: Float64Array;
}

/** The unknowns of each primal. The first holder writes its weights, so that all use the very same numbers. */
function findSupports(
  space: Space,
  subdomain: Subdomain,
  kinds: readonly PrimalKind[],
  weights: Float64Array,
): Int32Array[] {
  const { dimension } = space.domain;
  const { shared, isFirst, traces } = subdomain;
  const placeOf = placesOf(shared);
  const isTaken = new Uint8Array(shared.length);
  const supports: Int32Array[] = [];
  const add = (dofs: readonly number[], weigh: () => readonly number[] = () => [1]): void => {
    const [kept, places]: number[][] = [[], []];
    for (let i = 0; i < dofs.length; i++) {
      const place = placeOf.get(dofs[i]);
      if (place === undefined || isTaken[place]) continue;
      isTaken[place] = 1;
      kept.push(i);
      places.push(place);
    }
    if (places.length === 0) return;
    supports.push(new Int32Array(places));
    if (!isFirst[places[0]]) return;
    const values = weigh();
    const total = kept.reduce((sum, i) => sum + Math.abs(values[i]), 0);
    for (const [j, i] of kept.entries()) weights[places[j]] = total > 0 ? values[i] / total : 1 / kept.length;
  };
  const components = space.components.map((_, r) => r);
  for (const trace of traces) {
    for (const entity of entitiesOf(trace, dimension)) {
      const inside = (r: number): number[] => functionsInside(space, entity, r);
      if (entity.dimension === 0) {
        if (kinds.includes("vertices")) for (const r of components) add(inside(r));
        continue;
      }
      const isSide = entity.dimension === dimension - 1;
      if (isSide && kinds.includes("points")) {
        for (const dofs of components.map((r) => inside(r).sort((a, b) => a - b)))
          for (const share of [0.3, 0.7]) add([dofs[Math.floor(share * dofs.length)]]);
      }
      if (isSide && !trace.carriesMean) continue;
      if ((entity.dimension === 1 && kinds.includes("edges")) || (isSide && kinds.includes("faces"))) {
        for (const r of components) add(inside(r), () => integralsInside(space, entity, r));
      } else if (isSide && kinds.includes("normals")) {
        add(components.flatMap(inside), () => components.flatMap((r) => integralsInside(space, entity, r, r)));
      }
    }
  }
  return supports;
}

/** The primals of each subdomain of the rank. */
export function choosePrimals(space: Space, interfaces: Interfaces, kinds: readonly PrimalKind[]): Primal[][] {
  const { subdomains } = interfaces;
  const weights = new Float64Array(interfaces.sharedSize);
  const supports = subdomains.map((subdomain) => findSupports(space, subdomain, kinds, partOf(subdomain, weights)));
  const keys = new Float64Array(interfaces.sharedSize);
  for (const [k, { patch, offset, isFirst }] of subdomains.entries()) {
    for (const [j, places] of supports[k].entries())
      for (const place of places) if (isFirst[place]) keys[offset + place] = patch + j * space.domain.patches.length;
  }
  for (const vector of [weights, keys]) interfaces.sum(vector);
  return supports.map((list, k) =>
    list.map((places) => ({
      key: keys[subdomains[k].offset + places[0]],
      places,
      weights: Float64Array.from(places, (place) => weights[subdomains[k].offset + place]),
    })),
  );
}

/** The value of a primal on a subdomain's shared values. */
export function primalValue({ places, weights }: Primal, w: Float64Array): number {
  let value = 0;
  for (let i = 0; i < places.length; i++) value += weights[i] * w[places[i]];
  return value;
}

export interface MultiplierSpace {
  /** The multipliers of all ranks, without those of point primals. */
  readonly count: number;
  /** Removes what the primals already enforce, which is in the kernel of F: rounding would let it grow. */
  project(multipliers: Float64Array): void;
}

export function multiplierSpace(interfaces: Interfaces, primals: readonly (readonly Primal[])[]): MultiplierSpace {
  // Each multiplier belongs to one primal on one link, or to group 0, whose weights vanish.
  const groups = new Int32Array(interfaces.multiplierSize);
  const weights = new Float64Array(interfaces.multiplierSize);
  const squares = [1];
  const count = interfaces.total(({ shared, links }, k) => {
    const [primalAt, weightAt] = [new Int32Array(shared.length).fill(-1), new Float64Array(shared.length)];
    for (const [j, primal] of primals[k].entries()) {
      for (let i = 0; i < primal.places.length; i++) {
        primalAt[primal.places[i]] = j;
        weightAt[primal.places[i]] = primal.weights[i];
      }
    }
    let ends = 0;
    for (const [l, { places }] of links.entries()) {
      const groupOf: number[] = [];
      for (let i = 0, at = interfaces.linkStarts[k][l]; i < places.length; i++, at++) {
        const j = primalAt[places[i]];
        if (j < 0 || primals[k][j].places.length > 1) ends++;
        if (j < 0) continue;
        groupOf[j] ??= squares.push(0) - 1;
        groups[at] = groupOf[j];
        weights[at] = weightAt[places[i]];
        squares[groupOf[j]] += weights[at] ** 2;
      }
    }
    return ends / 2;
  });
  const sums = new Float64Array(squares.length);
  return {
    count,
    project(multipliers) {
      sums.fill(0);
      for (let i = 0; i < groups.length; i++) sums[groups[i]] += weights[i] * multipliers[i];
      for (let g = 0; g < sums.length; g++) sums[g] /= squares[g];
      for (let i = 0; i < groups.length; i++) multipliers[i] -= weights[i] * sums[groups[i]];
    },
  };
}
