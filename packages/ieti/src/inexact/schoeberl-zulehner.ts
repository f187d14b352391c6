import { applyOperator, axpy, dot, type SolveResult, scaleVector } from "@knotwork/linalg";
import { iterate } from "../core/krylov.js";
import { spectrumOf } from "./lanczos.js";
import { addCombination, type NeumannProblem, noiseVector } from "./neumann.js";
import { saddleConjugateGradient } from "./saddle-cg.js";

/** Ĥ is this share of C Â⁻¹ Cᵀ, as it must lie below. */
const schurShare = 0.99;

/**
 * Solves [K Cᵀ; C 0] [Φ; μ] = [0; I] column by column. CG does so although K may be singular, with the preconditioner of
 * Schöberl and Zulehner, "Symmetric indefinite preconditioners for saddle point problems with applications to
 * PDE-constrained optimization problems". Each solution holds a column of Φ and then one of μ / stiffness.
 * @param stiffness - K is divided by it, so that both parts of the residual count alike.
 */
export function solveForBasis(neumann: NeumannProblem, stiffness: number, tolerance: number): SolveResult[] {
  const { operator, whole, primals, basis, primalInverse } = neumann;
  const size = operator.rows;
  if (primals.length === 0) return [];
  const [, largest] = spectrumOf({ operator: operator.apply, preconditioner: whole.apply, dot }, noiseVector(size), 10);
  // Â is scaled to lie above K.
  let gain = stiffness / (1.1 * largest);
  const retreat = (): void => {
    gain /= 1.5;
  };
  const recurrence = saddleConjugateGradient({ sign: -1, pairing: dot, part: dot, retreat });
  const blocks = (x: Float64Array): Float64Array[] => [x.subarray(0, size), x.subarray(size)];
  const system = {
    dot,
    anywhere: (condition: boolean) => condition,
    operator(x: Float64Array, y: Float64Array): void {
      const [[v, mu], [forces, values]] = [x, y].map(blocks);
      operator.apply(v, forces);
      scaleVector(1 / stiffness, forces);
      neumann.addForces(mu, forces);
      values.set(neumann.valuesOf(v));
    },
    // μ = Ĥ⁻¹ (C Â⁻¹ f − s) and v = Â⁻¹ (f − Cᵀμ), in which Â⁻¹ Cᵀ Ĥ⁻¹ is a multiple of Φ̂.
    preconditioner(r: Float64Array, z: Float64Array): void {
      const [[forces, values], [v, mu]] = [r, z].map(blocks);
      whole.apply(forces, v);
      scaleVector(gain, v);
      const missing = neumann.valuesOf(v, -1 / schurShare);
      axpy(1 / schurShare, values, missing);
      addCombination(missing, basis, v);
      scaleVector(-1 / gain, applyOperator(primalInverse, missing), mu);
    },
  };
  return primals.map((_, j) => {
    const rhs = new Float64Array(size + primals.length).fill(1, size + j, size + j + 1);
    return iterate(recurrence, { ...system, rhs }, { tolerance });
  });
}
