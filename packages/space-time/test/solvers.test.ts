import { createSpace, diffusionForm, elementLoopMatrix, massForm } from "@knotwork/assembly";
import { annulusSector, box } from "@knotwork/geometry";
import { extendedDiagonalization, type TimePair } from "@knotwork/kronecker";
import { arrowheadFactorization } from "@knotwork/kronecker/internal";
import {
  applyOperator,
  denseMatrix,
  lu,
  type Matrix,
  matrixEntry,
  multiplyMatrices,
  randomVector,
  toDense,
  transposeMatrix,
} from "@knotwork/linalg";
import { realSchur } from "@knotwork/linalg/internal";
import { compositeGauss, splineIntegrals } from "@knotwork/quadrature";
import { collocate, SplineBasis } from "@knotwork/splines";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decomposedSolver,
  diagonalizationSolver,
  galerkinSystem,
  leastSquaresSystem,
  solveGalerkin,
  solveLeastSquares,
  solveSlabs,
} from "../src/index.js";
import { slabMatrices, timeDecomposition } from "../src/internal.js";
import { fourPatches, largestDifference, manufactured, ring } from "./problems.js";

const product = (...matrices: Matrix[]) => toDense(matrices.reduce(multiplyMatrices));
const inner = (matrix: Matrix, from: number, size: number) =>
  denseMatrix(size, size, (i, j) => matrixEntry(matrix, i + from, j + from));

function timePair(degree: number, elements: number): TimePair {
  const basis = SplineBasis.uniform(degree, elements);
  const [mass, derivative] = [0, 1].map((trialOrder) =>
    inner(splineIntegrals(basis, { trialOrder }), 1, basis.size - 1),
  );
  return { derivative, mass };
}

describe("in time", () => {
  it("finds the real Schur form of any matrix", () => {
    const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), fc.boolean(), (n, seed, isSparse) => {
      const matrix = {
        rows: n,
        columns: n,
        values: randomVector(n * n, seed).map((v) => (isSparse ? Math.round(0.7 * v) : v)),
      };
      const { reduced, vectors } = realSchur(matrix);
      expect(largestDifference(product(vectors, reduced, transposeMatrix(vectors)).values, matrix.values)).toBeLessThan(
        1e-12,
      );
      const below = (k: number) => (k > 0 && k < n ? matrixEntry(reduced, k, k - 1) : 0);
      for (let i = 0; i < n; i++) {
        expect(below(i) * below(i + 1)).toBeCloseTo(0, 100);
        for (let j = 0; j < i - 1; j++) expect(matrixEntry(reduced, i, j)).toBe(0);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 60 });
  });

  it.each([
    [1, 1],
    [1, 2],
    [2, 32],
    [3, 32],
    [5, 7],
  ])("has an arrowhead at degree %i with %i elements", (degree, elements) => {
    const pair = timePair(degree, elements);
    const { vectors, frequencies, lastColumn } = arrowheadFactorization(pair);
    const n = vectors.rows;
    const arrow = denseMatrix(n, n, (i, j) => {
      if (j === n - 1 || i === n - 1) return j === n - 1 ? lastColumn[i] : -lastColumn[j];
      return i >> 1 === j >> 1 && i !== j ? (j - i) * frequencies[i >> 1] : 0;
    });
    const seen = (matrix: Matrix) => product(transposeMatrix(vectors), matrix, vectors).values;
    expect(largestDifference(seen(pair.mass), denseMatrix(n, n, (i, j) => Number(i === j)).values)).toBeLessThan(1e-12);
    expect(largestDifference(seen(pair.derivative), arrow.values)).toBeLessThan(1e-10);
    if (degree === 2) expect(lastColumn[n - 1]).toBeCloseTo(106.78325, 4);
  });

  it.each(
    [1e-4, 1, 1e4].flatMap((ratio) => [
      [ratio, 4],
      [ratio, 5],
    ]),
  )("inverts W ⊗ M + %f M ⊗ K with %i elements", (ratio, elements) => {
    const time = timePair(3, elements);
    const [a, b] = [SplineBasis.uniform(2, 3), SplineBasis.uniform(1, 6)].map((basis) => {
      const [mass, stiffness] = [0, 1].map((order) =>
        inner(
          splineIntegrals(basis, { testOrder: order, trialOrder: order, weight: () => ratio ** order }),
          1,
          basis.size - 2,
        ),
      );
      return { mass, stiffness };
    });
    const size = 15 * time.mass.rows;
    const dense = denseMatrix(size, size, (i, j) => {
      const entry = (t: Matrix, y: Matrix, x: Matrix) =>
        matrixEntry(t, Math.floor(i / 15), Math.floor(j / 15)) *
        matrixEntry(y, Math.floor(i / 3) % 5, Math.floor(j / 3) % 5) *
        matrixEntry(x, i % 3, j % 3);
      return (
        entry(time.derivative, b.mass, a.mass) +
        entry(time.mass, b.stiffness, a.mass) +
        entry(time.mass, b.mass, a.stiffness)
      );
    });
    const x = randomVector(size);
    const rhs = multiplyMatrices(dense, { rows: size, columns: 1, values: x }).values;
    for (const route of ["arrowhead", "banded"] as const)
      expect(
        largestDifference(applyOperator(extendedDiagonalization([a, b], time, { time: route }), rhs), x),
      ).toBeLessThan(1e-9);
  });

  it("has the known shifts of a slab", () => {
    const { shifts } = timeDecomposition(slabMatrices(SplineBasis.uniform(3, 8, { end: 0.1 }), 0.01));
    const found = shifts
      .toSorted((u, v) => u.real - v.real)
      .map(({ real, imaginary }) => `${real.toFixed(1)} ${imaginary.toFixed(1)}`);
    expect(found).toEqual(["23.9 172.8", "55.6 137.1", "75.8 97.3", "90.1 58.1", "97.8 19.3", "200.4 0.0"]);
  });
});

