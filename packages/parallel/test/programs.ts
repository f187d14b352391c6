// What every communicator must do, as programs that assert on each rank.
import assert from "node:assert/strict";
import { threadCount } from "@knotwork/kernels";
import { type Communicator, defineRank } from "../src/index.js";
import { firstRanks } from "../src/internal.js";

const of = (...values: number[]) => Float64Array.from(values);
const ranksOf = ({ size }: Communicator) => Array.from({ length: size }, (_, rank) => rank);

export const contract: Record<string, (communicator: Communicator) => void> = {
  "reduces in place"(communicator) {
    const { rank, size } = communicator;
    const expected = { sum: of((size * (size - 1)) / 2, -size), max: of(size - 1, -1), min: of(0, -1) };
    for (const reduction of ["sum", "max", "min"] as const) {
      const values = of(rank, -1);
      communicator.allReduce(values, reduction);
      assert.deepEqual(values, expected[reduction]);
    }
  },
  "gathers arrays of different lengths"(communicator) {
    const part = (rank: number) => new Float64Array(rank + 3).fill(rank).subarray(3);
    const [all, root] = [ranksOf(communicator).map(part), communicator.size - 1];
    assert.deepEqual(communicator.gather(part(communicator.rank), root), communicator.rank === root ? all : undefined);
    assert.deepEqual(communicator.allGather(part(communicator.rank)), all);
  },
  "broadcasts from any root"(communicator) {
    for (const root of ranksOf(communicator)) {
      const values = new Float64Array(100_000).fill(communicator.rank);
      communicator.broadcast(values, root);
      assert.ok(values.every((value) => value === root));
    }
  },
  "keeps overlapping exchanges and collectives apart"(communicator) {
    const rounds = [1, 2].map((round) =>
      ranksOf(communicator).map((rank) => ({ rank, send: of(round, communicator.rank, rank), receive: of(0, 0, 0) })),
    );
    const pending = rounds.map((messages) => communicator.exchange(messages));
    const count = of(1);
    communicator.allReduce(count);
    for (const exchange of pending.reverse()) exchange.wait();
    assert.equal(count[0], communicator.size);
    for (const [k, messages] of rounds.entries()) {
      for (const { rank, receive } of messages) assert.deepEqual(receive, of(k + 1, rank, communicator.rank));
    }
  },
  "refuses a rank that does not exist"(communicator) {
    assert.throws(() => communicator.broadcast(of(1), communicator.size), /no rank/);
  },
  "leaves the first ranks a communicator of their own"(communicator) {
    const count = Math.max(1, communicator.size - 1);
    if (communicator.rank >= count || count === communicator.size) return;
    const few = firstRanks(communicator, count);
    assert.equal(few.size, count);
    for (const check of Object.values(contract).slice(0, 5)) check(few);
  },
  "uses one kernel thread beside other ranks"({ size }) {
    assert.ok(size === 1 || threadCount() === 1);
  },
};

const faults: Record<string, () => void> = {
  throws() {
    throw new RangeError("bad input");
  },
  exits: () => process.exit(3),
  returns() {},
};

/** A case of the contract, or a fault on one rank while the others wait for it. */
export function program(communicator: Communicator, { name, culprit }: { name: string; culprit?: number }) {
  if (culprit === undefined) contract[name](communicator);
  else if (communicator.rank === culprit) faults[name]();
  else communicator.allReduce(of(1));
  return communicator.size;
}

export default defineRank(program);
