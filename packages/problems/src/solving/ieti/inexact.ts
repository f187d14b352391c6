// The key `local` of ieti-dp and bddc, and the keys that go with it.
import { type IetiMethod, type IetiOptions, type InexactVariant, inexactBddc, inexactIetiDp } from "@knotwork/ieti";
import { multigridPreconditioner } from "@knotwork/multigrid";
import type { Keys } from "../../schema/collections.js";
import { choice, integer } from "../../schema/values.js";
import type { Plugged, RankOptions } from "./plug-in.js";

export interface InexactSettings {
  /** `multigrid` is for ieti-dp and bddc, `parametric` for all-floating. */
  readonly local?: "direct" | "fast-diagonalization" | "multigrid" | "parametric";
  readonly variant?: InexactVariant;
  readonly localSteps?: number;
}

export function inexactKeys(): Keys<InexactSettings> {
  return {
    local: choice(["direct", "fast-diagonalization", "multigrid"]),
    variant: choice(["minres", "bramble-pasciak", "nested", "direct-neumann"]),
    localSteps: integer(1, 100),
  };
}

/** For a method that has one way to iterate, and that chooses the assembly where that is `auto`. */
export function pluggedMethod(
  { solver, assembly: { method: chosen, correct: _, ...own } }: RankOptions,
  method: IetiMethod,
  krylov: "cg" | "minres",
): Plugged & IetiOptions {
  if (solver.krylov !== undefined && solver.krylov !== krylov)
    throw new RangeError(`solver.krylov: with these settings ${solver.method} iterates with ${krylov}. Leave it out.`);
  const assembly = { ...own, method: chosen === "auto" ? undefined : chosen };
  return { method, assembly, assemblyMethod: assembly.method ?? "gauss" };
}

/** Called on every rank, for ieti-dp and bddc. Undefined stands for exact local solvers on the interfaces. */
export function inexactPlugIn(options: RankOptions): Plugged | undefined {
  const { method, local: name = "direct", variant, localSteps: steps } = options.solver;
  if (method === "bddc" && variant !== undefined)
    throw new RangeError("solver.variant is an option of ieti-dp, not of bddc.");
  if (steps !== undefined && (name === "direct" || variant === "nested" || variant === "direct-neumann"))
    throw new RangeError("solver.localSteps is for local problems that are not solved exactly. Leave it out.");
  if (name === "direct" && variant === undefined) return undefined;
  const local = name === "multigrid" ? multigridPreconditioner : (name as "direct" | "fast-diagonalization");
  if (method === "bddc") return pluggedMethod(options, inexactBddc({ local, steps }), "cg");
  const krylov = (variant ?? "minres") === "minres" ? "minres" : "cg";
  return pluggedMethod(options, inexactIetiDp({ local, variant, steps }), krylov);
}
