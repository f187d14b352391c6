import {
  type Coefficient,
  physicalDerivative,
  quantities,
  type Requirement,
  requireFinite,
  type Space,
  value,
} from "@knotwork/assembly";
import { sweepInTime } from "@knotwork/assembly/internal";
import { dot, type Expression, multiply, subtract } from "@knotwork/expressions";
import { checkLength } from "@knotwork/linalg/internal";
import { collocate, type SplineBasis } from "@knotwork/splines";
import { addAlongTime } from "./layers.js";
import { inTime } from "./problem.js";
import { timeRule } from "./time-matrices.js";

/** Σ coefficients[j · space.size + i] B_i(x) b_j(t). */
export interface SpaceTimeField {
  readonly space: Space;
  readonly time: SplineBasis;
  readonly coefficients: Float64Array;
}

/** The spatial coefficients at one time, or of a derivative in time. At a jump they are those from before it. */
export function fieldAt({ space, time, coefficients }: SpaceTimeField, t: number, derivative = 0): Float64Array {
  checkLength("The space-time field", coefficients, space.size * time.size);
  // A time such as 0.3 means the knot that differs from it by rounding.
  const knot = time.knots[time.findSpan(t)];
  const at = Math.abs(t - knot) <= 1e-13 * (time.end - time.start) ? knot : t;
  const result = new Float64Array(space.size);
  addAlongTime(collocate(time, [at], derivative, "left"), coefficients, result);
  return result;
}

function integrateChecked(
  field: SpaceTimeField,
  formulas: readonly Expression[],
  requirements: readonly Requirement[],
  derivative: number,
): number[] {
  const { points, weights } = timeRule(field.space, field.time);
  const totals = formulas.map(() => 0);
  const terms = formulas.map((coefficient) => ({ coefficient, test: value() }));
  const atPoints = collocate(field.time, points, derivative);
  const { size } = field.space;
  checkLength("The space-time field", field.coefficients, size * field.time.size);
  sweepInTime(field.space, { terms, requirements }, points, {
    result: "integrals",
    fieldAt(q, dofs, local) {
      const { width, first, values } = atPoints;
      local.fill(0);
      for (let k = 0; k < width; k++) {
        const [factor, start] = [values[q * width + k], (first[q] + k) * size];
        for (let i = 0; i < dofs.length; i++) local[i] += factor * field.coefficients[start + dofs[i]];
      }
    },
    visit(q, [integral], { term }) {
      totals[term] += weights[q] * integral;
    },
  });
  return totals;
}

/** Integrals over the space-time cylinder. In the formulas `quantities.field` is this derivative in time of the field. */
export function cylinderIntegrals(field: SpaceTimeField, integrands: readonly Coefficient[], derivative = 0): number[] {
  const parsed = integrands.map((integrand) => inTime(integrand, "an integrand"));
  const requirements = parsed.map((integrand) => requireFinite(integrand, integrand.label));
  return integrateChecked(
    field,
    parsed.map(({ formula }) => formula),
    requirements,
    derivative,
  );
}

/** ‖e‖ and √(‖e‖² + ‖∇e‖²) over the cylinder, with ∇ in space, for e = one component of the field − `exact`. */
export function cylinderErrors(field: SpaceTimeField, exact: Coefficient, component = 0): { l2: number; h1: number } {
  const known = inTime(exact, "the exact solution");
  const error = subtract(quantities.field(value(component)), known.formula);
  const axes = Array.from({ length: field.space.domain.dimension }, (_, axis) => axis);
  const gradient = axes.map((axis) => physicalDerivative(error, axis));
  const requirements = [
    requireFinite(known, known.label),
    ...axes.map((axis) => requireFinite(physicalDerivative(known, axis), `the gradient of ${known.label}`)),
  ];
  const [values, slopes] = integrateChecked(field, [multiply(error, error), dot(gradient, gradient)], requirements, 0);
  return { l2: Math.sqrt(values), h1: Math.sqrt(values + slopes) };
}
