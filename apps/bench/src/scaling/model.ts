// A model, not a measurement, of one iteration of IETI-DP on many ranks. Messages and bytes are exact counts, which a
// test compares with a real run. Seconds follow from them and from an assumed machine.
import type { IetiCensus, RankCensus } from "@knotwork/ieti/internal";

/** A cluster with a fast network, per rank: seconds for a message, and bytes a second over the network and from memory. */
export const machine = { latency: 5e-6, network: 1e9, memory: 5e9 } as const;

/** What one rank does in one iteration, with the coarse problem on all ranks. */
export interface Traffic {
  /** Sent to neighbours. It receives as much. */
  readonly messages: number;
  readonly bytes: number;
  /** Calls in which all ranks take part, and the bytes that the rank gets from them. */
  readonly collectives: number;
  readonly collectiveBytes: number;
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/**
 * The operator and the preconditioner each exchange the jumps once. Three inner products are summed patch by patch, one
 * flag says whether to stop, and the coarse right-hand side is gathered.
 */
export function trafficOf(ranks: readonly RankCensus[]): Traffic[] {
  const patches = sum(ranks.map(({ shared }) => shared.length));
  const collectiveBytes = 8 * (3 * patches + 1 + sum(ranks.map(({ primals }) => primals)));
  return ranks.map(({ messages }) => ({
    messages: 2 * messages.size,
    bytes: 2 * 8 * sum(messages.values()),
    collectives: 5,
    collectiveBytes,
  }));
}

export interface Prediction extends Traffic {
  /** Of one iteration on the slowest rank. */
  readonly seconds: {
    readonly local: number;
    readonly coarse: number;
    readonly network: number;
    readonly total: number;
  };
  /** The share of the time that is local work. */
  readonly efficiency: number;
}

/** The figures of the busiest rank. */
export function predict(census: IetiCensus, count: number): Prediction {
  const ranks = census.ranks(count);
  const traffic = trafficOf(ranks);
  const [messages, bytes] = (["messages", "bytes"] as const).map((key) => Math.max(...traffic.map((own) => own[key])));
  const { collectives, collectiveBytes } = traffic[0];
  // A subdomain reads its dense Schur complement once, and half as much twice for the solve with its factor.
  const local = Math.max(...ranks.map(({ shared }) => sum(shared.map((size) => 16 * size ** 2)))) / machine.memory;
  const coarse = (16 * census.coarseEntries()) / machine.memory;
  // A collective takes log₂ rounds, and the gather is two of them.
  const rounds = (collectives + 1) * Math.ceil(Math.log2(count));
  const network = count === 1 ? 0 : (messages + rounds) * machine.latency + (bytes + collectiveBytes) / machine.network;
  const total = local + coarse + network;
  return {
    messages,
    bytes,
    collectives,
    collectiveBytes,
    seconds: { local, coarse, network, total },
    efficiency: local / total,
  };
}
