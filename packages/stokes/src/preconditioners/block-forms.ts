// Three ways to join the inverses of P_V and P_Q. A vector is (velocity, pressure).
import { axpy, blockDiagonalOperator, type LinearOperator, operatorFromFunction, scaleVector } from "@knotwork/linalg";

export interface Blocks {
  readonly velocity: LinearOperator;
  readonly pressure: LinearOperator;
  /** B and Bᵀ. Each is built when it is asked for. */
  divergence(): LinearOperator;
  gradient(): LinearOperator;
}

type Step = (ru: Float64Array, rp: Float64Array, su: Float64Array, sp: Float64Array) => void;

function inTwoParts({ velocity: { rows: n }, pressure }: Blocks, step: Step): LinearOperator {
  const size = n + pressure.rows;
  return operatorFromFunction(size, size, (r, s) =>
    step(r.subarray(0, n), r.subarray(n), s.subarray(0, n), s.subarray(n)),
  );
}

/** su = P_V⁻¹ (ru − Bᵀ sp). */
function backSubstitution({ velocity, gradient }: Blocks) {
  const [transpose, rest] = [gradient(), new Float64Array(velocity.rows)];
  return (ru: Float64Array, sp: Float64Array, su: Float64Array): void => {
    transpose.apply(sp, rest);
    for (let i = 0; i < rest.length; i++) rest[i] = ru[i] - rest[i];
    velocity.apply(rest, su);
  };
}

/** The inverse of [P_V 0; 0 P_Q]. */
export const diagonal = ({ velocity, pressure }: Blocks): LinearOperator => blockDiagonalOperator([velocity, pressure]);

/** The inverse of [P_V Bᵀ; 0 −P_Q]. */
export function triangular(blocks: Blocks): LinearOperator {
  const substitute = backSubstitution(blocks);
  return inTwoParts(blocks, (ru, rp, su, sp) => {
    blocks.pressure.apply(rp, sp);
    scaleVector(-1, sp);
    substitute(ru, sp, su);
  });
}

/** The inverse of [P_V Bᵀ; B  B P_V⁻¹Bᵀ − P_Q]. */
export function constrained(blocks: Blocks): LinearOperator {
  const { velocity, pressure } = blocks;
  const [substitute, divergence, defect] = [
    backSubstitution(blocks),
    blocks.divergence(),
    new Float64Array(pressure.rows),
  ];
  return inTwoParts(blocks, (ru, rp, su, sp) => {
    velocity.apply(ru, su);
    divergence.apply(su, defect);
    axpy(-1, rp, defect);
    pressure.apply(defect, sp);
    substitute(ru, sp, su);
  });
}
