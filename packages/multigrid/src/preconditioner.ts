import type { Form, FormOperator, Space } from "@knotwork/assembly";
import { checkSquare } from "@knotwork/linalg/internal";
import { type CycleOptions, type CycleShape, readCycleOptions } from "./cycle.js";
import { cycleOn, type MeshMultigrid } from "./hierarchy/cycle-on.js";
import { type HierarchyOptions, meshHierarchy } from "./hierarchy/hierarchy.js";
import { allIndices } from "./indices.js";
import { checkChoice, type SmootherFactory } from "./level.js";
import { diagonalizationSmoother } from "./smoothers/diagonalization.js";
import { hybridSmoother, type MassSmootherOptions, massSmoother } from "./smoothers/mass.js";
import { type ChebyshevOptions, chebyshevSmoother, gaussSeidelSmoother, jacobiSmoother } from "./smoothers/point.js";

export type SmootherName = "fast-diagonalization" | "mass" | "hybrid" | "gauss-seidel" | "jacobi" | "chebyshev";

export interface SmootherOptions extends MassSmootherOptions, ChebyshevOptions {
  /** A name, with the settings beside it, or a factory that has its own. `fast-diagonalization` by default. */
  readonly smoother?: SmootherName | SmootherFactory;
}

export interface MultigridOptions
  extends SmootherOptions,
    Omit<HierarchyOptions, "needsMatrix">,
    Pick<CycleOptions, "steps"> {
  /** The form's operator, restricted to the unknowns. It is borrowed. */
  readonly operator: FormOperator;
  /** By default all functions of the space. */
  readonly unknowns?: Int32Array;
  /** `v` by default. `two-grid` solves directly on the first coarse level. */
  readonly cycle?: CycleShape | "two-grid";
}

type Setting = Exclude<keyof SmootherOptions, "smoother">;
const settings: readonly Setting[] = ["damping", "scaling", "innerSteps", "order"];

const smoothers: Record<SmootherName, [make: (options: SmootherOptions) => SmootherFactory, takes: Setting[]]> = {
  "fast-diagonalization": [diagonalizationSmoother, ["damping"]],
  mass: [massSmoother, ["damping", "scaling", "innerSteps"]],
  hybrid: [hybridSmoother, ["damping", "scaling", "innerSteps"]],
  "gauss-seidel": [gaussSeidelSmoother, []],
  jacobi: [jacobiSmoother, ["damping"]],
  chebyshev: [chebyshevSmoother, ["damping", "order"]],
};

/** The smoother that the options choose. Its `needsMatrix` says whether the operator may be matrix-free. */
export function chooseSmoother(options: SmootherOptions = {}): SmootherFactory {
  const { smoother = "fast-diagonalization" } = options;
  const isNamed = typeof smoother === "string";
  if (isNamed) checkChoice("smoother", smoother, Object.keys(smoothers));
  const [make, takes] = isNamed ? smoothers[smoother] : [() => smoother, []];
  const idle = settings.find((setting) => options[setting] !== undefined && !takes.includes(setting));
  if (idle === undefined) return make(options);
  const users = Object.entries(smoothers).flatMap(([name, [, own]]) => (own.includes(idle) ? [name] : []));
  throw new RangeError(
    `${idle} does not apply to ${isNamed ? `the smoother ${smoother}` : "a given factory"}, only to ${users.join(", ")}.`,
  );
}

/** One multigrid cycle in h for a form of second order, as a preconditioner. It is symmetric if the form is, unless the cycle is `full`. */
export function multigridPreconditioner(space: Space, form: Form, options: MultigridOptions): MeshMultigrid {
  const { operator, unknowns = allIndices(space.size), cycle = "v", steps, coarseOperator, meshRatio } = options;
  checkChoice("cycle", cycle, ["v", "w", "full", "two-grid"]);
  if (cycle === "two-grid" && (options.levels ?? 2) !== 2)
    throw new RangeError(
      `The two-grid cycle has 2 levels, not ${options.levels}. Leave levels out, or use the cycle v.`,
    );
  const shape: CycleOptions = { cycle: cycle === "two-grid" ? "v" : cycle, steps };
  readCycleOptions(shape);
  checkSquare("The operator, which must be restricted to the unknowns,", operator, unknowns.length);
  const smoother = chooseSmoother(options);
  const { needsMatrix } = smoother;
  if (needsMatrix && operator.isMatrixFree)
    throw new RangeError(
      "This smoother needs the entries of the matrix. Assemble with the method gauss, or use the default smoother.",
    );
  const levels = cycle === "two-grid" ? 2 : options.levels;
  return cycleOn(
    meshHierarchy({ space, form, unknowns, operator }, { coarseOperator, levels, meshRatio, needsMatrix }),
    smoother,
    shape,
  );
}
