import type { Space } from "@knotwork/assembly";
import type { Owner } from "@knotwork/linalg";
import { axpy } from "@knotwork/linalg";
import { type Communicator, serialCommunicator } from "@knotwork/parallel";
import { compositeGauss, type QuadratureRule } from "@knotwork/quadrature";
import { collocate, type SplineBasis } from "@knotwork/splines";
import { shareOf } from "../resources.js";
import { type Datum, usesTime } from "./formula.js";
import type { Spatial } from "./spatial.js";
import { rowOf } from "./tensor.js";

/**
 * The discrete spaces on (0, end) × Ω. A stationary problem is the case of one constant function on (0, 1) and no
 * initial value, so that both problems run through the same code.
 */
export interface Cylinder {
  readonly spatial: Spatial;
  /** The bases in time. */
  readonly stateTime: SplineBasis;
  readonly controlTime: SplineBasis;
  readonly isStationary: boolean;
  /** Whether the control has the state's own splines. */
  readonly smoothControl: boolean;
  readonly communicator: Communicator;
  readonly owner: Owner;
}

export const gaussRuleOf = ({ breakpoints, degree }: SplineBasis): QuadratureRule =>
  compositeGauss(breakpoints, degree + 1);

/** The integrals of `datum` times each product of a function of `time` and one of `space`. */
export function loadOnCylinder(
  { spatial: { grid }, communicator }: Cylinder,
  datum: Datum,
  [time, space]: readonly [SplineBasis, Space],
  rule: QuadratureRule,
): Float64Array {
  const load = new Float64Array(time.size * space.size);
  const [valuesAt, evaluation] = [grid.valuesOf(datum), grid.evaluation(space)];
  const [weighted, slice] = [new Float64Array(grid.weights.length), new Float64Array(space.size)];
  const { width, first, values: tests } = collocate(time, rule.points);
  const varies = usesTime(datum);
  // A steady datum is integrated once, which is less work than a message.
  const sharing = varies ? communicator : serialCommunicator();
  for (const [k, q] of shareOf(sharing, rule.points.length).entries()) {
    if (k === 0 || varies) {
      const [values, { weights }] = [valuesAt(rule.points[q]), grid];
      for (let i = 0; i < weighted.length; i++) weighted[i] = weights[i] * values[i];
      evaluation.applyTranspose?.(weighted, slice);
    }
    for (let a = 0; a < width; a++)
      axpy(rule.weights[q] * tests[q * width + a], slice, rowOf(load, first[q] + a, space.size));
  }
  sharing.allReduce(load);
  return load;
}
