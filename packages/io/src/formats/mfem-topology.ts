import {
  type Domain,
  type Interface,
  type Patch,
  sharedEntities,
  sideDirection,
  sideIndices,
  tangentialDirections,
} from "@knotwork/geometry";
import { describeSide } from "@knotwork/geometry/internal";
import { mirror, rescale } from "@knotwork/splines";
import { cellEdges, sideCorners, sideOrigin, vertexSetKey } from "./mfem-cells.js";

export interface MfemTopology {
  /** For each patch, the vertex at each corner, in the order of the corner's bits. */
  vertices: number[][];
  vertexCount: number;
  /** The number of a knot vector, and the vertices from and to which it runs. */
  edges: [knotVector: number, from: number, to: number][];
}

const refusal = (cause: string, fix: string): RangeError =>
  new RangeError(`an MFEM mesh cannot hold this geometry: ${cause}; ${fix}`);
const otherFormat = "write G+Smo XML or GeoPDEs text instead";
const splitFirst = `split the patches, or ${otherFormat}`;

/**
 * MFEM glues patches by numbers of vertices, knows an edge or face by its vertices alone, and gives glued sides one
 * knot vector and one set of weights. Refuses what that cannot express.
 */
export function mfemTopology(domain: Domain): MfemTopology {
  const { dimension, patches, interfaces } = domain;
  for (const record of interfaces) checkConforming(patches, record);
  const shared = sharedEntities(domain);
  const vertices = patches.map((): number[] => []);
  for (const [vertex, { members }] of shared.vertices.entries()) {
    for (const { patch, corner } of members) vertices[patch][corner] = vertex;
  }
  const closed = vertices.findIndex((own) => new Set(own).size < own.length);
  if (closed >= 0) throw refusal(`patch ${closed} meets itself`, splitFirst);

  const owners = new Map<string, number>();
  const claim = (patch: number, corners: readonly number[]): void => {
    const key = vertexSetKey(corners.map((corner) => vertices[patch][corner]));
    if (owners.has(key)) {
      const kind = corners.length === 2 ? "edges" : "faces";
      throw refusal(
        `patches ${owners.get(key)} and ${patch} have different ${kind} between the same corners`,
        splitFirst,
      );
    }
    owners.set(key, patch);
  };
  for (const { members } of shared.edges) {
    const { patch, corner, direction } = members[0];
    claim(patch, [corner, corner | (1 << direction)]);
  }
  for (const { patch, side } of dimension > 1 ? [...interfaces.map(({ first }) => first), ...domain.outerSides] : []) {
    claim(patch, sideCorners(side, dimension));
  }

  const knotVectors = numberKnotVectors(domain);
  const edges = new Map<string, MfemTopology["edges"][number]>();
  for (const [patch, own] of vertices.entries()) {
    for (const { direction, from, to } of cellEdges(dimension)) {
      const { number, against } = knotVectors[patch * dimension + direction];
      edges.set(
        vertexSetKey([own[from], own[to]]),
        against ? [number, own[to], own[from]] : [number, own[from], own[to]],
      );
    }
  }
  return { vertices, vertexCount: shared.vertices.length, edges: [...edges.values()] };
}

/** For direction k of each patch, at patch · d + k: the knot vector that it shares with its neighbours, and which way round. */
function numberKnotVectors({ dimension, patches, interfaces }: Domain): { number: number; against: boolean }[] {
  const links = Array.from({ length: dimension * patches.length }, (): [to: number, reversed: boolean][] => []);
  for (const { first, second, directions, reversed } of interfaces) {
    for (const k of tangentialDirections(dimension, first.side)) {
      const [a, b] = [first.patch * dimension + k, second.patch * dimension + directions[k]];
      links[a].push([b, reversed[k]]);
      links[b].push([a, reversed[k]]);
    }
  }
  const found = new Array<{ number: number; against: boolean }>(links.length);
  for (let start = 0, number = 0; start < links.length; start++) {
    if (found[start]) continue;
    found[start] = { number, against: false };
    const queue = [start];
    for (const at of queue) {
      for (const [to, reversed] of links[at]) {
        const against = found[at].against !== reversed;
        if (!found[to]) queue.push(to);
        found[to] ??= { number, against };
        if (found[to].against === against) continue;
        throw refusal(`a direction of patch ${Math.floor(to / dimension)} comes back to itself reversed`, otherFormat);
      }
    }
    number++;
  }
  return found;
}

function checkConforming(
  patches: readonly Patch[],
  { first, second, directions, reversed, reparametrized }: Interface,
): void {
  const [a, b] = [patches[first.patch], patches[second.patch]];
  const differ = (what: string): RangeError =>
    refusal(`${describeSide(first)} and ${describeSide(second)} meet with different ${what}`, otherFormat);
  if (reparametrized) throw differ("parametrisations");
  const along = tangentialDirections(a.dimension, first.side);
  for (const k of along) {
    const partner = rescale(b.bases[directions[k]]);
    if (!rescale(a.bases[k]).equals(reversed[k] ? mirror(partner) : partner, 1e-6)) throw differ("knots or degrees");
  }
  if (!a.weights && !b.weights) return;
  const strides = b.sizes.map((_, k) => b.sizes.slice(0, k).reduce((stride, size) => stride * size, 1));
  const normal = sideDirection(second.side);
  for (const [position, index] of sideIndices(a.sizes, first.side).entries()) {
    let partner = sideOrigin(second.side) ? (b.sizes[normal] - 1) * strides[normal] : 0;
    let rest = position;
    for (const k of along) {
      const i = rest % a.sizes[k];
      rest = (rest - i) / a.sizes[k];
      partner += (reversed[k] ? a.sizes[k] - 1 - i : i) * strides[directions[k]];
    }
    if (Math.abs((a.weights?.[index] ?? 1) / (b.weights?.[partner] ?? 1) - 1) > 1e-5) throw differ("weights");
  }
}
