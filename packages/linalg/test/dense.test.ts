import { describe, expect, it } from "vitest";
import {
  applyOperator,
  cholesky,
  denseMatrix,
  generalizedEigen,
  lu,
  matrixOperator,
  multiplyMatrices,
  randomVector,
  SingularMatrixError,
  symmetricEigen,
  toDense,
  toRowBand,
  transposedOperator,
  transposeMatrix,
} from "../src/index.js";
import { leastNormSolver, tridiagonalEigenvalues } from "../src/internal.js";
import { expectClose, randomMatrix, scaled, tridiagonal } from "./helpers.js";

const identity = (n) => denseMatrix(n, n, (r, c) => +(r === c));
const times = (matrix, x) => applyOperator(matrixOperator(matrix), x);
const congruent = (a, u) => multiplyMatrices(transposeMatrix(u), multiplyMatrices(a, u));
const banded = (n, lower, upper) => {
  const { values } = randomMatrix(n, n, n + lower);
  return denseMatrix(n, n, (r, c) => (r - c <= lower && c - r <= upper ? values[r * n + c] : 0));
};
const definite = (n, b) => {
  const { values } = congruent(identity(n), banded(n, b, 0));
  return denseMatrix(n, n, (r, c) => values[r * n + c] + +(r === c));
};

describe("factorizations", () => {
  it.each([
    [1, 0, 0],
    [9, 8, 8],
    [30, 2, 3],
    [12, 0, 2],
    [12, 3, 0],
    [7, 2, 3],
  ])("solve at size %i with %i and %i diagonals", (n, lower, upper) => {
    const x = randomVector(n, 5);
    for (const factor of [1, 1e150, 1e-150]) {
      const a = scaled(factor, banded(n, lower, upper));
      expectClose(lu(toRowBand(a)).solve(times(a, x)), x, 1e-9);
      expectClose(applyOperator(transposedOperator(lu(a)), times(transposeMatrix(a), x)), x, 1e-9);
      const m = scaled(factor, definite(n, lower));
      const factors = cholesky(toRowBand(m));
      expectClose(factors.solve(times(m, x)), x);
      expectClose(multiplyMatrices(factors.lower, transposeMatrix(factors.lower)).values, m.values);
    }
  });

  it("pivot past a zero diagonal", () => {
    const a = tridiagonal(10, 2, 0, -1);
    expectClose(lu(a).solve(times(a, randomVector(10))), randomVector(10));
  });

  it("report singular, indefinite, unsymmetric and non-finite input", () => {
    const neumann = scaled(0.37, tridiagonal(40, -1, 2, -1));
    neumann.values[0] = neumann.values[1599] = 0.37;
    expect(() => cholesky(neumann)).toThrow(SingularMatrixError);
    expect(() => lu(neumann)).toThrow(SingularMatrixError);
    expect(() => lu(denseMatrix(3, 3, (r, c) => 0.1 * (3 * r + c + 1)))).toThrow(SingularMatrixError);
    expect(() => cholesky(tridiagonal(4, 2, 1, 2))).toThrow(/indefinite at row 1/);
    expect(() => cholesky(tridiagonal(4, 0, 4, 1))).toThrow(/not symmetric/);
    expect(() => symmetricEigen(tridiagonal(4, 1, Number.NaN, 1))).toThrow(/not finite/);
    expect(() => generalizedEigen(identity(4), tridiagonal(4, 2, 1, 2))).toThrow(/mass matrix is not positive/);
    expect(() => leastNormSolver(denseMatrix(2, 3))).toThrow(SingularMatrixError);
  });
});

describe("leastNormSolver", () => {
  it("returns the solution in the row space", () => {
    const a = randomMatrix(5, 11);
    const x = times(transposeMatrix(a), randomVector(5, 2));
    expectClose(leastNormSolver(a)(times(a, x)), x);
  });

  it("meets every equation when the rows span thirty orders of magnitude", () => {
    const a = denseMatrix(16, 25, (r, c) => (c / 2400) ** r);
    const rhs = times(a, new Float64Array(25).fill(1));
    const ratios = times(a, leastNormSolver(a)(rhs)).map((value, r) => value / rhs[r]);
    expectClose(ratios, new Float64Array(16).fill(1));
  });
});

describe("eigenproblems", () => {
  it.each([1, 1e-200, 1e200])("give the second difference's spectrum at scale %d", (factor) => {
    const exact = Array.from({ length: 30 }, (_, k) => factor * (2 - 2 * Math.cos(((k + 1) * Math.PI) / 31)));
    expectClose(symmetricEigen(scaled(factor, tridiagonal(30, -1, 2, -1))).values, exact);
    expectClose(tridiagonalEigenvalues(Array(30).fill(2 * factor), Array(29).fill(-factor)), exact);
  });

  it.each([0, 1, 2, 3, 37])("diagonalize a pair of size %i, with multiple eigenvalues too", (n) => {
    const mass = definite(n, 3);
    for (const k of [congruent(tridiagonal(n, 1, 0, 1), randomMatrix(n, n)), denseMatrix(n, n, () => 1), mass]) {
      const { values, vectors } = generalizedEigen(k, toRowBand(mass));
      expectClose(congruent(mass, vectors).values, identity(n).values);
      expectClose(congruent(k, vectors).values, denseMatrix(n, n, (r, c) => (r === c ? values[r] : 0)).values);
      expect(values).toEqual(values.toSorted());
    }
  });
});

it("converts between storages, with bands that overhang the matrix", () => {
  const band = {
    rows: 3,
    columns: 4,
    width: 2,
    first: Int32Array.of(-1, 1, 3),
    values: Float64Array.of(0, 1, 2, 3, 4, 0),
  };
  expect([...toDense(matrixOperator(band)).values]).toEqual([1, 0, 0, 0, 0, 2, 3, 0, 0, 0, 0, 4]);
  expect(toDense(toRowBand(band, { transpose: true }))).toEqual(transposeMatrix(band));
  expect(() => matrixOperator({ ...band, columns: 3 })).toThrow(/outside 3 columns/);
});
