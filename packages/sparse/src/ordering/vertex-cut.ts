import type { SparsePattern } from "../csr-arrays.js";
import { type Coordinate, lowerSide, separatorSide, upperSide } from "./cuts.js";

const [unused, source] = [-1, -2];
const outside = 2 ** 31 - 1;
const phaseLimit = 24;

/**
 * Smallest vertex separators between two levels of a breadth-first search, from a largest set of disjoint paths
 * (Menger's theorem). Each vertex has an entrance and an exit. From the entrance of a vertex on no path a search goes on
 * to its exit; from that of a vertex on a path, back to the exit of the vertex before it.
 */
export class VertexCuts {
  readonly #graph: SparsePattern;
  /** The vertex before each one on its path. */
  readonly #before: Int32Array;
  /** The last phase that reached each entrance and exit. */
  readonly #entered: Int32Array;
  readonly #left: Int32Array;
  /** The entrances along the path that is being searched. */
  readonly #trail: Int32Array;

  constructor(graph: SparsePattern) {
    this.#graph = graph;
    this.#before = new Int32Array(graph.rows);
    this.#entered = new Int32Array(graph.rows).fill(outside);
    this.#left = new Int32Array(graph.rows);
    this.#trail = new Int32Array(graph.rows);
  }

  /**
   * Looks for a separator of fewer than `limit` vertices within the levels `low` to `high` of a piece. If it finds one,
   * it writes the side of each vertex of the piece to `sides`. Of equal separators it takes the lowest.
   */
  find(piece: Int32Array, coordinate: Coordinate, [low, high]: number[], limit: number, sides: Uint8Array): boolean {
    const { level } = coordinate;
    const [entered, left] = [this.#entered, this.#left];
    const starts: number[] = [];
    for (let k = 0; k < piece.length; k++) {
      const v = piece[k];
      if (level[v] < low || level[v] > high) continue;
      this.#before[v] = unused;
      entered[v] = left[v] = 0;
      if (level[v] === low) starts.push(v);
    }
    let found = false;
    for (let phase = 1, paths = 0; !found && paths < limit && phase <= phaseLimit; phase++) {
      const known = paths;
      for (const start of starts) if (entered[start] < phase && this.#augment(start, coordinate, high, phase)) paths++;
      found = paths === known;
      for (let k = 0; found && k < piece.length; k++) {
        const v = piece[k];
        if (level[v] < low || level[v] > high) sides[v] = level[v] < low ? lowerSide : upperSide;
        else sides[v] = left[v] === phase ? lowerSide : entered[v] === phase ? separatorSide : upperSide;
      }
    }
    for (let k = 0; k < piece.length; k++) entered[piece[k]] = outside;
    return found;
  }

  /** Depth-first search for one more path, uphill where it can, through entrances that this phase has not used. */
  #augment(start: number, { level, reach }: Coordinate, high: number, phase: number): boolean {
    const { rowStarts, columnIndices } = this.#graph;
    const before = this.#before;
    const entered = this.#entered;
    const trail = this.#trail;
    trail[0] = start;
    entered[start] = phase;
    for (let depth = 0; depth >= 0; ) {
      const v = before[trail[depth]] === unused ? trail[depth] : before[trail[depth]];
      if (v === source) {
        depth--;
        continue;
      }
      this.#left[v] = phase;
      if (reach[v] > high) {
        this.#reroute(depth);
        return true;
      }
      let best = entered[v] < phase ? v : -1;
      let bestHeight = -1;
      // Alternate phases scan in opposite directions, or all paths would lean to one side.
      const step = phase % 2 === 1 ? 1 : -1;
      const end = step > 0 ? rowStarts[v + 1] : rowStarts[v] - 1;
      for (let k = step > 0 ? rowStarts[v] : rowStarts[v + 1] - 1; k !== end; k += step) {
        const u = columnIndices[k];
        if (entered[u] >= phase) continue;
        const height = before[u] === unused ? 2 * level[u] + 1 : before[u] === source ? 0 : 2 * level[before[u]];
        if (height <= bestHeight) continue;
        best = u;
        bestHeight = height;
        if (height > 2 * level[v] + 2) break;
      }
      if (best < 0) depth--;
      else {
        entered[best] = phase;
        trail[++depth] = best;
      }
    }
    return false;
  }

  #reroute(depth: number): void {
    const before = this.#before;
    for (let k = 0, from = source; k <= depth; k++) {
      const u = this.#trail[k];
      const exit = before[u] === unused ? u : before[u];
      before[u] = from === u ? unused : from;
      from = exit;
    }
  }
}
