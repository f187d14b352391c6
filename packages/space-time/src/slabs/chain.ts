import type { Communicator } from "@knotwork/parallel";

const nothing = new Float64Array(0);

/** A row of slabs, of which each rank holds some consecutive ones, or none. */
export class Chain {
  readonly communicator: Communicator;
  readonly count: number;
  /** This rank's slabs are from ≤ n < to. */
  readonly from: number;
  readonly to: number;
  /** Where each rank's slabs start, and the count. */
  readonly #starts: readonly number[];

  private constructor(communicator: Communicator, starts: readonly number[]) {
    this.communicator = communicator;
    this.#starts = starts;
    this.count = starts[communicator.size];
    [this.from, this.to] = starts.slice(communicator.rank);
  }

  static deal(communicator: Communicator, count: number): Chain {
    const { size } = communicator;
    if (size > count)
      throw new RangeError(`There are ${size} ranks for ${count} slab(s). Use more slabs, or fewer ranks.`);
    return new Chain(
      communicator,
      Array.from({ length: size + 1 }, (_, rank) => Math.floor((rank * count) / size)),
    );
  }

  /** Slab m of the result joins the slabs 2m and 2m + 1, and stays with the rank of the first. */
  coarsened(): Chain {
    return new Chain(
      this.communicator,
      this.#starts.map((start) => Math.ceil(start / 2)),
    );
  }

  /**
   * Exchanges with the ranks of the slab before this rank's and of the one after. A message of theirs must have room here;
   * what is left out, or has no such rank, is not sent.
   */
  pass({
    toPrevious,
    fromPrevious,
    toNext,
    fromNext,
  }: Partial<Record<`${"to" | "from"}${"Previous" | "Next"}`, Float64Array>>): void {
    if (this.from === this.to) return;
    const sides = [
      { slab: this.from - 1, send: toPrevious, receive: fromPrevious },
      { slab: this.to, send: toNext, receive: fromNext },
    ];
    const messages = sides
      .filter(({ slab, send, receive }) => slab >= 0 && slab < this.count && (send || receive))
      .map(({ slab, send = nothing, receive = nothing }) => ({
        rank: this.#starts.findLastIndex((start) => start <= slab),
        send,
        receive,
      }));
    if (messages.length > 0) this.communicator.exchange(messages).wait();
  }

  /** The 2-norm of a vector that is spread over the ranks, from those of its parts. */
  norm(own: number): number {
    return Math.hypot(...this.communicator.allGather(Float64Array.of(own)).map(([value]) => value));
  }
}
