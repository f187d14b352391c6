/** What goes to one neighbour, and room for exactly what comes from it. Either may be empty. */
export interface Message {
  readonly rank: number;
  readonly send: Float64Array;
  readonly receive: Float64Array;
}

export interface PendingExchange {
  /** Returns once everything has arrived (MPI_Waitall). Until then leave the messages' arrays alone. */
  wait(): void;
}

export type Reduction = "sum" | "max" | "min";

/** How the ranks of one job talk. All ranks make the collective calls, which are all but `exchange`, in the same order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /**
   * Starts to send and receive (MPI_Isend, MPI_Irecv). Each rank that is named must name this one in turn; messages
   * between two ranks are matched in the order in which they were started. A rank may name itself.
   */
  exchange(messages: readonly Message[]): PendingExchange;
  /** Combines the ranks' arrays entry by entry, in place (MPI_Allreduce). The order of a sum is not specified. */
  allReduce(values: Float64Array, reduction?: Reduction): void;
  /** The ranks' arrays, of any lengths, on `root` (0 by default), and undefined elsewhere (MPI_Gather, MPI_Gatherv). */
  gather(values: Float64Array, root?: number): Float64Array[] | undefined;
  /** The same on every rank (MPI_Allgather, MPI_Allgatherv). */
  allGather(values: Float64Array): Float64Array[];
  /** Overwrites `values` with those of `root`, 0 by default, which has as many (MPI_Bcast). */
  broadcast(values: Float64Array, root?: number): void;
}

export function checkedRank(rank: number, size: number): number {
  if (Number.isInteger(rank) && rank >= 0 && rank < size) return rank;
  throw new RangeError(`There is no rank ${rank} among ${size}. They are numbered from 0.`);
}

export function checkReduction(reduction: Reduction): void {
  if (reduction === "sum" || reduction === "max" || reduction === "min") return;
  throw new RangeError(`There is no reduction "${reduction}". Known: sum, max, min.`);
}

export function checkLength(rank: number, sender: number, expected: number, sent: number): void {
  if (sent !== expected)
    throw new RangeError(`Rank ${rank} expected ${expected} numbers from rank ${sender}, which sent ${sent}.`);
}
