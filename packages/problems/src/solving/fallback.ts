import { CoefficientError } from "@knotwork/assembly";
import { MemoryError } from "@knotwork/kernels";
import { SingularMatrixError } from "@knotwork/linalg";
import { SmootherBreakdownError } from "@knotwork/multigrid";
import type { Attempt } from "./attempt.js";
import type { Plan } from "./choice.js";

const nameOf = ({ solver, assembly }: Plan): string => `${solver} with ${assembly.method}`;

/** Whether another plan may succeed. Weighted quadrature alone evaluates coefficients on the boundary, where they may be singular. */
function isPlanFault(error: unknown, { assembly }: Plan): error is RangeError {
  if (error instanceof CoefficientError) return assembly.method.startsWith("weighted");
  return (
    error instanceof MemoryError || error instanceof SmootherBreakdownError || error instanceof SingularMatrixError
  );
}

/** The first attempt that converges; else the last that ran. */
export function firstSuccess<Result extends Pick<Attempt, "status" | "reason" | "stopped" | "solveSeconds">>(
  plans: Iterable<Plan>,
  attempt: (plan: Plan) => Result,
  warnings: string[],
): Result {
  let last: Result | undefined;
  let fault: RangeError | undefined;
  let failure: string | undefined;
  let solveSeconds = 0;
  for (const plan of plans) {
    // Weighted quadrature is only a faster way to the Gauss solution; giving it up is no news to the user.
    if (failure) warnings.push(`${failure}; went on to ${nameOf(plan)}.`);
    try {
      last = attempt(plan);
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
