// The key `local` of ieti-dp and bddc, and the keys that go with it.
import type { Keys } from "../../schema/collections.js";
import { choice } from "../../schema/values.js";
import type { Plugged, RankOptions } from "./plug-in.js";

export interface InexactSettings {
  readonly local?: "direct";
}

export function inexactKeys(): Keys<InexactSettings> {
  return { local: choice(["direct"]) };
}

/** Called on every rank, for ieti-dp and bddc. Undefined stands for exact local solvers. */
export function inexactPlugIn(_options: RankOptions): Plugged | undefined {
  return undefined;
}
