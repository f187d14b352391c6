import { norm } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";

/** Makes the value when it is first asked for. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** The Euclidean norm of a vector of which each rank has a part. */
export const normOverRanks = (communicator: Communicator, part: Float64Array): number =>
  Math.hypot(...communicator.allGather(Float64Array.of(norm(part))).map(([entry]) => entry));

export function sumOverRanks(communicator: Communicator, value: number): number {
  const total = Float64Array.of(value);
  communicator.allReduce(total);
  return total[0];
}