describe("against a dense solve", () => {
  const exact = "sin(x + t)*cos(y - t)";
  const time = SplineBasis.fromBreakpoints(2, [0, 0.2, 0.9, 1.5]);
  const mesh = { degree: [2, 3], subdivisions: [3, 2] };

  it("galerkin has the matrix of a plain loop over the times, for a diffusion that does not separate", () => {
    const diffusion = "1 + exp(-4*(x - t)^2)";
    const problem = manufactured(ring, mesh, time, exact, { diffusion, capacity: "1 + y*t", neumannSides: [1] });
    const { space } = problem;
    const system = galerkinSystem(problem);
    const { unknowns } = system.model;
    const n = unknowns.length;
    const dense = denseMatrix(system.rhs.length, system.rhs.length);
    const { points, weights } = compositeGauss(time.breakpoints, 4);
    const [values, slopes] = [0, 1].map((order) => collocate(time, points, order));
    for (const [q, t] of points.entries()) {
      const forms = [massForm(space, `1 + y*${t}`), diffusionForm(space, diffusion.replace("t", `${t}`))];
      const [m, k] = forms.map((form) => toDense(elementLoopMatrix(space, form).submatrix(unknowns)));
      const share = denseMatrix(dense.rows, dense.rows, (i, j) => {
        const [test, trial] = [i, j].map((index) => Math.floor(index / n) + 1);
        const spatial =
          matrixEntry(slopes, q, trial) * matrixEntry(m, i % n, j % n) +
          matrixEntry(values, q, trial) * matrixEntry(k, i % n, j % n);
        return weights[q] * matrixEntry(values, q, test) * spatial;
      });
      for (const [at, entry] of share.values.entries()) dense.values[at] += entry;
    }
    expect(largestDifference(toDense(system.operator).values, dense.values)).toBeLessThan(1e-10);
    const { coefficients } = system.expand(lu(dense).solve(system.rhs));
    for (const solver of [
      diagonalizationSolver(),
      diagonalizationSolver({ geometry: false }),
      decomposedSolver({ shifted: "minres" }),
    ])
      expect(
        largestDifference(solveGalerkin(problem, { solver, tolerance: 1e-12, restart: 30 }).coefficients, coefficients),
      ).toBeLessThan(1e-8);
  });

  it("least squares, with each of its solvers", () => {
    const problem = manufactured(ring, mesh, time, exact);
    const system = leastSquaresSystem(problem);
    const dense = toDense(system.operator);
    expect(largestDifference(dense.values, transposeMatrix(dense).values)).toBeLessThan(1e-11);
    expect(largestDifference(dense.values, toDense(system.toCsr()).values)).toBeLessThan(1e-11);
    const { coefficients } = system.expand(lu(dense).solve(system.rhs));
    for (const options of [{}, { geometry: false }, { solver: "incomplete-cholesky" }, { solver: "direct" }] as const)
      expect(
        largestDifference(solveLeastSquares(problem, { ...options, tolerance: 1e-12 }).coefficients, coefficients),
      ).toBeLessThan(1e-8);
  });

  it("slabs, with each decomposition and by multigrid", () => {
    const problem = manufactured(fourPatches, { degree: 2, subdivisions: 1 }, SplineBasis.uniform(2, 12), exact, {
      neumannSides: [2],
    });
    const options = { elementsPerSlab: 3, tolerance: 1e-12 };
    const { coefficients } = solveSlabs(problem, {
      ...options,
      solver({ time: { derivative, mass }, unknowns: { length: n }, ...spatial }) {
        const [m, k] = [spatial.mass, spatial.stiffness].map(({ operator }) => toDense(operator));
        const entry = (t: Matrix, s: Matrix, i: number, j: number) =>
          matrixEntry(t, Math.floor(i / n), Math.floor(j / n)) * matrixEntry(s, i % n, j % n);
        return lu(
          denseMatrix(n * mass.rows, n * mass.rows, (i, j) => entry(derivative, m, i, j) + entry(mass, k, i, j)),
        );
      },
    });
    for (const decomposition of ["real-schur", "complex-schur", "diagonalization"] as const) {
      for (const shifted of ["direct", "minres"] as const) {
        const result = solveSlabs(problem, {
          ...options,
          tolerance: 1e-9,
          solver: decomposedSolver({ decomposition, shifted }),
        });
        expect([result.status, result.iterations]).toEqual(["converged", 0]);
        expect(largestDifference(result.coefficients, coefficients)).toBeLessThan(1e-8);
      }
    }
    expect(
      largestDifference(solveSlabs(problem, { ...options, across: "multigrid" }).coefficients, coefficients),
    ).toBeLessThan(1e-9);
  });
});

