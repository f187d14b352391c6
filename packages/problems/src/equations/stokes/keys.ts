import type { AssemblyOptions } from "@knotwork/assembly";
import { assemblySchema, byMethod } from "../../methods.js";
import type { Keys } from "../../schema/collections.js";
import { choice, flag, integer, positive, refine, type Schema } from "../../schema/values.js";
import { type MultigridSettings, multigridKeys } from "../../solving/multigrid.js";
import { type SpaceKeys, spaceSchema } from "../../space.js";

export type StokesMethod = "fast-diagonalization" | "multigrid" | "incomplete-cholesky" | "direct";

/** `method` names what inverts the velocity block, unless it is `direct`. */
export interface StokesSolver extends Omit<MultigridSettings, "start"> {
  readonly method?: "auto" | StokesMethod;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly preconditioner?: "diagonal" | "triangular" | "constrained";
  readonly geometry?: boolean;
  readonly innerTolerance?: number;
}

export interface StokesSections {
  readonly space?: SpaceKeys;
  readonly assembly?: Omit<AssemblyOptions, "method"> & { readonly method?: AssemblyOptions["method"] | "auto" };
  readonly solver?: StokesSolver;
}

function solverSchema(): Schema<StokesSolver> {
  const stopping = { tolerance: positive(1), maxIterations: integer(1, 1e9) };
  const blocks = { ...stopping, preconditioner: choice(["diagonal", "triangular", "constrained"]) };
  const { start: _, ...cycle } = multigridKeys().multigrid;
  return byMethod<StokesSolver>({
    auto: { ...blocks, geometry: flag() },
    "fast-diagonalization": { ...blocks, geometry: flag() },
    multigrid: { ...blocks, ...cycle },
    "incomplete-cholesky": { ...stopping, innerTolerance: positive(1) },
    direct: stopping,
  });
}

export const stokesSections = (): Keys<StokesSections> => ({
  space: spaceSchema(choice(["taylor-hood", "subgrid", "raviart-thomas"])),
  assembly: refine(assemblySchema(), ({ correct, ...assembly }, place) => {
    if (correct)
      throw place.at("correct").error("stokes has no correction; for the Gauss solution, leave assembly out");
    return assembly;
  }),
  solver: solverSchema(),
});
