// Nested dissection from the graph alone. Spline graphs are too dense for multilevel partitioning to pay, but the levels
// of a well-started search are their best separators already; flows find the thin ones along patch interfaces.
import type { SparsePattern } from "../csr-arrays.js";
import { type Coordinate, type Cut, Cutter, cutCost, dissectAlong, identityOrdering, newCoordinate } from "./cuts.js";
import { LevelSearch } from "./level-search.js";
import { VertexCuts } from "./vertex-cut.js";

const keptCoordinates = 3;
/** Flows are given up after this many generations of pieces in which they found nothing. */
const flowPatience = 2;
/** The shares of a piece between which a flow looks for a separator. The second is tried if the first pays. */
const flowBands = [
  [0.25, 0.75],
  [0.44, 0.7],
];

interface Piece {
  readonly vertices: Int32Array;
  /** Those measured on this piece or on one that contained it. */
  readonly coordinates: readonly Coordinate[];
  readonly patience: number;
  /** The share of its piece that the best cut took when coordinates were last measured; 0 at first. */
  readonly measuredShare: number;
}

/** Whether two coordinates run the same way or opposite ways, judged by some vertices. */
function areParallel(vertices: Int32Array, a: Coordinate, b: Coordinate): boolean {
  const sample = Array.from({ length: 24 }, (_, k) => vertices[Math.floor(((k * 0.618034) % 1) * vertices.length)]);
  return [1, -1].some((sign) => {
    const gaps = sample.map((v) => a.level[v] - sign * b.level[v]);
    return Math.max(...gaps) - Math.min(...gaps) <= 1;
  });
}

const byCost = (a: Cut, b: Cut): number => (a.cost < b.cost ? -1 : a.cost > b.cost ? 1 : 0);

class GraphDissection {
  readonly #size: number;
  /** Pieces up to this size make do with the coordinates that they inherit. */
  readonly #smallSize: number;
  readonly #cutter: Cutter;
  readonly #search: LevelSearch;
  readonly #flows: VertexCuts;
  readonly #flowSides: Uint8Array;
  /** Pieces are disjoint, so each can use any of these for its own vertices. */
  readonly #store: Coordinate[];
  #random = 1;

  constructor(graph: SparsePattern) {
    const size = graph.rows;
    this.#size = size;
    this.#smallSize = Math.max(24, (3 * graph.columnIndices.length) / size);
    this.#cutter = new Cutter(size, size);
    this.#search = new LevelSearch(graph);
    this.#flows = new VertexCuts(graph);
    this.#flowSides = new Uint8Array(size);
    this.#store = Array.from({ length: keptCoordinates + 1 }, () => newCoordinate(size));
  }

