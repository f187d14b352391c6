// From the plain settings, which can cross threads, to the options of the library, which hold functions.
import type { AssemblyMethod } from "@knotwork/assembly";
import type { IetiOptions } from "@knotwork/ieti";
import type { AssemblySettings, SolverSettings } from "../settings.js";
import { allFloatingPlugIn } from "./all-floating.js";
import type { IetiMethod } from "./index.js";
import { inexactPlugIn } from "./inexact.js";

export interface RankOptions {
  readonly solver: SolverSettings & { readonly method: IetiMethod };
  /** As the user gave it, so its method may be `auto` or missing. */
  readonly assembly: AssemblySettings;
}

/** Takes the place of the options that the settings give directly. */
export interface Plugged extends Omit<IetiOptions, "assembly"> {
  /** What the patches are assembled by, for the report. */
  readonly assemblyMethod: AssemblyMethod;
}

function exactPlugIn({ assembly: { method, correct: _, ...own } }: RankOptions): Plugged & IetiOptions {
  const assemblyMethod = method === undefined || method === "auto" ? "gauss" : method;
  const isPlain = assemblyMethod === "gauss" && own.box === undefined;
  return { assemblyMethod, assembly: isPlain ? undefined : { ...own, method: assemblyMethod } };
}

export function plugIn(options: RankOptions): Plugged & IetiOptions {
  const { method, tolerance, maxIterations, krylov, primals, scaling, preconditioner, coarse } = options.solver;
  const shared = { tolerance, maxIterations, primals, scaling, preconditioner, coarse };
  if (method === "all-floating") return { ...shared, ...allFloatingPlugIn(options) };
  const inexact = inexactPlugIn(options);
  if (inexact) return { ...shared, ...inexact };
  if (krylov !== undefined && krylov !== "cg" && krylov !== "gmres")
    throw new RangeError(`solver.krylov: ${method} iterates with cg or gmres, not with ${krylov}.`);
  return { ...shared, method, krylov, ...exactPlugIn(options) };
}
