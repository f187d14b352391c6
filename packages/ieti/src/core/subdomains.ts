// Which unknowns the patches have in common. A patch holds its own functions and, across an interface that is not
// conforming, copies of its neighbour's trace; from here on the two kinds are alike.

import type { Space } from "@knotwork/assembly";
import { type PatchSide, sharedEntities, sideIndices } from "@knotwork/geometry";
import { placesOf } from "./arrays.js";
import { dealPatches } from "./deal.js";

/** A side whose functions a patch holds. */
export interface Trace extends PatchSide {
  /** Of the two traces on an interface that is not conforming, only that of the lower patch carries a mean. */
  readonly carriesMean: boolean;
}

/** The unknowns that a subdomain has in common with one other. */
export interface Link {
  readonly patch: number;
  readonly rank: number;
  /** Places in `shared`, in the order of the unknowns' numbers in the space. */
  readonly places: Int32Array;
}

export interface Subdomain {
  readonly patch: number;
  readonly traces: readonly Trace[];
  /** The numbers in the space of the unknowns that others hold too. */
  readonly shared: Int32Array;
  /** For each of these, 1 if no lower patch holds it. */
  readonly isFirst: Uint8Array;
  /** Where they start in the rank's shared vectors. */
  readonly offset: number;
  /** By ascending patch. */
  readonly links: readonly Link[];
}

function tracesByPatch({ domain, components }: Space): Trace[][] {
  const own = domain.patches.map((): Trace[] => []);
  const copies = domain.patches.map((): Trace[] => []);
  for (const [k, { first, second }] of domain.interfaces.entries()) {
    if (first.patch === second.patch) continue;
    const isConforming = components.every(({ conforming }) => conforming[k]);
    for (const [here, there] of [
      [first, second],
      [second, first],
    ]) {
      const trace = { ...here, carriesMean: isConforming || here.patch < there.patch };
      own[here.patch].push(trace);
      if (!isConforming) copies[there.patch].push(trace);
    }
  }
  // In the order of the sides, so that patches of one kind number their unknowns alike.
  return own.map((traces, patch) => [...traces.sort((a, b) => a.side - b.side), ...copies[patch]]);
}

/** All that hold a function touch a vertex of the domain together. */
function neighboursByPatch({ domain }: Space): Set<number>[] {
  const neighbours = domain.patches.map(() => new Set<number>());
  for (const { members } of sharedEntities(domain).vertices) {
    for (const a of members) for (const b of members) if (a.patch !== b.patch) neighbours[a.patch].add(b.patch);
  }
  return neighbours;
}

/** The free functions on some traces, without repeats. */
function functionsOn(space: Space, traces: readonly Trace[], isFree: Uint8Array): Int32Array {
  const found = new Set<number>();
  for (const { patch, side } of traces) {
    for (const [r, { patches, dofs }] of space.components.entries()) {
      for (const i of sideIndices(patches[patch].sizes, side)) {
        const dof = space.offsets[r] + dofs[patch][i];
        // A rank of a spread space has no number for functions that are far from its patches.
        if (dofs[patch][i] >= 0 && isFree[dof]) found.add(dof);
      }
    }
  }
  return Int32Array.from(found);
}

function intersection(a: Int32Array, b: Int32Array): number[] {
  const common: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i] < b[j]) i++;
    else if (a[i] === b[j++]) common.push(a[i++]);
  }
  return common;
}

/** The subdomains of one rank, by ascending patch. Only their neighbours' sides are looked at. */
export function findSubdomains(space: Space, isFree: Uint8Array, rank: number, size: number): Subdomain[] {
  const owners = space.portion?.owners ?? dealPatches(space, size);
  const traces = tracesByPatch(space);
  const neighbours = neighboursByPatch(space);
  const skins: { inOrder: Int32Array; sorted: Int32Array }[] = [];
  const skinOf = (patch: number): (typeof skins)[number] => {
    if (!skins[patch]) {
      const inOrder = functionsOn(space, traces[patch], isFree);
      skins[patch] = { inOrder, sorted: inOrder.toSorted() };
    }
    return skins[patch];
  };
  const subdomains: Subdomain[] = [];
  let offset = 0;
  for (const [patch, owner] of owners.entries()) {
    if (owner !== rank) continue;
    const { inOrder: shared, sorted } = skinOf(patch);
    const placeOf = placesOf(shared);
    const isFirst = new Uint8Array(shared.length).fill(1);
    const links = [...Int32Array.from(neighbours[patch]).sort()].flatMap((other) => {
      const places = new Int32Array(
        intersection(sorted, skinOf(other).sorted).map((dof) => placeOf.get(dof) as number),
      );
      if (other < patch) for (const place of places) isFirst[place] = 0;
      return places.length > 0 ? [{ patch: other, rank: owners[other], places }] : [];
    });
    subdomains.push({ patch, traces: traces[patch], shared, isFirst, offset, links });
    offset += shared.length;
  }
  return subdomains;
}

/** A subdomain's part of a shared vector. */
export const partOf = ({ offset, shared }: Subdomain, vector: Float64Array): Float64Array =>
  vector.subarray(offset, offset + shared.length);
