import { norm } from "@knotwork/linalg";
import type { Communicator } from "@knotwork/parallel";

/** The Euclidean norm of a vector of which each rank has a part. */
export const normOverRanks = (communicator: Communicator, part: Float64Array): number =>
  Math.hypot(...communicator.allGather(Float64Array.of(norm(part))).map(([entry]) => entry));

export function sumOverRanks(communicator: Communicator, value: number): number {
  const total = Float64Array.of(value);
  communicator.allReduce(total);
  return total[0];
}
