import { assembleLoad, isSymmetricForm } from "@knotwork/assembly";
import { attempt } from "./attempt.js";
import { requireBalance } from "./balance.js";
import { plansFor } from "./choice.js";
import type { Hints } from "./costs.js";
import { firstSuccess } from "./fallback.js";
import { describeFreedom, type FloatingPart, floatingParts, removeFixedShares } from "./floating.js";
import { settled } from "./rounding.js";
import type { LinearProblem, LinearSolution, Settings } from "./settings.js";
import { hasPenaltyOnSides } from "./traits.js";

export type {
  AssemblySettings,
  KrylovMethod,
  LinearProblem,
  LinearSolution,
  Progress,
  Settings,
  SolverMethod,
  SolverReport,
  SolverSettings,
} from "./settings.js";

export interface AimedSettings extends Settings {
  /** Where no tolerance is set, go on to this one, below the default, as far as rounding allows. */
  readonly aim?: number | undefined;
  readonly hints?: Hints;
}

/** A penalty swells the right-hand side some hundred times, and with it the error that a relative residual allows. */
const penaltyAim = 1e-11;

/**
 * Chooses the assembly and the solver where they are `auto`, and solves.
 * @param floating - What may be added to the solution, by default constants. The solution is made orthogonal to it.
 */
export function solveLinearProblem(
  problem: LinearProblem,
  { aim, hints, ...settings }: AimedSettings = {},
  floating: readonly FloatingPart[] = floatingParts(problem),
): LinearSolution {
  const start = performance.now();
  const { space, form } = problem;
  settings.onProgress?.({ stage: "assembling" });
  const isSymmetric = isSymmetricForm(space, form);
  let load: Float64Array | undefined;
  // Constants are in the kernel of the transpose too, unless there is convection.
  if (isSymmetric) for (const part of floating) requireBalance(problem, part);
  const warnings = describeFreedom(floating);
  const { tolerance } = settings.solver ?? {};
  const ownAim = hasPenaltyOnSides(form) ? Math.min(aim ?? 1, penaltyAim) : aim;
  const aimed = { ...settings, solver: { ...settings.solver, tolerance: tolerance ?? ownAim } };
  const plans = plansFor(problem, settings, hints);
  const context = {
    problem,
    settings: aimed,
    floating,
    isSymmetric,
    // On demand, as the tearing methods assemble it patch by patch.
    get load() {
      load ??= assembleLoad(space, problem.load);
      return load;
    },
  };
  const {
    solveSeconds,
    imbalances,
    stopped: _,
    ...solution
  } = firstSuccess(
    plans,
    (plan) => (tolerance === undefined ? settled(context, attempt(context, plan), warnings) : attempt(context, plan)),
    warnings,
  );
  removeFixedShares(problem, floating, solution.coefficients);
  if (!isSymmetric && solution.status === "converged")
    for (const [k, part] of floating.entries()) requireBalance(problem, part, imbalances[k]);
  return {
    ...solution,
    warnings: [...warnings, ...(solution.warnings ?? [])],
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
  };
}
