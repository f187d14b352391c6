// The tearing methods of the problem file.
import type { Keys } from "../../schema/collections.js";
import type { Attempt, Context } from "../attempt.js";
import type { Plan } from "../choice.js";

export const ietiMethods = ["ieti-dp", "bddc", "all-floating"] as const;
export type IetiMethod = (typeof ietiMethods)[number];

/** The keys of `solver` that only these methods have. */
export type IetiSettings = Readonly<Record<never, never>>;

/** By method: its keys beside `method`, `tolerance`, `maxIterations` and `krylov`. */
export function ietiKeys(): Record<IetiMethod, Partial<Keys<IetiSettings>>> {
  return { "ieti-dp": {}, bddc: {}, "all-floating": {} };
}

/** Assembles and solves by a plan whose solver is one of `ietiMethods`, and returns all memory. */
export function attemptIeti(_context: Context, plan: Plan): Attempt {
  throw new RangeError(`solver.method: ${plan.solver} is not available in this version. Use auto.`);
}
