import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { CsrMatrix, cholesky, directSolver, lu, SingularMatrixError } from "../src/index.js";
import { backwardError, distance, product, randomMatrix, randomVector, shuffled } from "./matrices.js";
import {
  blocks,
  derivative,
  dirichlet,
  fromEntries,
  inner,
  integrals,
  mass,
  plate,
  range,
  scaled,
  stiffness,
  stokes,
  uniformBases,
} from "./spline-matrices.js";

const withoutLast = (matrix) => matrix.submatrix(range(0, matrix.rows - 1));
const inclusion = (bases, jump) =>
  stiffness(bases).add(
    stiffness(bases, (u) => +(u > 0.25 && u < 0.5)),
    jump,
  );

function convection(diffusion) {
  const bases = uniformBases(2, [24, 18]);
  const transport = derivative(bases, bases, 0).add(derivative(bases, bases, 1), 0.4);
  return transport.add(stiffness(bases), diffusion).submatrix(inner(bases));
}

function bordered(matrix) {
  const border = CsrMatrix.fromDense(1, matrix.rows, new Float64Array(matrix.rows).fill(1e-3));
  return blocks([[matrix, border.transpose()], [border]]);
}

function optimalControl(alpha) {
  const bases = uniformBases(2, [9, 12]);
  const [m, k] = [mass(bases).submatrix(inner(bases)), dirichlet(bases)];
  return blocks([
    [m, null, k],
    [null, scaled(m, alpha), m],
    [k, m],
  ]);
}

describe("well-posed systems", () => {
  const square = uniformBases(3, [32, 40]);
  it.each([
    ["a stiff floating inclusion", "cholesky", () => inclusion(square, 1e8).submatrix(inner(square))],
    ["a mass matrix of degree 10", "cholesky", () => mass(uniformBases(10, [1, 8]))],
    ["a mass matrix of degree 10 in 3D", "cholesky", () => mass(uniformBases(10, [1, 1, 1]))],
    ["a plate", "cholesky", () => plate(square).submatrix(inner(square, 2))],
    ["a tiny cube", "cholesky", () => mass(uniformBases(2, [3, 4, 5], 1e-30))],
    ["a Neumann problem with a weak reaction", "cholesky", () => stiffness(square).add(mass(square), 1e-8)],
    ["a Neumann problem with its mean fixed", "lu", () => bordered(stiffness(square))],
    ["Helmholtz", "lu", () => stiffness(square).add(mass(square), -900)],
    ["convection", "lu", () => convection(1e-3)],
    ["convection with next to no diagonal", "lu", () => convection(1e-9)],
    ["Stokes", "lu", () => withoutLast(stokes(2, [9, 7]))],
    ["Stokes in 3D", "lu", () => withoutLast(stokes(1, [3, 4, 3]))],
    ["optimal control", "lu", () => optimalControl(1e-8)],
  ])("solves %s by %s", (_, method, make) => {
    const matrix = make();
    const inverse = directSolver(matrix);
    expect(inverse.method).toBe(method);
    expect(backwardError(matrix, inverse)).toBeLessThan(1e-13);
    const transposed = { rows: matrix.rows, apply: inverse.applyTranspose };
    expect(backwardError(matrix.transpose(), transposed)).toBeLessThan(1e-13);
  });

  it.each([
    [1e21, 1e6],
    [1e-5, 1e-9],
    [1e-12, 1e9],
  ])("solves Stokes with viscosity %d and length %d as well as in unit sizes", (viscosity, length) => {
    const matrix = withoutLast(stokes(2, [6, 5], { viscosity, length }));
    const units = matrix.diagonal().map((entry) => (entry === 0 ? viscosity / length : 1));
    const exact = randomVector(matrix.rows);
    const x = directSolver(matrix).solve(
      product(
        matrix,
        exact.map((value, i) => value * units[i]),
      ),
    );
    expect(
      distance(
        x.map((value, i) => value / units[i]),
        exact,
      ),
    ).toBeLessThan(1e-9);
  });

  it("solves random systems whose pivots must be delayed, with rows and columns in wild units", () => {
    for (let size = 1; size < 400; size += 1 + (size >> 2)) {
      const permutation = fromEntries(size, size, (add) => shuffled(size, size).forEach((j, i) => void add(i, j, 4)));
      const matrix = permutation.add(randomMatrix(size, size, 2 / size, size));
      const [rows, columns] = [2, 3].map((seed) => randomVector(size, seed).map((value) => 1e10 ** value));
      const wild = scaled(scaled(matrix.transpose(), (i) => rows[i]).transpose(), (j) => columns[j]);
      const exact = randomVector(size);
      const b = product(matrix, exact);
      expect(distance(lu(matrix, { workspaceBytes: 1e4 }).solve(b), exact)).toBeLessThan(1e-13);
      const x = lu(wild).solve(b.map((value, i) => value * rows[i]));
      expect(
        distance(
          x.map((value, j) => value * columns[j]),
          exact,
        ),
      ).toBeLessThan(1e-9);
    }
  });

  it("ignores a wrong claim of symmetry", () => {
    expect(backwardError(convection(1), directSolver(convection(1), { symmetric: true }))).toBeLessThan(1e-13);
  });
});

