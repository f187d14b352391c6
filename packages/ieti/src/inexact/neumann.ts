import {
  applyOperator,
  axpy,
  cholesky,
  dot,
  type LinearOperator,
  operatorFromFunction,
  scaleVector,
} from "@knotwork/linalg";
import { noise } from "../core/interfaces.js";
import type { Action } from "../core/krylov.js";
import type { LocalProblem } from "../core/local-problem.js";
import { type Primal, primalValue } from "../core/primals.js";
import { symmetricBlock } from "../local/definite.js";
import { spectrumOf } from "./lanczos.js";

export const noiseVector = (size: number): Float64Array => new Float64Array(size).map((_, i) => noise(i));

/** The mean diagonal entry, which converts values into forces. */
export const stiffnessOf = ({ diagonal }: Pick<LocalProblem, "diagonal">): number =>
  diagonal.reduce((sum, entry) => sum + Math.abs(entry) / diagonal.length, 0) || 1;

/** K v + Cᵀμ = f, C v = 0 on a subdomain, with an approximate inverse Â⁻¹ of K. Vectors hold all its unknowns. */
export class NeumannProblem {
  readonly operator: LinearOperator;
  readonly primals: readonly Primal[];
  /** Â⁻¹. */
  readonly whole: LinearOperator;
  /** (C Â⁻¹ Cᵀ)⁻¹. */
  readonly primalInverse: LinearOperator;
  /** Φ̂ = Â⁻¹ Cᵀ (C Â⁻¹ Cᵀ)⁻¹, the basis of the primals if Â is K. */
  readonly basis: readonly Float64Array[];
  /** (I − Φ̂ C) Â⁻¹, which solves the problem if Â is K. */
  readonly inverse: LinearOperator;
  readonly #interiorCount: number;
  #spectrum: [number, number] | undefined;

  constructor({ operator, interiorCount }: LocalProblem, primals: readonly Primal[], whole: LinearOperator) {
    const [size, count] = [operator.rows, primals.length];
    this.operator = operator;
    this.primals = primals;
    this.whole = whole;
    this.#interiorCount = interiorCount;
    const unit = (j: number): Float64Array => new Float64Array(count).fill(1, j, j + 1);
    const responses = primals.map((_, j) => applyOperator(whole, this.addForces(unit(j), new Float64Array(size))));
    const values = symmetricBlock(count, (i, j) => primalValue(primals[i], responses[j].subarray(interiorCount)));
    this.primalInverse = cholesky({ rows: count, columns: count, values });
    this.basis = primals.map((_, j) =>
      this.project(addCombination(applyOperator(this.primalInverse, unit(j)), responses, new Float64Array(size)), j),
    );
    this.inverse = operatorFromFunction(size, size, (f, v) => {
      whole.apply(f, v);
      // The mass term of a floating patch is small, so this difference loses digits, which the primals must not.
      this.project(addCombination(this.valuesOf(v, -1), this.basis, v));
    });
  }

  /** factor · C v. */
  valuesOf(v: Float64Array, factor = 1): Float64Array {
    const shared = v.subarray(this.#interiorCount);
    return Float64Array.from(this.primals, (primal) => factor * primalValue(primal, shared));
  }

  /** f += Cᵀ amounts. */
  addForces(amounts: Float64Array, f: Float64Array): Float64Array {
    for (const [j, { places, weights }] of this.primals.entries())
      for (let i = 0; i < places.length; i++) f[this.#interiorCount + places[i]] += amounts[j] * weights[i];
    return f;
  }

  /** Moves v to the nearest vector whose primals vanish, apart from that numbered `one`. Their supports are disjoint. */
  project(v: Float64Array, one = -1): Float64Array {
    const amounts = this.valuesOf(v).map(
      (value, j) => (Number(j === one) - value) / dot(this.primals[j].weights, this.primals[j].weights),
    );
    return this.addForces(amounts, v);
  }

  /** v ↦ K v, less the reactions of the primals. */
  readonly projected: Action = (v, f) => {
    this.operator.apply(v, f);
    this.project(f);
  };

  /** Bounds on the eigenvalues of `inverse` times K. The upper one has a margin, as it must hold. */
  get spectrum(): readonly [number, number] {
    if (!this.#spectrum) {
      const system = { operator: this.projected, preconditioner: this.inverse.apply, dot };
      const [low, high] = spectrumOf(system, this.project(noiseVector(this.operator.rows)), 10);
      this.#spectrum = [Math.max(low, 1e-3 * high), 1.1 * high];
    }
    return this.#spectrum;
  }

  /** A fixed number of Chebyshev steps from zero, which is a symmetric linear map. */
  steps(count: number): Action {
    if (count === 1) return this.inverse.apply;
    const [low, high] = this.spectrum;
    const [centre, radius] = [(high + low) / 2, (high - low) / 2];
    const [residual, step, z] = [0, 1, 2].map(() => new Float64Array(this.operator.rows));
    return (f, v) => {
      this.inverse.apply(f, step);
      scaleVector(1 / centre, step);
      v.set(step);
      for (let k = 1, rho = radius / centre; k < count; k++) {
        this.operator.apply(v, residual);
        for (let i = 0; i < f.length; i++) residual[i] = f[i] - residual[i];
        this.inverse.apply(residual, z);
        const next = 1 / ((2 * centre) / radius - rho);
        scaleVector(next * rho, step);
        axpy((2 * next) / radius, z, step);
        axpy(1, step, v);
        rho = next;
      }
    };
  }

  /** The basis with about this share of its error left. The map is linear, so what Φ̂ reproduces exactly stays so. */
  improvedBasis(share: number): Float64Array[] {
    const [low, high] = this.spectrum;
    const rate = (Math.sqrt(high) - Math.sqrt(low)) / (Math.sqrt(high) + Math.sqrt(low));
    const solve = this.steps(Math.max(2, Math.ceil(Math.log(share / 2) / Math.log(rate))));
    const correction = new Float64Array(this.operator.rows);
    return this.basis.map((vector) => {
      solve(applyOperator(this.operator, vector), correction);
      return vector.map((entry, i) => entry - correction[i]);
    });
  }
}

/** v += Σ amounts[j] · vectors[j], four vectors in a pass. */
export function addCombination(amounts: Float64Array, vectors: readonly Float64Array[], v: Float64Array): Float64Array {
  let j = 0;
  for (; j + 3 < vectors.length; j += 4) {
    const [a, b, c, d] = amounts.subarray(j);
    const [p, q, r, s] = vectors.slice(j, j + 4);
    for (let i = 0; i < v.length; i++) v[i] += a * p[i] + b * q[i] + c * r[i] + d * s[i];
  }
  for (; j < vectors.length; j++) axpy(amounts[j], vectors[j], v);
  return v;
}

/** Φᵀ K Φ, by rows. */
export function energiesOf(operator: LinearOperator, basis: readonly Float64Array[]): Float64Array {
  const forces = basis.map((vector) => applyOperator(operator, vector));
  return symmetricBlock(basis.length, (i, j) => dot(basis[i], forces[j]));
}
