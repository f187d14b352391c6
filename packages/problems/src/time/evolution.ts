// A solution in space and time, as the stationary one that probes and outputs see at each time.
import { expressionOf, type Formula, type Space } from "@knotwork/assembly";
import { type Expression, substitute } from "@knotwork/expressions";
import { fieldAt } from "@knotwork/space-time";
import type { SplineBasis } from "@knotwork/splines";
import type { OutputField, Shown } from "../outputs/output.js";
import { evaluateProbes, type Probe, type ProbedField } from "../probes.js";
import type { Located } from "../schema/values.js";
import { within } from "./keys.js";

const formulasAt = (formulas: readonly Formula[], t: number): Expression[] =>
  substitute(formulas.map(expressionOf), (name) => (name === "t" ? t : undefined));

function outputFieldAt<Field extends Omit<OutputField, "name">>(
  space: Space,
  time: SplineBasis,
  field: Field,
  t: number,
): Field {
  const { formulas, coefficients, time: own = time } = field;
  return {
    ...field,
    formulas: formulasAt(formulas, t),
    coefficients: coefficients && fieldAt({ space, time: own, coefficients }, t),
  };
}

/** The state at the final time, from which `at` gives any other. */
export function shownInTime(space: Space, time: SplineBasis, { coefficients, fields }: Shown): Shown {
  const at = (t: number): Shown => ({
    coefficients: fieldAt({ space, time, coefficients }, t),
    fields: fields.map((field) => outputFieldAt(space, time, field, t)),
    at,
  });
  return at(time.end);
}

/** As `evaluateProbes`, for points that end with t. */
export function probesInTime(
  points: readonly Located<readonly number[]>[],
  { space, coefficients, formulas, further }: ProbedField,
  time: SplineBasis,
  tolerance: number | undefined,
  warn: (message: string) => void,
): Probe[] {
  return points.map(({ value: point, place }) => {
    const t = within(time, point[point.length - 1]);
    if (t === undefined) {
      warn(`${place.label}: the time ${point.at(-1)} is outside [${time.start}, ${time.end}], so the value is null`);
      return { point, value: null };
    }
    const field: ProbedField = {
      space,
      coefficients: fieldAt({ space, time, coefficients }, t),
      formulas: formulasAt(formulas, t),
      further: further && ((at) => further((wanted) => at(outputFieldAt(space, time, wanted, t)))),
    };
    return { ...evaluateProbes([{ value: point.slice(0, -1), place }], field, tolerance, warn)[0], point };
  });
}
