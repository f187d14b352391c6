// For convection and indefinite forms: sparse LU factorizations of K_II and of [K Cᵀ; C 0].
import { applyOperator } from "@knotwork/linalg";
import { CsrMatrix, directSolver, lu, type SparseFactorization } from "@knotwork/sparse";
import { concatenate } from "../core/arrays.js";
import type { LocalProblem, LocalSolver } from "../core/local-problem.js";
import type { Primal } from "../core/primals.js";

function saddlePointMatrix(matrix: CsrMatrix, interiorCount: number, primals: readonly Primal[]): CsrMatrix {
  const size = matrix.rows + primals.length;
  const rows = primals.flatMap(({ places }, j) => Array.from(places, () => matrix.rows + j));
  const columns = primals.flatMap(({ places }) => Array.from(places, (place) => interiorCount + place));
  const weights = primals.map((primal) => primal.weights);
  const border = CsrMatrix.fromTriplets({
    rows: size,
    columns: size,
    rowIndices: [...rows, ...columns],
    columnIndices: [...columns, ...rows],
    values: concatenate([...weights, ...weights]),
  });
  const rowStarts = new Int32Array(size + 1).fill(matrix.values.length);
  rowStarts.set(matrix.rowStarts);
  const { columnIndices, values } = matrix;
  return border.add(new CsrMatrix({ rows: size, columns: size, rowStarts, columnIndices, values }));
}

export function generalSolver(
  { rhs: firstRhs, interiorCount }: LocalProblem,
  matrix: CsrMatrix,
  primals: readonly Primal[],
): LocalSolver {
  const size = matrix.rows;
  const all = new Int32Array(size).map((_, i) => i);
  const [inside, shared] = [all.subarray(0, interiorCount), all.subarray(interiorCount)];
  const [inwards, outwards] = [matrix.submatrix(inside, shared), matrix.submatrix(shared, all)];
  const saddle = lu(saddlePointMatrix(matrix, interiorCount, primals));
  let interior: SparseFactorization;
  try {
    interior = directSolver(matrix.submatrix(inside));
  } catch (error) {
    saddle.dispose();
    throw error;
  }
  const extend = (w: Float64Array, load?: Float64Array): Float64Array =>
    concatenate([interior.solve(applyOperator(inwards, w).map((force, i) => (load?.[i] ?? 0) - force)), w]);

  const [x, y] = [0, 1].map(() => new Float64Array(saddle.rows));
  const responses = (apply: SparseFactorization["apply"]): Float64Array[] =>
    primals.map((_, j) => {
      x.fill(0)[size + j] = 1;
      apply(x, y);
      return y.slice(interiorCount);
    });
  const [right, left] = [responses(saddle.apply), responses(saddle.applyTranspose)];
  const onShared = (list: Float64Array[]): Float64Array[] => list.map((vector) => vector.subarray(0, shared.length));
  const withLoad = (rhs: Float64Array): LocalSolver => ({
    isDefinite: false,
    load: applyOperator(outwards, extend(new Float64Array(shared.length), rhs)).map(
      (force, i) => rhs[interiorCount + i] - force,
    ),
    withLoad,
    basis: onShared(right),
    adjointBasis: onShared(left),
    // Entry (i, j) is minus multiplier i of basis vector j.
    coarse: concatenate(primals.map((_, i) => right.map((vector) => -vector[shared.length + i]))),
    solve(g, v) {
      x.fill(0).set(g, interiorCount);
      saddle.apply(x, y);
      v.set(y.subarray(interiorCount, size));
    },
    schur: (w, result) => outwards.apply(extend(w), result),
    extend: (w) => extend(w, rhs),
    dispose() {
      saddle.dispose();
      interior.dispose();
    },
  });
  return withLoad(firstRhs);
}