describe("singular systems", () => {
  const graded = SplineBasis.fromBreakpoints(
    3,
    range(0, 21).map((k) => (k / 20) ** 4),
  );
  it.each([
    ...[1, 2, 3, 5, 8].flatMap((p) =>
      [[1], [7], [1000], [3, 4], [16, 13]].map((n) => [
        `Neumann, degree ${p}, ${n}`,
        () => stiffness(uniformBases(p, n)),
      ]),
    ),
    ["Neumann in a tiny cube", () => stiffness(uniformBases(2, [5, 6, 7], 1e-9))],
    ["Neumann on a graded mesh", () => stiffness([graded, graded])],
    ["Neumann with a jump", () => inclusion(uniformBases(2, [32, 32]), 1e8)],
    ["a free plate", () => plate(uniformBases(3, [12, 9]))],
  ])("reports %s by every method", (_, make) => {
    const matrix = make();
    for (const factor of [cholesky, lu, directSolver]) expect(() => factor(matrix)).toThrow(SingularMatrixError);
  });

  it.each([
    ...[1, 2, 4].flatMap((p) =>
      [1, 1e-9, 1e9].map((viscosity) => [`Stokes, ${p}, ${viscosity}`, () => stokes(p, [5, 7], { viscosity })]),
    ),
    [
      "convection with natural conditions",
      () => {
        const bases = uniformBases(2, [9, 8]);
        return stiffness(bases).add(derivative(bases, bases, 0), 30);
      },
    ],
    ["a product of thin matrices", () => randomMatrix(30, 29, 1, 1).multiply(randomMatrix(29, 30, 1, 2))],
    ["an empty row", () => CsrMatrix.fromDense(2, 2, [1, 1, 0, 0])],
    ["two rows with one column", () => CsrMatrix.fromDense(3, 3, [1, 0, 0, 2, 0, 0, 1, 1, 1])],
    ["zeros", () => CsrMatrix.fromDense(2, 2, [0, 0, 0, 0])],
  ])("reports %s", (_, make) => {
    const matrix = make();
    expect(() => directSolver(matrix)).toThrow(SingularMatrixError);
  });

  it("reports mass matrices from too few points, whichever way their last pivot rounds", () => {
    for (const [degree, elements] of range(0, 60).map((k) => [1 + (k % 10), 1 + (k >> 1)])) {
      const basis = SplineBasis.uniform(degree, elements);
      const greville = range(0, basis.size).map(
        (i) => basis.knots.slice(i + 1, i + degree + 1).reduce((a, b) => a + b) / degree,
      );
      const points = Float64Array.from(greville.slice(1), (u, i) => (u + greville[i]) / 2);
      const matrix = integrals(basis, { rule: { points, weights: points.map(() => 0.1) } });
      for (const whole of [matrix, blocks([[matrix], [null, matrix]])])
        expect(() => cholesky(whole)).toThrow(SingularMatrixError);
    }
  });

  it("names an unknown of the piece that floats", () => {
    const [held, free] = [dirichlet(uniformBases(2, [8, 8])), stiffness(uniformBases(2, [3, 3]))];
    const matrix = blocks([[held], [null, free], [null, null, held]]);
    const inPiece = expect.objectContaining({ unknown: expect.toBeOneOf(range(64, 89)) });
    for (const factor of [cholesky, lu]) expect(() => factor(matrix)).toThrow(inPiece);
  });
});
