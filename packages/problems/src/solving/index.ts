import { assembleLoad, CoefficientError, isSymmetricForm } from "@knotwork/assembly";
import { MemoryError } from "@knotwork/kernels";
import { SingularMatrixError } from "@knotwork/linalg";
import { type Attempt, attempt, type Context } from "./attempt.js";
import { type Plan, plansFor } from "./choice.js";
import { describePart, floatingParts, requireBalance } from "./floating.js";
import type { LinearProblem, LinearSolution, Settings } from "./settings.js";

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

const nameOf = ({ solver, assembly }: Plan): string => `${solver} with ${assembly.method}`;

/** Whether another plan may succeed. Weighted quadrature alone evaluates coefficients on the boundary, where they may be singular. */
function isPlanFault(error: unknown, { assembly }: Plan): error is RangeError {
  if (error instanceof CoefficientError) return assembly.method.startsWith("weighted");
  return error instanceof MemoryError || error instanceof SingularMatrixError;
}

/** The first attempt that converges; else the last that ran. */
function firstSuccess(context: Context, plans: Iterable<Plan>, warnings: string[]): Attempt {
  let last: Attempt | undefined;
  let fault: RangeError | undefined;
  let failure: string | undefined;
  let solveSeconds = 0;
  for (const plan of plans) {
    // Weighted quadrature is only a faster way to the Gauss solution; giving it up is no news to the user.
    if (failure) warnings.push(`${failure}; went on to ${nameOf(plan)}.`);
    try {
      last = attempt(context, plan);
      solveSeconds += last.solveSeconds;
      if (last.status === "converged" || last.stopped) break;
      failure = plan.assembly.correct ? undefined : `${nameOf(plan)} did not converge (${last.reason})`;
    } catch (error) {
      if (!isPlanFault(error, plan) || (plan.solver === "direct" && error instanceof SingularMatrixError)) throw error;
      fault = error;
      failure = plan.assembly.correct ? undefined : `${nameOf(plan)} failed (${error.message})`;
    }
  }
  if (!last) throw fault;
  return { ...last, solveSeconds };
}

/** Chooses the assembly and the solver where they are `auto`, and solves. What is fixed only up to a constant gets mean zero. */
export function solveLinearProblem(problem: LinearProblem, settings: Settings = {}): LinearSolution {
  const start = performance.now();
  const { space, form } = problem;
  settings.onProgress?.({ stage: "assembling" });
  const isSymmetric = isSymmetricForm(space, form);
  const plans = plansFor(problem, settings);
  const load = assembleLoad(space, problem.load);
  const floating = floatingParts(problem);
  // Constants are in the kernel of the transpose too, unless there is convection.
  if (isSymmetric) for (const part of floating) requireBalance(problem, part);
  const warnings = floating.map(
    (part) => `${describePart(space, part)} is fixed only up to a constant; it was given mean zero.`,
  );
  const {
    solveSeconds,
    imbalances,
    stopped: _,
    ...solution
  } = firstSuccess({ problem, settings, load, floating, isSymmetric }, plans, warnings);
  if (!isSymmetric && solution.status === "converged")
    for (const [k, part] of floating.entries()) requireBalance(problem, part, imbalances[k]);
  return {
    ...solution,
    warnings,
    seconds: { setup: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
  };
}
