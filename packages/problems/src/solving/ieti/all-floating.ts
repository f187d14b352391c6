// The keys of `all-floating`, and the method that they describe.
import type { Keys } from "../../schema/collections.js";
import type { Plugged, RankOptions } from "./plug-in.js";

/** Those of its keys that ieti-dp does not have. */
export type AllFloatingSettings = Readonly<Record<never, never>>;

/** All its keys beside `method`, `tolerance` and `maxIterations`. */
export function allFloatingKeys(): Partial<Keys<RankOptions["solver"]>> {
  return {};
}

/** Called on every rank. */
export function allFloatingPlugIn(_options: RankOptions): Plugged {
  throw new RangeError("solver.method: all-floating is not available in this version. Use ieti-dp.");
}
