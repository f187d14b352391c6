import type { Space } from "@knotwork/assembly";
import { axpy } from "@knotwork/linalg";
import type { Owner } from "@knotwork/linalg/internal";
import type { Communicator } from "@knotwork/parallel";
import { compositeGauss, type QuadratureRule } from "@knotwork/quadrature";
import { collocate, type SplineBasis } from "@knotwork/splines";
import { type Datum, usesTime } from "./formula.js";
import type { Layers } from "./layers.js";
import { countOf, overlapOf } from "./runs.js";
import type { Spatial } from "./spatial.js";

/**
 * The discrete spaces on (0, end) × Ω. A stationary problem is the case of one constant function on (0, 1) and no
 * initial value, so that both problems run through the same code.
 */
export interface Cylinder {
  readonly spatial: Spatial;
  /** The bases in time. */
  readonly stateTime: SplineBasis;
  readonly controlTime: SplineBasis;
  /** This rank's rows of the vectors in those bases. */
  readonly stateLayers: Layers;
  readonly controlLayers: Layers;
  readonly isStationary: boolean;
  /** Whether the control has the state's own splines. */
  readonly smoothControl: boolean;
  readonly communicator: Communicator;
  readonly owner: Owner;
}

export const gaussRuleOf = ({ breakpoints, degree }: SplineBasis): QuadratureRule =>
  compositeGauss(breakpoints, degree + 1);

/** The integrals of `datum` times each product of one of the rank's own functions of time and one of `space`. */
export function loadOnCylinder(
  { spatial: { grid } }: Cylinder,
  datum: Datum,
  [layers, space]: readonly [Layers, Space],
  rule: QuadratureRule,
): Float64Array {
  const load = layers.allocate(space.size);
  const [valuesAt, evaluation] = [grid.valuesOf(datum), grid.evaluation(space)];
  const [weighted, slice] = [new Float64Array(grid.weights.length), new Float64Array(space.size)];
  const { width, first, values: tests } = collocate(layers.basis, rule.points);
  const varies = usesTime(datum);
  let isCurrent = false;
  for (const [q, t] of rule.points.entries()) {
    const rows = overlapOf(layers.own, { from: first[q], to: first[q] + width });
    if (countOf(rows) === 0) continue;
    if (!isCurrent) {
      const [values, { weights }] = [valuesAt(t), grid];
      for (let i = 0; i < weighted.length; i++) weighted[i] = weights[i] * values[i];
      evaluation.applyTranspose?.(weighted, slice);
      isCurrent = !varies;
    }
    for (let row = rows.from; row < rows.to; row++)
      axpy(rule.weights[q] * tests[q * width + row - first[q]], slice, layers.row(load, row));
  }
  return load;
}
