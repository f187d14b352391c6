// The default tolerance gives way where rounding does not allow it, as on a fine plate or a slender beam.
import { assemble, eliminate } from "@knotwork/assembly";
import { sumOverRanks } from "@knotwork/assembly/internal";
import { applyOperator, norm, randomVector } from "@knotwork/linalg";
import type { Attempt, Context } from "./attempt.js";

const defaultTolerance = 1e-8;
/** A system without a solution stalls too, with a huge iterate whose rounding would explain any residual. */
const largestResidual = 1e-5;
/** The rounding of a product, in units of ε times the size of its terms. */
const roundingUnits = 16;

/** ε ‖A (± u)‖ / ‖b‖, where random signs undo the cancellation: the residual that rounding u alone leaves. */
function roundingLevel({ problem: { space, form, constraints }, load }: Context, coefficients: Float64Array): number {
  const whole = assemble(space, form, { method: "gauss-matrix-free" });
  try {
    const { operator, rhs } = eliminate(whole, load, constraints);
    const signed = randomVector(rhs.length, 0).map(
      (entry, i) => Math.sign(entry) * coefficients[constraints.unknowns[i]],
    );
    // On several ranks this leaves out what their shares cancel, which is of no account for an estimate.
    const length = (x: Float64Array): number =>
      space.portion ? Math.sqrt(sumOverRanks(space, norm(x) ** 2)) : norm(x);
    return (Number.EPSILON * length(applyOperator(operator, signed))) / length(rhs);
  } finally {
    whole.dispose();
  }
}

/**
 * For a solve without a tolerance of the user's: takes an attempt as converged if it has missed only a lower aim, or,
 * with a warning, if its residual is all rounding.
 */
export function settled(context: Context, result: Attempt, warnings: string[]): Attempt {
  const { residual, corrections } = result.solver;
  // The residual of a correction that failed is not that of the Gauss system.
  if (result.status === "converged" || corrections !== undefined || !(residual <= largestResidual)) return result;
  if (residual > defaultTolerance) {
    if (result.stopped || residual > roundingUnits * roundingLevel(context, result.coefficients)) return result;
    warnings.push(
      `rounding allows no residual below ${residual.toExponential(1)} here, so that stands in for the default tolerance of 1e-8; a finer mesh raises it.`,
    );
  }
  return { ...result, status: "converged", reason: undefined };
}
