// What a Gauss rule leaves of the equations when a solution of weighted quadrature is put in.
import { assembleLoad, expressionOf, type Form, quantities, type Space } from "@knotwork/assembly";
import { multiply } from "@knotwork/expressions";
import { applyOperator, axpy, type LinearOperator, scaleVector } from "@knotwork/linalg";
import type { LinearProblem } from "./settings.js";

/** u ↦ b − G u on the whole space. `round` counts the corrections so far. */
export type Defect = (coefficients: Float64Array, round: number) => Float64Array;

export const defectByProduct =
  (load: Float64Array, gauss: LinearOperator): Defect =>
  (coefficients) => {
    const defect = applyOperator(gauss, coefficients);
    scaleVector(-1, defect, defect);
    axpy(1, load, defect);
    return defect;
  };

/** p points an element keep the orders of p + 1, at (p / (p + 1))ᵈ of the cost. */
function withFewerPoints(space: Space): Space {
  const quadraturePoints = space.quadraturePoints.map((count, k) =>
    space.meshes.every((mesh) => mesh[k].elementCount > 1 && mesh[k].degree + 1 >= count) ? count - 1 : count,
  );
  return { ...space, quadraturePoints };
}

/**
 * Load and operator in one pass over the points, for a conforming space. The first defect takes fewer points: if it is
 * small enough to be the last, two different rules agree, so the data are resolved. All later ones take the whole rule.
 */
export function defectInOnePass({ space, form, load }: LinearProblem): Defect {
  const negated = form.map(({ terms, ...integral }) => ({
    ...integral,
    terms: terms.map(({ coefficient, test, trial }) => ({
      coefficient: multiply(multiply(-1, expressionOf(coefficient)), quantities.field(trial)),
      test,
    })),
  }));
  const defect: Form = [...load, ...negated.filter(({ over }) => over !== "interfaces")];
  return (field, round) => assembleLoad(round === 0 ? withFewerPoints(space) : space, defect, { field });
}
