import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import type { Cylinder } from "../discrete/cylinder.js";
import type { Prescribed } from "../discrete/prescribed.js";
import type { StateEquation } from "../discrete/state-equation.js";
import type { Observation } from "../observation/observation.js";
import { sumOverRanks } from "../over-ranks.js";

/**
 * The conditions for an optimal state y, control q and multiplier w:
 *
 *     M_O y + Lᵀw = load,      α M q + M w = 0,      L y + M q = F.
 */
export interface OptimalitySystem {
  readonly cylinder: Cylinder;
  readonly alpha: number;
  readonly observation: Observation;
  readonly equation: StateEquation;
  readonly prescribed: Prescribed;
}

/** A form of those conditions, before the prescribed part of the state is eliminated. The state comes first. */
export interface Formulation {
  readonly operator: LinearOperator;
  readonly rhs: Float64Array;
}

/** The formulation on the rank's unknowns, and how its window of the state follows from these. */
export function eliminateState(
  { operator, rhs }: Formulation,
  { prescribed: { unknowns, values }, cylinder: { stateLayers, communicator } }: OptimalitySystem,
): Formulation & { stateOf(solution: Float64Array): Float64Array } {
  const size = operator.rows - values.length + unknowns.length;
  const [input, output] = [new Float64Array(operator.rows), new Float64Array(operator.rows)];
  const spread = (x: Float64Array, whole: Float64Array): Float64Array => {
    for (let i = 0; i < unknowns.length; i++) whole[unknowns[i]] = x[i];
    stateLayers.complete(whole.subarray(0, values.length));
    return whole;
  };
  const pick = (whole: Float64Array, y: Float64Array): Float64Array => {
    for (let i = 0; i < unknowns.length; i++) y[i] = whole[unknowns[i]];
    y.set(whole.subarray(values.length), unknowns.length);
    return y;
  };
  if (sumOverRanks(communicator, Number(values.some((entry) => entry !== 0))) > 0) {
    input.set(values);
    operator.apply(input, output);
    input.fill(0, 0, values.length);
  }
  for (let i = 0; i < output.length; i++) output[i] = rhs[i] - output[i];
  return {
    rhs: pick(output, new Float64Array(size)),
    operator: operatorFromFunction(size, size, (x, y) => {
      spread(x, input).set(x.subarray(unknowns.length), values.length);
      operator.apply(input, output);
      pick(output, y);
    }),
    stateOf: (solution) => spread(solution, values.slice()),
  };
}
