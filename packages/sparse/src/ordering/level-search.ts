import type { SparsePattern } from "../csr-arrays.js";
import type { Coordinate } from "./cuts.js";

const [unseen, removed] = [-1, -2];

/** Breadth-first searches in a graph from which separators are removed one after another. */
export class LevelSearch {
  readonly #graph: SparsePattern;
  readonly #level: Int32Array;
  readonly #queue: Int32Array;

  constructor(graph: SparsePattern) {
    this.#graph = graph;
    this.#level = new Int32Array(graph.rows);
    this.#queue = new Int32Array(graph.rows);
  }

  remove(vertices: Int32Array): void {
    this.#set(vertices, removed);
  }

  /**
   * Writes to `coordinate` the distance from the vertices that lie farthest from `seed`. The balls of a tensor-product
   * stencil are boxes, so from most seeds those vertices form one flat side, and all levels are flat.
   * Returns false, and writes nothing, if the piece is not connected.
   */
  measure(piece: Int32Array, seed: number, coordinate: Coordinate): boolean {
    const [level, queue, size] = [this.#level, this.#queue, piece.length];
    this.#set(piece, unseen);
    queue[0] = seed;
    level[seed] = 0;
    if (this.#spread(0, 1, size) < size) return false;
    let first = size - 1;
    while (first > 0 && level[queue[first - 1]] === level[queue[size - 1]]) first--;
    queue.copyWithin(0, first, size);
    this.#set(piece, unseen);
    this.#set(queue.subarray(0, size - first), 0);
    this.#spreadWithReach(size - first, size, coordinate);
    return true;
  }

  /** Sorts a piece by connected component and returns these runs. */
  components(piece: Int32Array): Int32Array[] {
    const [level, queue] = [this.#level, this.#queue];
    const runs: Int32Array[] = [];
    this.#set(piece, unseen);
    for (let k = 0, start = 0; start < piece.length; k++) {
      if (level[piece[k]] !== unseen) continue;
      queue[start] = piece[k];
      level[piece[k]] = 0;
      const end = this.#spread(start, start + 1, piece.length);
      runs.push(piece.subarray(start, end));
      start = end;
    }
    piece.set(queue.subarray(0, piece.length));
    for (const run of runs) run.sort();
    return runs;
  }

  #set(vertices: Int32Array, value: number): void {
    const level = this.#level;
    for (let k = 0; k < vertices.length; k++) level[vertices[k]] = value;
  }

  /** Searches on from the queue's entries `head` to `tail`, until it holds `size`. Returns its new length. */
  #spread(head: number, tail: number, size: number): number {
    const { rowStarts, columnIndices } = this.#graph;
    const level = this.#level;
    const queue = this.#queue;
    for (; head < tail && tail < size; head++) {
      const v = queue[head];
      const next = level[v] + 1;
      for (let k = rowStarts[v], end = rowStarts[v + 1]; k < end; k++) {
        const u = columnIndices[k];
        if (level[u] !== unseen) continue;
        level[u] = next;
        queue[tail++] = u;
      }
    }
    return tail;
  }

  #spreadWithReach(tail: number, size: number, coordinate: Coordinate): void {
    const { rowStarts, columnIndices } = this.#graph;
    const level = this.#level;
    const queue = this.#queue;
    for (let head = 0; head < size; head++) {
      const v = queue[head];
      const next = level[v] + 1;
      const end = tail === size && level[queue[size - 1]] < next ? 0 : rowStarts[v + 1];
      let k = rowStarts[v];
      while (k < end && level[columnIndices[k]] !== unseen && level[columnIndices[k]] !== next) k++;
      coordinate.level[v] = next - 1;
      coordinate.reach[v] = k < end ? next : next - 1;
      for (; k < end; k++) {
        const u = columnIndices[k];
        if (level[u] !== unseen) continue;
        level[u] = next;
        queue[tail++] = u;
      }
    }
  }
}