  /** Reorders `vertices`; all others of the graph must be listed in `without`. */
  run(vertices: Int32Array, without: Int32Array): void {
    this.#search.remove(without);
    const pending: Piece[] = [{ vertices, coordinates: [], patience: flowPatience, measuredShare: 0 }];
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      const { vertices, coordinates } = piece;
      if (vertices.length <= (coordinates.length > 0 ? this.#smallSize : 16)) {
        dissectAlong(this.#cutter, vertices, coordinates);
      } else for (const part of this.#divide(piece)) pending.push(part);
    }
  }

  #divide(piece: Piece): Piece[] {
    const { vertices } = piece;
    const shareOf = ([best]: readonly Cut[]): number => best.separatorSize / vertices.length;
    const inherited = piece.coordinates.map((coordinate) => this.#cutter.bestCut(vertices, coordinate)).sort(byCost);
    // A piece is no longer than the one it came from, so a cut as thin as the one found there is hard to beat.
    const isSettled = Number.isFinite(inherited[0]?.cost) && shareOf(inherited) < 1.3 * piece.measuredShare;
    const cuts = isSettled ? inherited : this.#addCuts(vertices, inherited);
    if (!cuts) return this.#search.components(vertices).map((part) => ({ ...piece, vertices: part }));
    if (cuts[0].cost === Number.POSITIVE_INFINITY) return [];
    this.#cutter.mark(vertices, cuts[0]);
    const improved = piece.patience > 0 && this.#improve(vertices, cuts[0]);
    const [lower, upper, separator] = this.#cutter.split(vertices);
    this.#search.remove(separator);
    const coordinates = cuts.map((cut) => cut.coordinate);
    const patience = improved ? flowPatience : piece.patience - 1;
    const measuredShare = isSettled ? piece.measuredShare : shareOf(cuts);
    return [lower, upper].map((part) => ({ vertices: part, coordinates, patience, measuredShare }));
  }

  /** The best cuts across old and new coordinates, best first; nothing if the piece is not connected. */
  #addCuts(vertices: Int32Array, inherited: Cut[]): Cut[] | undefined {
    let cuts = inherited;
    const tries = cuts.length === 0 ? 4 : 16 * vertices.length > this.#size ? 2 : 1;
    for (let attempt = 0; attempt < tries; attempt++) {
      const spare = this.#store.find((free) => cuts.every((cut) => cut.coordinate !== free)) as Coordinate;
      const seed = this.#seedNear(vertices, cuts.slice(0, attempt % 3 === 2 ? 2 : 1));
      if (!this.#search.measure(vertices, seed, spare)) return undefined;
      const cut = this.#cutter.bestCut(vertices, spare);
      const twin = cuts.find(({ coordinate }) => areParallel(vertices, coordinate, spare));
      if (twin && twin.cost <= cut.cost) continue;
      cuts = [...cuts.filter((other) => other !== twin), cut].sort(byCost).slice(0, keptCoordinates);
    }
    return cuts;
  }

  /** A random vertex near these cuts: what lies farthest from it lies in another direction, if that is worth cutting. */
  #seedNear(vertices: Int32Array, cuts: readonly Cut[]): number {
    let seed = vertices[0];
    for (let sample = 0, least = Number.POSITIVE_INFINITY; sample < 24; sample++) {
      this.#random = (Math.imul(this.#random, 1664525) + 1013904223) | 0;
      const v = vertices[Math.floor(((this.#random >>> 0) / 2 ** 32) * vertices.length)];
      let distance = 0;
      for (const { coordinate, at } of cuts) distance += Math.abs(coordinate.level[v] - at);
      if (distance >= least) continue;
      least = distance;
      seed = v;
    }
    return seed;
  }

  /** Replaces the marked cut by a better one from a flow, if there is one. */
  #improve(vertices: Int32Array, { coordinate, separatorSize, cost }: Cut): boolean {
    const levels = vertices.map((v) => coordinate.level[v]).sort();
    const sides = this.#flowSides;
    let best = cost;
    for (const shares of flowBands) {
      const band = shares.map((share) => levels[Math.floor(share * levels.length)]);
      if (!this.#flows.find(vertices, coordinate, band, separatorSize, sides)) break;
      const counts = [0, 0, 0];
      for (let k = 0; k < vertices.length; k++) counts[sides[vertices[k]]]++;
      const candidate = cutCost(counts[0], counts[1], counts[2]);
      if (candidate < best) {
        best = candidate;
        for (let k = 0; k < vertices.length; k++) this.#cutter.sides[vertices[k]] = sides[vertices[k]];
      }
      if (counts[0] >= 0.8 * counts[1]) break;
    }
    return best < cost;
  }
}

/**
 * An ordering of the first `count` vertices of a symmetric pattern. Those with very many neighbours, such as the
 * multiplier of a mean value, would bring all others close together, and go last.
 */
export function graphDissection(graph: SparsePattern, count: number): Int32Array {
  const { rows, rowStarts } = graph;
  const ordering = identityOrdering(rows);
  const limit = Math.max(32, (6 * rowStarts[rows]) / rows);
  const isOrdinary = (v: number): boolean => v < count && rowStarts[v + 1] - rowStarts[v] <= limit;
  const [ordinary, others] = [ordering.filter(isOrdinary), ordering.filter((v) => !isOrdinary(v))];
  new GraphDissection(graph).run(ordinary, others);
  ordering.set(ordinary);
  ordering.set(others, ordinary.length);
  return ordering.subarray(0, count);
}
