// From the plain settings, which can cross threads, to the options of the library, which hold a function.
import type { ControlOptions, SpatialSolver } from "@knotwork/control";
import { multigridInverse } from "../../solving/multigrid.js";
import type { ControlKeys, ControlSolver } from "./keys.js";

export type PlainOptions = ControlSolver & Pick<ControlKeys, "controlSpace">;

function cycleFor(solver: ControlSolver): SpatialSolver {
  const { smoother = "macro-gauss-seidel", steps = smoother === "gauss-seidel" ? 2 : 1 } = solver;
  return (space, form, { unknowns, operator }) => {
    const problem = { space, form, load: [], constraints: { unknowns, values: new Float64Array(space.size) } };
    // Coarse elements cut the observation region, so their own quadrature would miss it.
    return multigridInverse(problem, operator, "multigrid", { ...solver, smoother, steps, coarseOperator: "galerkin" });
  };
}

export function plugIn(options: PlainOptions): ControlOptions {
  const { method, system, mass, tolerance, maxIterations, controlSpace } = options;
  return {
    system: method === "direct" ? method : system,
    spatialSolver: method === "multigrid" ? cycleFor(options) : undefined,
    mass,
    tolerance,
    maxIterations,
    controlSpace,
  };
}
