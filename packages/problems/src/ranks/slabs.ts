import type { Communicator } from "@knotwork/parallel";
import { type HeatProblem, type HeatResult, type SlabOptions, solveSlabs } from "@knotwork/space-time";
import { shareAll } from "./share.js";

/** Leaves each rank its own slabs. All learn why a slab failed, so that they draw the same conclusions. */
export function solveOwnSlabs(problem: HeatProblem, options: SlabOptions, communicator?: Communicator): HeatResult {
  if (!communicator) return solveSlabs(problem, options);
  const result = solveSlabs(problem, { ...options, communicator, gather: false });
  const reasons = shareAll(communicator, result.reason ?? "");
  return { ...result, reason: reasons.find((reason) => reason.startsWith("in slab")) ?? result.reason };
}
