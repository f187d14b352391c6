import { type Communicator, checkedRank, checkLength, checkReduction, type Reduction } from "./communicator.js";

/** Carries arrays to other ranks. Those with one tag between two ranks keep their order. */
export interface Transport {
  /** Does not block, and leaves `values` to the caller. */
  send(rank: number, tag: number, values: Float64Array): void;
  receive(rank: number, tag: number): Float64Array;
}

/** Arrays that have arrived, by sender and tag. */
export class Mailbox {
  readonly #letters: { rank: number; tag: number; values: Float64Array }[] = [];

  put(rank: number, tag: number, values: Float64Array): void {
    this.#letters.push({ rank, tag, values });
  }

  take(rank: number, tag: number): Float64Array | undefined {
    const place = this.#letters.findIndex((letter) => letter.rank === rank && letter.tag === tag);
    return place < 0 ? undefined : this.#letters.splice(place, 1)[0].values;
  }
}

/** Exchanges are tagged with their number, from 0. */
const collective = -1;

export const combiners: Record<Reduction, (a: number, b: number) => number> = {
  sum: (a, b) => a + b,
  max: Math.max,
  min: Math.min,
};

/** All the calls of a communicator from sends and receives. */
export function communicatorOver(rank: number, size: number, transport: Transport): Communicator {
  const own = new Mailbox();
  const exchanges = new Array<number>(size).fill(0);
  const everyone = Array.from({ length: size }, (_, other) => other);
  const checked = (other: number): number => checkedRank(other, size);
  const send = (to: number, tag: number, values: Float64Array): void =>
    to === rank ? own.put(to, tag, values.slice()) : transport.send(to, tag, values);
  const receive = (from: number, tag: number, length?: number): Float64Array => {
    const values = (from === rank && own.take(from, tag)) || transport.receive(from, tag);
    if (length !== undefined) checkLength(rank, from, length, values.length);
    return values;
  };
  const sendToAll = (values: Float64Array): void => {
    for (const other of everyone) send(other, collective, values);
  };
  return {
    rank,
    size,
    exchange(messages) {
      const tags = messages.map((message) => exchanges[checked(message.rank)]++);
      for (const [k, message] of messages.entries()) send(message.rank, tags[k], message.send);
      return {
        wait() {
          for (const [k, tag] of tags.splice(0).entries()) {
            messages[k].receive.set(receive(messages[k].rank, tag, messages[k].receive.length));
          }
        },
      };
    },
    allReduce(values, reduction = "sum") {
      checkReduction(reduction);
      if (size === 1) return;
      const combine = combiners[reduction];
      sendToAll(values);
      values.set(receive(0, collective, values.length));
      for (let other = 1; other < size; other++) {
        const theirs = receive(other, collective, values.length);
        for (let i = 0; i < values.length; i++) values[i] = combine(values[i], theirs[i]);
      }
    },
    gather(values, root = 0) {
      send(checked(root), collective, values);
      return rank === root ? everyone.map((other) => receive(other, collective)) : undefined;
    },
    allGather(values) {
      sendToAll(values);
      return everyone.map((other) => receive(other, collective));
    },
    broadcast(values, root = 0) {
      if (rank === checked(root)) sendToAll(values);
      values.set(receive(root, collective, values.length));
    },
  };
}
