import { type Communicator, checkedRank, checkLength, checkReduction } from "../communicator.js";
import type { Library } from "./library.node.js";
import type { Requests } from "./requests.js";

/** MPI keeps the order of messages with one tag, so all exchanges can share this one. */
const exchangeTag = 0;

/** MPI counts in ints. */
function checkedCount(count: number): number {
  if (count < 2 ** 31) return count;
  throw new RangeError(`A message of ${count} numbers is too long for MPI. Use more ranks.`);
}

/** The communicator of all ranks, once the library is initialized. */
export function worldCommunicator(library: Library, requests: Requests): Communicator {
  const { double, int } = library;
  const answer = new Int32Array(1);
  const [rank, size] = (["Comm_rank", "Comm_size"] as const).map((name) => {
    library.call(name, library.world, answer);
    return answer[0];
  });
  const counted = (values: Float64Array) => [values, checkedCount(values.length), double] as const;

  /** Without a root, on all ranks. */
  const collect = (values: Float64Array, root?: number): Float64Array[] => {
    const to = root === undefined ? [] : [checkedRank(root, size)];
    const counts = new Int32Array(size);
    const own = Int32Array.of(checkedCount(values.length));
    requests.run(root === undefined ? "Iallgather" : "Igather", own, 1, int, counts, 1, int, ...to);
    const starts = new Int32Array(size + 1);
    for (let other = 0; other < size; other++) starts[other + 1] = checkedCount(starts[other] + counts[other]);
    // One entry more, as MPI takes two buffers at one address, even empty ones, for a mistake.
    const all = new Float64Array(starts[size] + 1);
    requests.run(
      root === undefined ? "Iallgatherv" : "Igatherv",
      ...counted(values),
      all,
      counts,
      starts,
      double,
      ...to,
    );
    return Array.from(counts, (_, other) => all.subarray(starts[other], starts[other + 1]));
  };

  return {
    rank,
    size,
    exchange(messages) {
      for (const message of messages) checkedRank(message.rank, size);
      const receipts = messages.map(({ rank: from, receive }) =>
        requests.start("Irecv", ...counted(receive), from, exchangeTag),
      );
      const sendings = messages.map(({ rank: to, send }) => requests.start("Isend", ...counted(send), to, exchangeTag));
      return {
        wait() {
          for (const [k, receipt] of receipts.splice(0).entries()) {
            requests.wait(receipt);
            // MPI refuses a message that is too long, but not one that is too short.
            library.call("Get_count", requests.status, double, answer);
            checkLength(rank, messages[k].rank, messages[k].receive.length, answer[0]);
          }
          for (const sending of sendings.splice(0)) requests.wait(sending);
        },
      };
    },
    allReduce(values, reduction = "sum") {
      checkReduction(reduction);
      if (values.length > 0) requests.run("Iallreduce", values.slice(), ...counted(values), library[reduction]);
    },
    gather(values, root = 0) {
      const all = collect(values, root);
      return rank === root ? all : undefined;
    },
    allGather: (values) => collect(values),
    broadcast: (values, root = 0) => requests.run("Ibcast", ...counted(values), checkedRank(root, size)),
  };
}
