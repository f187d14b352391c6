import { axpy, norm, type SolveResult } from "@knotwork/linalg";
import type { Iteration } from "./iteration.js";

/**
 * What one correction must gain at least. The two operators differ by a few per cent on smooth data, so solving
 * much further is wasted, and a residual within this factor of the tolerance needs no second look after it.
 */
const gain = 30;
const mostCorrections = 12;

/**
 * Defect correction: x += W⁻¹(b − G x), with W the operator of weighted quadrature and G that of Gauss. The iterations
 * cost what those with W do, and the result is the Gauss solution, for one or two products with G.
 * @param isRhsApproximate - Residuals are relative to `rhs`, so a large first one shows that it is of no use as their measure.
 */
export function solveCorrected(
  iteration: Iteration,
  rhs: Float64Array,
  gaussResidual: (x: Float64Array, round: number) => Float64Array,
  tolerance: number,
  isRhsApproximate = false,
): SolveResult & { corrections: number } {
  let result = iteration.solve(rhs, Math.min(gain * tolerance, 0.1));
  const { solution } = result;
  const size = norm(rhs);
  let corrections = 0;
  if (isRhsApproximate && size === 0)
    return { ...result, corrections, status: "not-converged", reason: "it sees no source" };
  for (let previous = isRhsApproximate ? 0.1 : Number.POSITIVE_INFINITY; result.status === "converged" && size > 0; ) {
    const defect = gaussResidual(solution, corrections);
    const residual = norm(defect) / size;
    if (corrections > 0 && residual <= tolerance) return { ...result, solution, residual, corrections };
    if (residual > previous / 3 || corrections === mostCorrections || iteration.exhausted) {
      const reason = iteration.exhausted ? "the limit of iterations was reached" : "its Gauss residual stalls";
      return { ...result, solution, residual, corrections, status: "not-converged", reason };
    }
    const isLast = residual <= 3 * gain * tolerance;
    result = iteration.solve(
      defect,
      Math.min(1 / gain, isLast ? tolerance / residual : Math.max(tolerance / residual / 2, 1e-3)),
      residual,
    );
    axpy(1, result.solution, solution);
    corrections++;
    previous = residual;
    if (isLast) break;
  }
  return { ...result, solution, corrections };
}
