import { type Communicator, checkedRank, checkReduction } from "./communicator.js";
import { combiners } from "./mailbox.js";

/**
 * The ranks below `count` as a job of their own, for work that cannot be cut into more parts. Only they call this. Its
 * collectives are made of exchanges between every two of them.
 */
export function firstRanks(parent: Communicator, count: number): Communicator {
  if (checkedRank(count - 1, parent.size) === parent.size - 1) return parent;
  const rank = checkedRank(parent.rank, count);
  const allGather = (values: Float64Array): Float64Array[] => {
    const swap = (send: Float64Array, lengths: readonly number[]): Float64Array[] => {
      const messages = lengths.map((length, other) => ({ rank: other, send, receive: new Float64Array(length) }));
      parent.exchange(messages).wait();
      return messages.map(({ receive }) => receive);
    };
    const lengths = swap(Float64Array.of(values.length), new Array(count).fill(1));
    return swap(
      values,
      lengths.map(([length]) => length),
    );
  };
  return {
    rank,
    size: count,
    exchange(messages) {
      for (const message of messages) checkedRank(message.rank, count);
      return parent.exchange(messages);
    },
    allReduce(values, reduction = "sum") {
      checkReduction(reduction);
      const [first, ...others] = allGather(values);
      for (let i = 0; i < values.length; i++)
        values[i] = others.reduce((result, other) => combiners[reduction](result, other[i]), first[i]);
    },
    gather(values, root = 0) {
      const all = allGather(values);
      return rank === checkedRank(root, count) ? all : undefined;
    },
    allGather,
    broadcast(values, root = 0) {
      values.set(allGather(rank === checkedRank(root, count) ? values : new Float64Array(0))[root]);
    },
  };
}
