import { sideDirection, sideIsUpper } from "./sides.js";
import { range } from "./small-matrix.js";
import type { Domain, Interface } from "./types.js";
import { UnionFind } from "./union-find.js";

/** Bit k of `corner` says whether the corner lies at the end of direction k. */
export interface PatchCorner {
  readonly patch: number;
  readonly corner: number;
}

/** The edge that runs from `corner` along `direction`; `reversed` if against the first edge of its class. */
export interface PatchEdge extends PatchCorner {
  readonly direction: number;
  readonly reversed: boolean;
}

export interface SharedEntity<Member> {
  readonly members: readonly Member[];
  /** Whether it lies on an outer side, collapsed or not. */
  readonly onBoundary: boolean;
}

export interface SharedEntities {
  readonly vertices: readonly SharedEntity<PatchCorner>[];
  /** Empty below 3D. */
  readonly edges: readonly SharedEntity<PatchEdge>[];
}

/** The sets of patches that interfaces connect, periodic ones too; each ascending, in the order of their first patches. */
export function connectedPieces(domain: Domain): number[][] {
  const pieces = new UnionFind(domain.patches.length);
  for (const { first, second } of domain.interfaces) pieces.join(first.patch, second.patch);
  return pieces.classes();
}

/**
 * Sorts all corners, and in 3D all edges, into the classes that interfaces identify. Patches that merely touch at a
 * corner or along an edge share nothing.
 */
export function sharedEntities(domain: Domain): SharedEntities {
  const d = domain.dimension;
  const corners = 2 ** d;
  const count = corners * domain.patches.length;
  const vertices = new UnionFind(count);
  // Edge 3c + k starts at corner c, counted over all patches. Those whose corner has bit k set do not exist.
  const edges = new UnionFind(d === 3 ? 3 * count : 0);
  for (const link of domain.interfaces) {
    for (const corner of cornersOf(d, link.first.side)) {
      const [own, other] = [
        link.first.patch * corners + corner,
        link.second.patch * corners + cornerAcross(link, corner),
      ];
      vertices.join(own, other);
      for (let k = 0; d === 3 && k < d; k++) {
        if (k === sideDirection(link.first.side) || (corner >> k) & 1) continue;
        const partner = link.directions[k];
        edges.join(3 * own + k, 3 * (other & ~(1 << partner)) + partner, link.reversed[k]);
      }
    }
  }
  const outerVertices = new Set<number>();
  const outerEdges = new Set<number>();
  for (const { patch, side } of domain.outerSides) {
    for (const corner of cornersOf(d, side)) {
      outerVertices.add(patch * corners + corner);
      for (let k = 0; k < d; k++) if (k !== sideDirection(side)) outerEdges.add(3 * (patch * corners + corner) + k);
    }
  }
  const cornerAt = (index: number): PatchCorner => ({ patch: Math.floor(index / corners), corner: index % corners });
  return {
    vertices: vertices.classes().map((members) => ({
      members: members.map(cornerAt),
      onBoundary: members.some((index) => outerVertices.has(index)),
    })),
    edges: edges
      .classes()
      .filter(([index]) => ((Math.floor(index / 3) >> (index % 3)) & 1) === 0)
      .map((members) => ({
        members: members.map((index) => ({
          ...cornerAt(Math.floor(index / 3)),
          direction: index % 3,
          reversed: edges.isFlipped(index),
        })),
        onBoundary: members.some((index) => outerEdges.has(index)),
      })),
  };
}

function cornersOf(dimension: number, side: number): number[] {
  return range(2 ** dimension).filter((corner) => ((corner >> sideDirection(side)) & 1) === Number(sideIsUpper(side)));
}

function cornerAcross({ first, directions, reversed }: Interface, corner: number): number {
  return directions.reduce((bits, partner, k) => {
    const flip = reversed[k] !== (k === sideDirection(first.side));
    return bits | ((((corner >> k) & 1) ^ Number(flip)) << partner);
  }, 0);
}
