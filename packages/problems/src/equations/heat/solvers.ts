// Plugs the spatial solvers of other packages into those of space-time.
import {
  assemble,
  diffusionForm,
  dirichletConstraints,
  type FormOperator,
  fastDiagonalizationPreconditioner,
  massForm,
  type Space,
} from "@knotwork/assembly";
import { patchPencils } from "@knotwork/assembly/internal";
import type { LinearOperator } from "@knotwork/linalg";
import {
  decomposedSolver,
  diagonalizationSolver,
  type HeatProblem,
  type HeatSolver,
  type SpatialSolver,
} from "@knotwork/space-time";
import { multigridInverse } from "../../solving/multigrid.js";
import type { LinearProblem } from "../../solving/settings.js";
import { ietiSolver } from "./ieti.js";
import type { HeatMethod, HeatSections } from "./keys.js";

/** Whether the functions are a tensor product, perhaps periodic. */
function isTensorProduct(space: Space): boolean {
  const { patches, interfaces } = space.domain;
  if (patches.length > 1 || interfaces.length === 0) return patches.length === 1;
  const forms = { mass: massForm(space), stiffness: diffusionForm(space) };
  return patchPencils(space, forms, dirichletConstraints(space).unknowns, false) !== undefined;
}

/** By dimension: up to so many functions in space, some factorizations cost less than multigrid does. */
const largestFactored = [Number.POSITIVE_INFINITY, 500_000, 30_000];

/** The solver that `auto` takes, and the one in reserve. */
export function automaticMethods({ space, time }: HeatProblem, sections: HeatSections): [HeatMethod, HeatMethod?] {
  const { dimension } = space.domain;
  const { method = "galerkin" } = sections.time ?? {};
  if (method === "least-squares") return ["fast-diagonalization"];
  const general = space.size <= largestFactored[dimension - 1] ? "direct" : "multigrid";
  if (sections.solver?.decomposition || !isTensorProduct(space)) return [general];
  // In 1D the eigenvectors cost more than the factors, unless the decomposition in time is the larger one.
  const layers = method === "slabs" ? (sections.time?.elementsPerSlab ?? 1) : time.size;
  if (dimension === 1 && (method === "slabs" || space.size > 1000) && layers < 500) return ["direct"];
  return layers < 500 ? ["fast-diagonalization", general] : ["fast-diagonalization"];
}

/** Assembles each shifted form for a preconditioner, which then owns the matrix. */
function spatialSolver(build: (problem: LinearProblem, operator: FormOperator) => LinearOperator): SpatialSolver {
  return (space, form, { unknowns }) => {
    const operator = assemble(space, form).restrict(unknowns);
    const inverse = build(
      { space, form, load: [], constraints: { unknowns, values: new Float64Array(space.size) } },
      operator,
    );
    return {
      rows: inverse.rows,
      columns: inverse.columns,
      apply: (x, y) => inverse.apply(x, y),
      dispose() {
        inverse.dispose?.();
        operator.dispose();
      },
    };
  };
}

export function heatSolver(method: HeatMethod, { space, time }: HeatProblem, sections: HeatSections): HeatSolver {
  const { solver: keys = {}, time: { method: scheme, elementsPerSlab = 1 } = {} } = sections;
  const { decomposition, geometry, across, tolerance = 1e-8 } = keys;
  // As a smoother a slab solve may be rough.
  const innerTolerance = across === "multigrid" ? 1e-4 : Math.max(1e-13, tolerance / 1000);
  const decomposed = (shifted: "direct" | "minres" | SpatialSolver) =>
    decomposedSolver({ decomposition, shifted, innerTolerance });
  switch (method) {
    case "ieti-dp":
      return ietiSolver(keys, innerTolerance);
    case "multigrid":
    case "p-multigrid":
      return decomposed(spatialSolver((problem, operator) => multigridInverse(problem, operator, method, keys)));
    case "fast-diagonalization":
      if (isTensorProduct(space)) return diagonalizationSolver({ geometry });
      if (geometry === false) throw new RangeError("solver.geometry: false needs one patch. Remove it.");
      return decomposed(
        spatialSolver(({ form, constraints: { unknowns } }, operator) =>
          fastDiagonalizationPreconditioner(space, form, { unknowns, diagonal: operator.diagonal() }),
        ),
      );
    default: {
      // Complex factors cost many times the real ones, and pay only if they are used for many slabs.
      const isReused = scheme === "slabs" && (across === "multigrid" || time.elementCount >= 4 * elementsPerSlab);
      const { dimension } = space.domain;
      return decomposed(keys.shifted ?? (dimension === 1 || (isReused && dimension === 2) ? "direct" : "minres"));
    }
  }
}
