// The keys of `all-floating`, and the method that they describe.
import { type AllFloatingOptions, allFloating } from "@knotwork/ieti";
import type { Keys } from "../../schema/collections.js";
import { choice } from "../../schema/values.js";
import { type InexactSettings, pluggedMethod } from "./inexact.js";
import type { Plugged, RankOptions } from "./plug-in.js";

export type AllFloatingSettings = Pick<InexactSettings, "local">;

/** All its keys beside `method`, `tolerance`, `maxIterations` and `krylov`. */
export function allFloatingKeys(): Keys<AllFloatingSettings> {
  return { local: choice(["fast-diagonalization", "parametric", "direct"]) };
}

/** Called on every rank. */
export function allFloatingPlugIn(options: RankOptions): Plugged {
  const local = options.solver.local as AllFloatingOptions["local"];
  return pluggedMethod(options, allFloating({ local }), "minres");
}
