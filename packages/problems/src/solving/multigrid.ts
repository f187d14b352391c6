// The keys of `multigrid` and `p-multigrid`, and the cycles that they describe.
import { type FormOperator, isSymmetricForm, meshPeclet } from "@knotwork/assembly";
import {
  biharmonicHybridSmoother,
  biharmonicMassSmoother,
  boundaryCorrectedSmoother,
  iluSmoother,
  ilutSmoother,
  type MeshMultigrid,
  type Multigrid,
  type MultigridOptions,
  macroGaussSeidelSmoother,
  multigridPreconditioner,
  type PMultigridOptions,
  pMultigridPreconditioner,
  type SmootherFactory,
} from "@knotwork/multigrid";
import { chooseSmoother } from "@knotwork/multigrid/internal";
import { type Keys, list, union } from "../schema/collections.js";
import { choice, flag, integer, positive, refine } from "../schema/values.js";
import type { LinearProblem } from "./settings.js";
import { isPlate } from "./traits.js";

export type MultigridMethod = "multigrid" | "p-multigrid";

export interface MultigridSettings
  extends Pick<
      MultigridOptions,
      "cycle" | "steps" | "levels" | "meshRatio" | "coarseOperator" | "damping" | "innerSteps" | "order"
    >,
    Pick<PMultigridOptions, "coarsening" | "coarsestDegree"> {
  readonly smoother?: keyof typeof settingsOfSmoothers;
  /** `nested` starts from the solution on a coarse level. By default large symmetric problems do. */
  readonly start?: "zero" | "nested";
  /** The papers' fixed scaling of the mass smoothers. */
  readonly massScaling?: number;
  readonly fillFactor?: number;
  readonly dropTolerance?: number;
  readonly byPatches?: boolean;
  readonly core?: number;
  readonly overlap?: number;
  /** The mass matrices of the transfers between degrees. */
  readonly transfer?: PMultigridOptions["mass"];
}

const settingsOfSmoothers = {
  "fast-diagonalization": ["damping"],
  mass: ["damping", "massScaling", "innerSteps"],
  hybrid: ["damping", "massScaling", "innerSteps"],
  "boundary-corrected": ["damping", "massScaling"],
  jacobi: ["damping"],
  chebyshev: ["damping", "order"],
  "gauss-seidel": [],
  "macro-gauss-seidel": ["core", "overlap"],
  ilu: ["damping"],
  ilut: ["damping", "fillFactor", "dropTolerance", "byPatches"],
} as const;

export function multigridKeys(): Record<MultigridMethod, Partial<Keys<MultigridSettings>>> {
  const pair = list(integer(0, 100), "the steps before and after the coarse correction", 2, 2);
  const shared = {
    smoother: choice(Object.keys(settingsOfSmoothers) as (keyof typeof settingsOfSmoothers)[]),
    steps: union(
      integer(1, 100),
      refine(pair, ([pre, post]) => [pre, post] as const),
    ),
    levels: integer(1, 30),
    coarseOperator: choice(["auto", "galerkin", "rediscretized"]),
    damping: positive(),
    massScaling: positive(),
    innerSteps: union(flag(), positive()),
    order: integer(1, 100),
    fillFactor: positive(100),
    dropTolerance: positive(1),
    byPatches: flag(),
    core: integer(1, 100),
    overlap: integer(0, 100),
  };
  return {
    multigrid: {
      ...shared,
      cycle: choice(["v", "w", "full", "two-grid"]),
      start: choice(["zero", "nested"]),
      meshRatio: refine(integer(2, 4), (ratio, place) => {
        if (ratio !== 2 && ratio !== 4) throw place.error("expected 2 or 4");
        return ratio;
      }),
    },
    "p-multigrid": {
      ...shared,
      cycle: choice(["v", "w", "full"]),
      coarsening: choice(["direct", "stepwise"]),
      coarsestDegree: integer(1, 30),
      transfer: choice(["lumped", "consistent"]),
    },
  };
}

/** Above this mesh Péclet number a smoother must see the convection. */
const largestPeclet = 0.5;

export const convects = ({ space, form }: LinearProblem): boolean =>
  space.components.length === 1 &&
  !isSymmetricForm(space, form) &&
  (form.some(({ stabilizes }) => stabilizes) || meshPeclet(space, form) > largestPeclet);

/** Unlike the Kronecker models, incomplete factors see convection and the mixed derivatives of a plate. */
function defaultSmoother(problem: LinearProblem, method: MultigridMethod, hasMatrix: boolean) {
  const factors = method === "p-multigrid" || (hasMatrix && (isPlate(problem.form) || convects(problem)));
  return factors ? "ilu" : "fast-diagonalization";
}

/** The smoother that the settings name, or the default for the problem. */
export function smootherFor(
  problem: LinearProblem,
  method: MultigridMethod,
  settings: MultigridSettings,
  hasMatrix: boolean,
): SmootherFactory {
  const { smoother = defaultSmoother(problem, method, hasMatrix), damping, massScaling: scaling } = settings;
  const table: [string, readonly (keyof MultigridSettings)[]][] = Object.entries(settingsOfSmoothers);
  for (const key of new Set(table.flatMap(([, keys]) => keys))) {
    const users = table.flatMap(([name, keys]) => (keys.includes(key) ? [name] : []));
    if (settings[key] !== undefined && !users.includes(smoother))
      throw new RangeError(`solver.${key} does not apply to the smoother ${smoother}, only to ${users.join(", ")}.`);
  }
  if (isPlate(problem.form) && (smoother === "mass" || smoother === "hybrid")) {
    if (settings.innerSteps) throw new RangeError("solver.innerSteps is for equations of second order. Remove it.");
    return (smoother === "mass" ? biharmonicMassSmoother : biharmonicHybridSmoother)({ damping, scaling });
  }
  switch (smoother) {
    case "ilu":
      return iluSmoother(settings);
    case "ilut":
      return ilutSmoother(settings);
    case "macro-gauss-seidel":
      return macroGaussSeidelSmoother(settings);
    case "boundary-corrected":
      return boundaryCorrectedSmoother({ damping, scaling });
    default:
      return chooseSmoother({ ...settings, smoother, scaling });
  }
}

export type Cycle = Multigrid & Partial<MeshMultigrid>;

/** From so many unknowns on, a coarse solution saves more than it costs. */
const largeProblem = 150_000;

export const startsNested = ({ constraints, form }: LinearProblem, { start }: MultigridSettings = {}): boolean =>
  start ? start === "nested" : constraints.unknowns.length >= largeProblem && !isPlate(form);

/** One cycle for `operator`, the problem's form on its unknowns. */
export function multigridInverse(
  problem: LinearProblem,
  operator: FormOperator,
  method: MultigridMethod,
  settings: MultigridSettings = {},
): Cycle {
  const { space, form, constraints } = problem;
  const { cycle, steps, levels, meshRatio, coarseOperator, coarsening, coarsestDegree, transfer: mass } = settings;
  const smoother = smootherFor(problem, method, settings, !operator.isMatrixFree);
  const shared = { operator, unknowns: constraints.unknowns, smoother, steps, levels, coarseOperator };
  if (method === "multigrid") return multigridPreconditioner(space, form, { ...shared, cycle, meshRatio });
  const inP = { cycle: cycle as PMultigridOptions["cycle"], coarsening, coarsestDegree, mass };
  return pMultigridPreconditioner(space, form, { ...shared, ...inP });
}
