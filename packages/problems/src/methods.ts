// The keys of `assembly` and `solver`. What they do is in solving/.
import { type Keys, list, mapping, union, variants } from "./schema/collections.js";
import { choice, flag, integer, positive, type Schema } from "./schema/values.js";
import { ietiKeys } from "./solving/ieti/index.js";
import type { AssemblySettings, SolverSettings } from "./solving/index.js";
import { multigridKeys } from "./solving/multigrid.js";

/** Settings whose further keys depend on `method`, which is `auto` by default. */
export function byMethod<Settings extends { method?: string }>(
  table: Partial<Record<NonNullable<Settings["method"]>, Partial<Keys<Settings>>>>,
): Schema<Settings> {
  const schemas = Object.entries(table as Record<string, object>).map(([method, keys]) => [
    method,
    mapping({ method: choice([method]), ...keys } as Keys<Settings>),
  ]);
  return variants<Settings>("method", Object.fromEntries(schemas), { fallback: "auto" });
}

export function assemblySchema(): Schema<AssemblySettings> {
  const [correct, keepCoefficients] = [flag(), flag()];
  const counts = union(integer(1, 2 ** 20), list(integer(1, 2 ** 20), "one for each direction", 1, 3));
  return byMethod<AssemblySettings>({
    auto: { correct, keepCoefficients },
    gauss: { box: union(choice(["global", "element", "macroS", "macroN", "macroR"]), counts) },
    "gauss-matrix-free": { keepCoefficients },
    weighted: { correct },
    "weighted-matrix-free": { correct, keepCoefficients },
    surrogate: {
      stride: counts,
      interpolationDegree: integer(1, 11),
      tolerance: positive(1),
      boundaryRows: choice(["interpolated", "exact"]),
      correct,
    },
  });
}

export function solverSchema(): Schema<SolverSettings> {
  const stopping = { tolerance: positive(1), maxIterations: integer(1, 1e9) };
  const iterative = { ...stopping, krylov: choice(["cg", "minres", "gmres", "bicgstab", "none"]) };
  const families = Object.entries({ ...multigridKeys(), ...ietiKeys() }).map(([method, keys]) => [
    method,
    { ...iterative, ...keys },
  ]);
  return byMethod<SolverSettings>({
    auto: iterative,
    direct: stopping,
    "fast-diagonalization": iterative,
    ...Object.fromEntries(families),
  });
}
