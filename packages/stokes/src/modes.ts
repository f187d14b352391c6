// What may be added to a solution: a constant pressure, or a rigid motion. With z its coefficients and m the integrals of
// the basis functions against it, Π = I − z mᵀ/(mᵀz) takes its mean away. Πᵀ K Π x = Πᵀ b is the system with a Lagrange
// multiplier for that mean. It has a solution even where quadrature leaves z only nearly in the kernel of K.
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";

/** Modes that share unknowns are orthogonal in L². */
export interface Mode {
  /** The functions that it involves, as numbers among the unknowns. */
  readonly unknowns: Int32Array;
  /** z, m and mᵀz. */
  readonly shape: Float64Array;
  readonly integrals: Float64Array;
  readonly measure: number;
}

/** x −= direction · (weightsᵀx) / measure. */
function deflate({ unknowns, measure }: Mode, weights: Float64Array, direction: Float64Array, x: Float64Array): void {
  let total = 0;
  for (let i = 0; i < unknowns.length; i++) total += weights[i] * x[unknowns[i]];
  const amount = total / measure;
  for (let i = 0; i < unknowns.length; i++) x[unknowns[i]] -= amount * direction[i];
}

/** x = Π x. */
export function removeMeans(modes: readonly Mode[], x: Float64Array): void {
  for (const mode of modes) deflate(mode, mode.integrals, mode.shape, x);
}

/** b = Πᵀ b: what the data lack of balance is spread evenly. */
export function balance(modes: readonly Mode[], b: Float64Array): void {
  for (const mode of modes) deflate(mode, mode.shape, mode.integrals, b);
}

/** Πᵀ K Π. */
export function withoutModes(operator: LinearOperator, modes: readonly Mode[]): LinearOperator {
  if (modes.length === 0) return operator;
  const centred = new Float64Array(operator.columns);
  return operatorFromFunction(operator.rows, operator.columns, (x, y) => {
    centred.set(x);
    removeMeans(modes, centred);
    operator.apply(centred, y);
    balance(modes, y);
  });
}
