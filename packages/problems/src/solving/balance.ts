// Where nothing holds a motion, the loads must do no work on it.
import { expressionOf } from "@knotwork/assembly";
import { dot, type Expression, multiply, operation, sum } from "@knotwork/expressions";
import { type FloatingPart, integrateTerms } from "./floating.js";
import type { LinearProblem } from "./settings.js";

/** Data and geometry that are rounded to five digits balance to this share of ∫|f| + ∫|g|. */
const roundingShare = 3e-5;

/** With convection the balance is weighted by the adjoint's null vector, which is only known to discretization error. */
const adjointShare = 1e-2;

const lengthOf = (vector: readonly Expression[]): Expression =>
  vector.length === 1 ? operation("abs", vector[0]) : operation("sqrt", dot(vector, vector));

/** Refuses source and flux whose net amount, `imbalance` if it is known from a solve, is beyond quadrature error. */
export function requireBalance({ space, load }: LinearProblem, part: FloatingPart, imbalance?: number): void {
  const amounts = (extraPoints: number): number[] => {
    const finer = { ...space, quadraturePoints: space.quadraturePoints.map((count) => count + extraPoints) };
    // The load of a weak Dirichlet condition does no work on a motion that the condition leaves free.
    const forces = load.filter(({ terms }) => terms.every(({ test }) => test.axes.length === 0));
    return integrateTerms(finer, forces, part.patches, (terms) => {
      const force = part.motion.map((_, r) =>
        sum(terms.flatMap(({ coefficient, test }) => ((test.component ?? 0) === r ? [expressionOf(coefficient)] : []))),
      );
      return [dot(force, part.motion), multiply(lengthOf(force), lengthOf(part.motion))];
    });
  };
  const [net = 0, gross = 0] = amounts(0);
  const allowed = (imbalance === undefined ? roundingShare : adjointShare) * gross;
  if (Math.abs(imbalance ?? net) <= allowed) return;
  const [finer, finest] = [1, 4].map((extraPoints) => amounts(extraPoints)[0]);
  const amount = (imbalance ?? net) + finest - net;
  if (
    Math.abs(amount) <=
    allowed +
      2 *
        Math.max(
          Math.abs(finest - finer),
          imbalance === undefined ? Math.abs(finest - net) / 2 : Math.abs(finest - net),
        )
  )
    return;
  const figures = `${Number(amount.toPrecision(4))} (of ${Number(gross.toPrecision(4))} in all)`;
  throw new RangeError(
    part.freedom
      ? `${part.subject} is not held against a rigid ${part.freedom}, so the loads must balance, but their ${part.resultant} is ${figures}. ` +
          "Correct the loads, or add a Dirichlet or Robin condition that holds this motion."
      : `${part.subject} has no Dirichlet condition, so its source and flux must balance, but they sum to ${figures}. ` +
          "Correct the data, or add a Dirichlet or Robin condition.",
  );
}
