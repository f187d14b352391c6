import type { Communicator } from "@knotwork/parallel";

/** Makes the value when it is first asked for. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

const startOf = (rank: number, size: number, count: number): number => Math.floor((rank * count) / size);

/** This rank's run of the numbers below `count`. */
export function shareOf({ rank, size }: Communicator, count: number): number[] {
  const from = startOf(rank, size, count);
  return Array.from({ length: startOf(rank + 1, size, count) - from }, (_, k) => from + k);
}

/** Each rank has written its `shareOf` the `count` rows of a vector. Afterwards all have all rows. */
export function exchangeRows(communicator: Communicator, vector: Float64Array, count: number): void {
  const { rank, size } = communicator;
  const length = vector.length / count;
  const rowsOf = (owner: number) =>
    vector.subarray(startOf(owner, size, count) * length, startOf(owner + 1, size, count) * length);
  const others = Array.from({ length: size }, (_, other) => other).filter((other) => other !== rank);
  communicator.exchange(others.map((other) => ({ rank: other, send: rowsOf(rank), receive: rowsOf(other) }))).wait();
}

export function sumOverRanks(communicator: Communicator, value: number): number {
  const total = Float64Array.of(value);
  communicator.allReduce(total);
  return total[0];
}
