// Makes the system of a floating part regular. (A + α m mᵀ) u = b means A u + λ m = b with λ = α mᵀu: the multiplier λ
// takes up what the data lack of balance, whether or not A is symmetric, and u is then shifted along z to mᵀu = 0.
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { addConstant, type FloatingPart, integralOf, weightedSum } from "./floating.js";

/** A floating part with its α. */
export interface Anchor extends FloatingPart {
  readonly stiffness: number;
}

/** α gives the motion about the energy of one basis function, which is that of the smoothest modes or less. */
export function anchorsOf(parts: readonly FloatingPart[], diagonal: Float64Array): Anchor[] {
  return parts.map((part) => {
    const weights = part.integrals.map((integral, i) => Math.abs(integral * part.shape[i]));
    return { ...part, stiffness: weightedSum(part.unknowns, weights, diagonal.map(Math.abs)) / part.measure ** 3 };
  });
}

/** y += α m mᵀ x for each part. */
export function addAnchorForces(anchors: readonly Anchor[], x: Float64Array, y: Float64Array): void {
  for (const anchor of anchors) {
    const multiplier = anchor.stiffness * integralOf(anchor, x);
    for (let i = 0; i < anchor.unknowns.length; i++) y[anchor.unknowns[i]] += multiplier * anchor.integrals[i];
  }
}

export function anchoredOperator(operator: LinearOperator, anchors: readonly Anchor[]): LinearOperator {
  if (anchors.length === 0) return operator;
  return operatorFromFunction(operator.rows, operator.columns, (x, y) => {
    operator.apply(x, y);
    addAnchorForces(anchors, x, y);
  });
}

/** Πᵀ-balanced input, Π-centred output, and the exact inverse on the motions: Π P Πᵀ + z zᵀ/(α |Ω|²), Π = I − z mᵀ/|Ω|. */
export function anchoredPreconditioner(preconditioner: LinearOperator, anchors: readonly Anchor[]): LinearOperator {
  if (anchors.length === 0) return preconditioner;
  const balanced = new Float64Array(preconditioner.rows);
  return operatorFromFunction(balanced.length, balanced.length, (x, y) => {
    balanced.set(x);
    const multipliers = anchors.map(({ unknowns, shape, integrals, measure }) => {
      const multiplier = weightedSum(unknowns, shape, x) / measure;
      for (let i = 0; i < unknowns.length; i++) balanced[unknowns[i]] -= multiplier * integrals[i];
      return multiplier;
    });
    preconditioner.apply(balanced, y);
    for (const [k, anchor] of anchors.entries()) {
      addConstant(anchor, (multipliers[k] / anchor.stiffness - integralOf(anchor, y)) / anchor.measure, y);
    }
  });
}
