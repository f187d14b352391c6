import {
  describeSide,
  type Interface,
  type Patch,
  sideDirection,
  sideIndices,
  tangentialDirections,
} from "@knotwork/geometry";
import { mirror, rescale } from "@knotwork/splines";
import { sideKey } from "./losses.js";
import { cellEdges, cellSides, sideCorners, sideOrigin, vertexSetKey } from "./mfem-cells.js";

export interface MfemTopology {
  /** For each patch, the vertex at each corner, in the order of the corner's bits. */
  vertices: number[][];
  vertexCount: number;
  /** The number of a knot vector, and the vertices from and to which it runs. */
  edges: [knotVector: number, from: number, to: number][];
}

/** Union-find that also knows whether an item runs against the others of its class. */
class Classes {
  readonly #parents: Int32Array;
  readonly #against: Uint8Array;
  readonly #numbers = new Map<number, number>();

  constructor(count: number) {
    this.#parents = new Int32Array(count).map((_, i) => i);
    this.#against = new Uint8Array(count);
  }

  find(item: number): { root: number; against: number } {
    const parents = this.#parents;
    let [root, against] = [item, 0];
    for (; parents[root] !== root; root = parents[root]) {
      this.#against[root] ^= this.#against[parents[root]];
      parents[root] = parents[parents[root]];
      against ^= this.#against[root];
    }
    return { root, against };
  }

  /** False if the two are in one class already, the other way round. */
  join(a: number, b: number, reversed = false): boolean {
    const [first, second] = [this.find(a), this.find(b)];
    const against = first.against ^ second.against ^ Number(reversed);
    if (first.root === second.root) return against === 0;
    this.#parents[second.root] = first.root;
    this.#against[second.root] = against;
    return true;
  }

  /** Classes are numbered as they are first asked for. */
  number(item: number): number {
    const { root } = this.find(item);
    if (!this.#numbers.has(root)) this.#numbers.set(root, this.#numbers.size);
    return this.#numbers.get(root) as number;
  }

  get count(): number {
    return this.#numbers.size;
  }
}

const refusal = (cause: string, fix: string): RangeError =>
  new RangeError(`an MFEM mesh cannot hold this geometry: ${cause}; ${fix}`);
const otherFormat = "write G+Smo XML or GeoPDEs text instead";
const splitFirst = `split the patches, or ${otherFormat}`;

/**
 * MFEM glues patches by numbers of vertices, knows an edge or face by its vertices alone, and gives glued sides one
 * knot vector and one set of weights. Refuses what that cannot express.
 */
export function mfemTopology(patches: readonly Patch[], interfaces: readonly Interface[]): MfemTopology {
  const { dimension } = patches[0];
  const corners = new Classes(8 * patches.length);
  // An edge of a patch is known by its direction and its lower corner.
  const edgeOf = (patch: number, direction: number, corner: number): number =>
    24 * patch + 8 * direction + (corner & ~(1 << direction));
  const edges = new Classes(24 * patches.length);
  const sides = new Classes(6 * patches.length);
  const knotVectors = new Classes(3 * patches.length);
  for (const record of interfaces) {
    const { first, second, directions, reversed } = record;
    checkConforming(patches, record);
    sides.join(sideKey(first), sideKey(second));
    const along = tangentialDirections(dimension, first.side);
    for (const corner of sideCorners(first.side, dimension)) {
      const partner = along.reduce(
        (bits, k) => bits | ((((corner >> k) & 1) ^ Number(reversed[k])) << directions[k]),
        sideOrigin(second.side),
      );
      corners.join(8 * first.patch + corner, 8 * second.patch + partner);
      for (const k of along) edges.join(edgeOf(first.patch, k, corner), edgeOf(second.patch, directions[k], partner));
    }
    if (!along.every((k) => knotVectors.join(3 * first.patch + k, 3 * second.patch + directions[k], reversed[k]))) {
      throw refusal(`a direction of patch ${first.patch} comes back to itself reversed`, otherFormat);
    }
  }

  const owners = new Map<string, { entity: number; patch: number }>();
  /** Whether the entity is new. */
  const claim = (kind: string, vertices: number[], entity: number, patch: number): boolean => {
    const key = `${kind} ${vertexSetKey(vertices)}`;
    const owner = owners.get(key);
    if (!owner) owners.set(key, { entity, patch });
    if (!owner || owner.entity === entity) return !owner;
    throw refusal(`patches ${owner.patch} and ${patch} have different ${kind} between the same corners`, splitFirst);
  };
  const edgeList: MfemTopology["edges"] = [];
  const vertices = patches.map((_, patch) => {
    const own = Array.from({ length: 2 ** dimension }, (_, corner) => corners.number(8 * patch + corner));
    if (new Set(own).size < own.length) throw refusal(`patch ${patch} meets itself`, splitFirst);
    for (const { direction, from, to } of cellEdges(dimension)) {
      if (!claim("edges", [own[from], own[to]], edges.find(edgeOf(patch, direction, from)).root, patch)) continue;
      const [start, end] = knotVectors.find(3 * patch + direction).against ? [to, from] : [from, to];
      edgeList.push([knotVectors.number(3 * patch + direction), own[start], own[end]]);
    }
    for (const [side, list] of dimension === 3 ? cellSides(3) : []) {
      claim(
        "faces",
        list.map((corner) => own[corner]),
        sides.find(sideKey({ patch, side })).root,
        patch,
      );
    }
    return own;
  });
  return { vertices, vertexCount: corners.count, edges: edgeList };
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
