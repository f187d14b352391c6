// One sparse Cholesky factorization, with Γ last, gives K_II⁻¹ and the dense S. Iterations then work on Γ alone.
import { axpy, cholesky as denseCholesky, dot } from "@knotwork/linalg";
import {
  CsrMatrix,
  cholesky,
  type SchurComplement,
  type SparseFactorization,
  type SymbolicFactor,
  schurComplement,
} from "@knotwork/sparse";
import type { LocalProblem, LocalSolver } from "../core/local-problem.js";
import { type Primal, primalValue } from "../core/primals.js";

/** y = S w, four rows at a time. */
function multiply(matrix: Float64Array, w: Float64Array, y: Float64Array): void {
  const m = w.length;
  let i = 0;
  for (; i + 3 < m; i += 4) {
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let j = 0, at = i * m; j < m; j++, at++) {
      const x = w[j];
      a += matrix[at] * x;
      b += matrix[at + m] * x;
      c += matrix[at + 2 * m] * x;
      d += matrix[at + 3 * m] * x;
    }
    y[i] = a;
    y[i + 1] = b;
    y[i + 2] = c;
    y[i + 3] = d;
  }
  for (; i < m; i++) y[i] = dot(matrix.subarray(i * m, (i + 1) * m), w);
}

/** S + Cᵀ Γ C, with Γ such that each primal gets the energy of its stiffest unknown. It is S where the primals vanish. */
function factorAugmented(schur: Float64Array, diagonal: Float64Array, primals: readonly Primal[]): SparseFactorization {
  const m = diagonal.length;
  const values = schur.slice();
  for (const { places, weights } of primals) {
    const stiffness = places.reduce((most, place) => Math.max(most, diagonal[place]), 0);
    for (let i = 0; i < places.length; i++) {
      for (let j = 0, row = places[i] * m; j < places.length; j++)
        values[row + places[j]] += stiffness * (weights[i] * weights[j]);
    }
  }
  const ordering = new Int32Array(m).map((_, i) => i);
  const columnIndices = new Int32Array(m * m);
  for (let i = 0; i < m; i++) columnIndices.set(ordering, i * m);
  const rowStarts = new Int32Array(m + 1).map((_, i) => i * m);
  return cholesky(new CsrMatrix({ rows: m, columns: m, rowStarts, columnIndices, values }), { ordering });
}

/** With A the augmented matrix, Φ = A⁻¹Cᵀ (C A⁻¹Cᵀ)⁻¹. */
function primalBasis(inverse: SparseFactorization, primals: readonly Primal[]): Float64Array[] {
  const [m, count] = [inverse.rows, primals.length];
  if (count === 0) return [];
  const block = new Float64Array(count * m);
  const responses = primals.map(({ places, weights }, j) => {
    for (let i = 0; i < places.length; i++) block[j * m + places[i]] = weights[i];
    return block.subarray(j * m, (j + 1) * m);
  });
  inverse.solveMany(block, block);
  const values = symmetricBlock(count, (i, j) => primalValue(primals[i], responses[j]));
  const factors = denseCholesky({ rows: count, columns: count, values });
  return primals.map((_, j) => {
    const unit = new Float64Array(count);
    unit[j] = 1;
    const amounts = factors.solve(unit);
    const vector = new Float64Array(m);
    for (let i = 0; i < count; i++) axpy(amounts[i], responses[i], vector);
    return vector;
  });
}

export function symmetricBlock(count: number, entry: (i: number, j: number) => number): Float64Array {
  const block = new Float64Array(count * count);
  for (let i = 0; i < count; i++)
    for (let j = 0; j <= i; j++) block[i * count + j] = block[j * count + i] = entry(i, j);
  return block;
}

function solverOf(
  { rhs: firstRhs }: LocalProblem,
  primals: readonly Primal[],
  { complement, condense, expand, dispose }: SchurComplement,
  inverse: SparseFactorization,
): LocalSolver {
  const basis = primalBasis(inverse, primals);
  const forces = basis.map((vector) => {
    const force = new Float64Array(vector.length);
    multiply(complement, vector, force);
    return force;
  });
  const coarse = symmetricBlock(basis.length, (i, j) => dot(basis[i], forces[j]));
  const withLoad = (rhs: Float64Array): LocalSolver => ({
    isDefinite: true,
    load: condense(rhs),
    withLoad,
    basis,
    coarse,
    solve(g, v) {
      inverse.apply(g, v);
      for (let j = 0; j < basis.length; j++) axpy(-primalValue(primals[j], v), basis[j], v);
    },
    schur: (w, y) => multiply(complement, w, y),
    extend: (w) => expand(rhs, w),
    dispose() {
      dispose();
      inverse.dispose();
    },
  });
  return withLoad(firstRhs);
}

/** @throws SingularMatrixError if the matrix is not positive definite where the primals vanish. */
export function definiteSolver(
  problem: LocalProblem,
  matrix: CsrMatrix,
  primals: readonly Primal[],
  symbolic: SymbolicFactor,
): LocalSolver {
  const diagonal = problem.diagonal.subarray(problem.interiorCount);
  const schur = schurComplement(matrix, diagonal.length, { symbolic });
  let inverse: SparseFactorization | undefined;
  try {
    inverse = factorAugmented(schur.complement, diagonal, primals);
    return solverOf(problem, primals, schur, inverse);
  } catch (error) {
    schur.dispose();
    inverse?.dispose();
    throw error;
  }
}