it.each([5, 200])("is exact on a box with %i elements in time, even if insulated", (elements) => {
  const space = createSpace(box([2, 0.5]), { degree: 2, subdivisions: [3, 4] });
  const problem = {
    space,
    time: SplineBasis.uniform(3, elements, { end: 7 }),
    capacity: 3,
    diffusion: "2 + sin(t)",
    source: "x*t",
  };
  expect(solveGalerkin({ ...problem, dirichlet: [{ sides: [{ patch: 0, side: 3 }], value: 0 }] }).iterations).toBe(1);
  expect(solveGalerkin(problem).iterations).toBeLessThan(4);
});

it("says why it refuses", () => {
  const time = SplineBasis.uniform(4, 4);
  const plain = manufactured(ring, { subdivisions: 2 }, time, "x*t");
  const on = (...[geometry, options]: Parameters<typeof createSpace>) =>
    manufactured(geometry, options ?? {}, time, "x*t");
  const calls: [() => unknown, RegExp][] = [
    [() => solveLeastSquares(on(ring, { degree: 1 })), /C1, but the degree is 1/],
    [() => solveLeastSquares(on(ring, { smoothness: 0 })), /C1, but the smoothness is 0/],
    [() => solveLeastSquares(on(fourPatches)), /one patch/],
    [() => solveLeastSquares(on(annulusSector({ innerRadius: 0 }))), /collapsed/],
    [() => solveLeastSquares({ ...plain, dirichlet: [] }), /whole boundary/],
    [() => solveLeastSquares({ ...plain, diffusion: "x < 1 ? 1 : 2" }), /must not jump/],
    [
      () => solveGalerkin({ ...plain, diffusion: "0.6 - t" }),
      /the diffusion is not positive at t = 0\.6\d* at the point/,
    ],
    [() => solveGalerkin({ ...plain, capacity: "x - 1" }), /the capacity is not positive/],
    [() => solveGalerkin({ ...plain, source: "x*sqrt(0.5 - t)" }), /the source is not a finite number at t = 0\.5/],
    [
      () =>
        solveGalerkin({
          ...plain,
          diffusion: [
            [2, 1],
            [0, 2],
          ],
        }),
      /symmetric/,
    ],
    [() => solveSlabs(plain, { elementsPerSlab: 3 }), /must divide the 4 elements/],
    [() => solveSlabs(plain, { theta: 1, elementsPerSlab: 4 }), /smaller theta/],
    [() => solveSlabs({ ...plain, diffusion: "1 + t" }, { across: "multigrid" }), /forward/],
  ];
  for (const [call, message] of calls) expect(call).toThrow(message);
  expect(solveGalerkin(plain, { maxIterations: 1 }).status).toBe("not-converged");
  expect(solveSlabs(plain, { solver: diagonalizationSolver(), maxIterations: 1 })).toMatchObject({
    status: "not-converged",
    residual: 1,
  });
});
