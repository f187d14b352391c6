// What all nested dissections here share: a piece is a run of the ordering, and is cut across a coordinate.

/** A whole-number coordinate. No neighbour of vertex v has a level above `reach[v]`, which is at least `level[v]`. */
export interface Coordinate {
  readonly level: Int32Array;
  readonly reach: Int32Array;
}

/** Vertices with a level above `at` form the upper part; of the others, those that reach above it separate. */
export interface Cut {
  readonly coordinate: Coordinate;
  readonly at: number;
  readonly separatorSize: number;
  /** Lower is better; infinite if the coordinate cannot cut the piece. */
  readonly cost: number;
}

export const lowerSide = 0;
export const upperSide = 1;
export const separatorSide = 2;

/** No part may keep more of its piece than this, which bounds the depth of the dissection. */
const largestShare = 0.9;

export function newCoordinate(size: number): Coordinate {
  return { level: new Int32Array(size), reach: new Int32Array(size) };
}

/** The ratio cut: a thinner separator may sit further from the middle. */
export function cutCost(lower: number, upper: number, separator: number): number {
  const isUseful = lower > 0 && upper > 0 && Math.max(lower, upper) <= largestShare * (lower + upper + separator);
  return isUseful ? (separator + 0.5) / (lower * upper) : Number.POSITIVE_INFINITY;
}

/** Cuts pieces of an ordering of `size` vertices, whose levels are below `levelCount`. */
export class Cutter {
  /** For `split`: the side of each vertex. */
  readonly sides: Uint8Array;
  readonly #starting: Int32Array;
  readonly #ending: Int32Array;
  readonly #copy: Int32Array;

  constructor(size: number, levelCount: number) {
    this.sides = new Uint8Array(size);
    this.#starting = new Int32Array(levelCount + 1);
    this.#ending = new Int32Array(levelCount + 1);
    this.#copy = new Int32Array(size);
  }

  bestCut(piece: Int32Array, coordinate: Coordinate): Cut {
    const { level, reach } = coordinate;
    const starting = this.#starting;
    const ending = this.#ending;
    let low = starting.length;
    let high = 0;
    for (let k = 0; k < piece.length; k++) {
      const v = piece[k];
      starting[level[v]]++;
      ending[reach[v]]++;
      if (level[v] < low) low = level[v];
      if (reach[v] > high) high = reach[v];
    }
    let at = low;
    let separatorSize = 0;
    let cost = Number.POSITIVE_INFINITY;
    for (let c = low, lower = 0, upper = piece.length; c <= high; c++) {
      lower += ending[c];
      upper -= starting[c];
      starting[c] = ending[c] = 0;
      const candidate = cutCost(lower, upper, piece.length - lower - upper);
      if (candidate >= cost) continue;
      at = c;
      separatorSize = piece.length - lower - upper;
      cost = candidate;
    }
    return { coordinate, at, separatorSize, cost };
  }

  /** Sets `sides` for the piece. */
  mark(piece: Int32Array, { coordinate: { level, reach }, at }: Cut): void {
    const { sides } = this;
    for (let k = 0; k < piece.length; k++) {
      const v = piece[k];
      sides[v] = level[v] > at ? upperSide : reach[v] > at ? separatorSide : lowerSide;
    }
  }

  /** Sorts the piece by `sides`, stably, and returns its three runs. */
  split(piece: Int32Array): [lower: Int32Array, upper: Int32Array, separator: Int32Array] {
    const { sides } = this;
    const copy = this.#copy;
    const next = [0, 0, 0];
    for (let k = 0; k < piece.length; k++) {
      copy[k] = piece[k];
      next[sides[piece[k]]]++;
    }
    const lower = next[lowerSide];
    const both = lower + next[upperSide];
    next[lowerSide] = 0;
    next[upperSide] = lower;
    next[separatorSide] = both;
    for (let k = 0; k < piece.length; k++) piece[next[sides[copy[k]]]++] = copy[k];
    return [piece.subarray(0, lower), piece.subarray(lower, both), piece.subarray(both)];
  }
}

/** Cuts the piece again and again across the best of some fixed coordinates. */
export function dissectAlong(cutter: Cutter, piece: Int32Array, coordinates: readonly Coordinate[]): void {
  if (piece.length <= 8) return;
  let best: Cut | undefined;
  for (const coordinate of coordinates) {
    const cut = cutter.bestCut(piece, coordinate);
    if (cut.cost < (best?.cost ?? Number.POSITIVE_INFINITY)) best = cut;
  }
  if (!best) return;
  cutter.mark(piece, best);
  const parts = cutter.split(piece);
  dissectAlong(cutter, parts[lowerSide], coordinates);
  dissectAlong(cutter, parts[upperSide], coordinates);
}

export function identityOrdering(size: number): Int32Array {
  const ordering = new Int32Array(size);
  for (let k = 0; k < size; k++) ordering[k] = k;
  return ordering;
}
