import type { Form, Space } from "@knotwork/assembly";
import { checkChoice } from "@knotwork/linalg/internal";
import { iluSmoother } from "../degree/incomplete-smoothers.js";
import type { Multigrid } from "../hierarchy/cycle-on.js";
import type { SmootherFactory } from "../level.js";
import { type MultigridOptions, multigridPreconditioner } from "../preconditioner.js";
import { diagonalizationSmoother } from "../smoothers/diagonalization.js";
import {
  type BiharmonicSmootherOptions,
  biharmonicHybridSmoother,
  biharmonicMassSmoother,
  symmetricGaussSeidelSmoother,
} from "./biharmonic-smoothers.js";
import { macroGaussSeidelSmoother } from "./macro-gauss-seidel.js";

export type BiharmonicSmootherName =
  "ilu" | "fast-diagonalization" | "hybrid" | "mass" | "gauss-seidel" | "macro-gauss-seidel";

export interface BiharmonicMultigridOptions
  extends BiharmonicSmootherOptions,
    Pick<MultigridOptions, "operator" | "unknowns" | "cycle" | "steps" | "levels" | "coarseOperator"> {
  /** `ilu` by default, and `fast-diagonalization` for a matrix-free operator. The settings beside it are those of `hybrid` and `mass`. */
  readonly smoother?: BiharmonicSmootherName | SmootherFactory;
}

const tunable = { hybrid: biharmonicHybridSmoother, mass: biharmonicMassSmoother };
const plain = {
  "fast-diagonalization": diagonalizationSmoother,
  "gauss-seidel": symmetricGaussSeidelSmoother,
  "macro-gauss-seidel": macroGaussSeidelSmoother,
  ilu: iluSmoother,
};

function factoryOf(
  smoother: BiharmonicSmootherName | SmootherFactory,
  settings: BiharmonicSmootherOptions,
): SmootherFactory {
  if (typeof smoother === "string") checkChoice("smoother for plates", smoother, Object.keys({ ...tunable, ...plain }));
  if (smoother === "hybrid" || smoother === "mass") return tunable[smoother](settings);
  const [idle] = Object.entries(settings).find(([, setting]) => setting !== undefined) ?? [];
  if (idle) throw new RangeError(`${idle} applies only to the smoothers hybrid and mass.`);
  return typeof smoother === "string" ? plain[smoother]() : smoother;
}

/** One multigrid cycle in h for β u + Δ²u on one patch, simply supported or clamped, as a preconditioner for CG. */
export function biharmonicMultigridPreconditioner(
  space: Space,
  form: Form,
  options: BiharmonicMultigridOptions,
): Multigrid {
  const {
    damping,
    scaling,
    reaction,
    mixedTerms,
    smoother = options.operator.isMatrixFree ? "fast-diagonalization" : "ilu",
    ...rest
  } = options;
  return multigridPreconditioner(space, form, {
    ...rest,
    smoother: factoryOf(smoother, { damping, scaling, reaction, mixedTerms }),
  });
}
