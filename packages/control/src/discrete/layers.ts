// How ranks share a vector in space and time: each has an interval of time, and the rows that start on it.
import { type LinearOperator, operatorFromFunction, type RowBandMatrix } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";
import type { SplineBasis } from "@knotwork/splines";
import { countOf, evenRuns, overlapOf, type Run, rowsOf, runOf } from "./runs.js";
import { cutBand } from "./tensor.js";

/** Each rank's share of the elements in time. None is empty unless ranks outnumber elements. */
export const intervalsOf = ({ breakpoints, elementCount }: SplineBasis, ranks: number): [number, number][] =>
  evenRuns(ranks, elementCount).map(({ from, to }) => [breakpoints[from], breakpoints[to]]);

/**
 * A rank stores the rows of its `window`, and computes those that are its `own`. The others are copies of its
 * neighbours' rows, which are valid only where that is said. On one rank both are all rows.
 */
export class Layers {
  readonly communicator: Communicator;
  readonly basis: SplineBasis;
  /** By rank. */
  readonly owned: readonly Run[];
  readonly #windows: readonly Run[];
  readonly own: Run;
  readonly window: Run;

  private constructor(communicator: Communicator, basis: SplineBasis, owned: readonly Run[], windows: readonly Run[]) {
    this.communicator = communicator;
    this.basis = basis;
    this.owned = owned;
    this.#windows = windows;
    this.own = owned[communicator.rank];
    this.window = windows[communicator.rank];
  }

  /** The window has the functions that overlap the rank's own functions of the state, whose basis has the same mesh. */
  static of(communicator: Communicator, basis: SplineBasis, stateTime: SplineBasis = basis): Layers {
    const { knots, degree } = basis;
    const startingBefore = (t: number): number => knots.findIndex((knot) => knot >= t);
    const endingBy = (t: number): number => knots.findIndex((knot) => knot > t) - degree - 1;
    const supportEnd = (t: number): number => stateTime.knots[stateTime.knots.indexOf(t) + stateTime.degree];
    const intervals = intervalsOf(basis, communicator.size);
    const owned = intervals.map(([start, end]) => ({ from: startingBefore(start), to: startingBefore(end) }));
    const windows = intervals.map(([start, end]) => ({ from: endingBy(start), to: startingBefore(supportEnd(end)) }));
    return new Layers(communicator, basis, owned, windows);
  }

  /** The same rows, with all of them in the window of rank 0 or of every rank. */
  gathered(everywhere: boolean): Layers {
    const windows = this.#windows.map((window, rank) => (everywhere || rank === 0 ? runOf(this.basis.size) : window));
    return new Layers(this.communicator, this.basis, this.owned, windows);
  }

  owns(row: number): boolean {
    return row >= this.own.from && row < this.own.to;
  }

  /** Whether a point of a collocation matrix lies on this rank's interval. Exactly one rank says so. */
  holdsPoint({ first, width }: RowBandMatrix, point: number): boolean {
    return this.owns(first[point] + width - 1);
  }

  /** Zeros, `length` in a row. */
  allocate(length: number): Float64Array {
    return new Float64Array(countOf(this.window) * length);
  }

  /** A view of rows in the window. */
  rows(vector: Float64Array, run: Run): Float64Array {
    return rowsOf(vector, run, vector.length / countOf(this.window), this.window.from);
  }

  row(vector: Float64Array, row: number): Float64Array {
    return this.rows(vector, { from: row, to: row + 1 });
  }

  /** The part of a matrix in time that gives the own rows from the window of `columns`. Its other rows are zero. */
  band(matrix: RowBandMatrix, columns: Layers = this): RowBandMatrix {
    const part = cutBand(matrix, this.window, columns.window);
    const { length } = part.values;
    part.values.fill(0, 0, (this.own.from - this.window.from) * part.width);
    part.values.fill(0, length - (this.window.to - this.own.to) * part.width);
    return part;
  }

  /** Makes the whole window valid, from the ranks that own its rows. */
  complete(vector: Float64Array): void {
    const { communicator, own, window } = this;
    const part = (run: Run) => (countOf(run) > 0 ? this.rows(vector, run) : vector.subarray(0, 0));
    const messages = this.owned.flatMap((theirs, rank) => {
      const [send, receive] = [part(overlapOf(own, this.#windows[rank])), part(overlapOf(theirs, window))];
      return rank !== communicator.rank && send.length + receive.length > 0 ? [{ rank, send, receive }] : [];
    });
    communicator.exchange(messages).wait();
  }

  /** As `alongTime`. It reads the own rows, and its result is valid in the whole window. */
  transform(length: number, operatorOn: (columns: number) => LinearOperator): LinearOperator {
    const operator = alongTime(this.communicator, [this.owned, this.#windows], length, operatorOn);
    return operatorFromFunction(operator.rows, operator.rows, (x, y) => operator.apply(this.rows(x, this.own), y));
  }
}

/**
 * T ⊗ I for a matrix T in time that couples all rows, which have `length` entries. The ranks trade their rows for a
 * strip of columns of all rows, apply T to that, and trade back, so none holds more than its share.
 * @param runs - By rank, the rows that it gives, which do not overlap, and those that it gets.
 * @param operatorOn - Makes T ⊗ I for so many columns.
 */
export function alongTime(
  communicator: Communicator,
  [sources, targets]: readonly [readonly Run[], readonly Run[]],
  length: number,
  operatorOn: (columns: number) => LinearOperator,
): LinearOperator {
  const { rank, size } = communicator;
  if (size === 1) return operatorOn(length);
  const strips = evenRuns(size, length);
  const width = countOf(strips[rank]);
  const operator = width > 0 ? operatorOn(width) : undefined;
  const [inputs, outputs] = [operator?.columns ?? 0, operator?.rows ?? 0];
  const room = Math.max(inputs, outputs, countOf(sources[rank]) * length, countOf(targets[rank]) * length);
  // While one of them holds the strip, the other holds this rank's rows, packed strip by strip.
  const [before, after] = [new Float64Array(room), new Float64Array(room)];
  /** By rank: this rank's rows in that one's strip, and that one's rows in this rank's strip. */
  const blocksOf = (runs: readonly Run[], strip: Float64Array, packed: Float64Array) =>
    runs.map((run, other) => {
      const theirs = rowsOf(strip, run, width);
      return { other, theirs, ours: other === rank ? theirs : rowsOf(packed, strips[other], countOf(runs[rank])) };
    });
  const [given, got] = [blocksOf(sources, before, after), blocksOf(targets, after, before)];
  const isRemote = ({ other }: { other: number }): boolean => other !== rank;
  const outward = given
    .filter(isRemote)
    .map(({ other, ours, theirs }) => ({ rank: other, send: ours, receive: theirs }));
  const back = got.filter(isRemote).map(({ other, ours, theirs }) => ({ rank: other, send: theirs, receive: ours }));
  return operatorFromFunction(countOf(targets[rank]) * length, countOf(sources[rank]) * length, (x, y) => {
    for (const [other, { from, to }] of strips.entries())
      for (let i = 0; i < countOf(sources[rank]); i++)
        given[other].ours.set(x.subarray(i * length + from, i * length + to), i * (to - from));
    communicator.exchange(outward).wait();
    operator?.apply(before.subarray(0, inputs), after.subarray(0, outputs));
    communicator.exchange(back).wait();
    for (const [other, { from, to }] of strips.entries())
      for (let i = 0; i < countOf(targets[rank]); i++)
        y.set(got[other].ours.subarray(i * (to - from), (i + 1) * (to - from)), i * length + from);
  });
}
