import { biharmonicForm, convectionForm, diffusionForm, massForm } from "@knotwork/assembly";
import { annulusSector, box, transformPatch, twistedBox } from "@knotwork/geometry";
import {
  applyOperator,
  denseMatrix,
  dot,
  estimateSpectrum,
  generalizedEigen,
  lu,
  matrixEntry,
  multiplyMatrices,
  randomVector,
  transposeMatrix,
} from "@knotwork/linalg";
import { directSolver, gaussSeidel } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { congruence } from "../../src/bands.js";
import {
  biharmonicMassSmoother,
  biharmonicMultigridPreconditioner,
  boundaryCorrectedSmoother,
  macroGaussSeidelSmoother,
  multigridPreconditioner,
} from "../../src/index.js";
import { splitBasis } from "../../src/smoothers/splitting.js";
import { biharmonicMassInverse } from "../../src/special/biharmonic-smoothers.js";
import { boundaryCorrectedInverse, boundarySplitting } from "../../src/special/boundary-corrected.js";
import { asymmetry, distance, distorted, problem, ring, solve } from "../problems.js";

const cycleFor = ({ space, form, operator, unknowns }, options, make = multigridPreconditioner) =>
  make(space, form, { operator, unknowns, ...options });
const largest = ({ operator }, preconditioner) => estimateSpectrum(operator, { preconditioner, steps: 150 }).largest;

describe("macro Gauss-Seidel", () => {
  const equation = (space) => [...diffusionForm(space), ...convectionForm(space, ["3 * y", 1])];
  const swept = (level, options, rhs) => {
    const x = new Float64Array(rhs.length);
    macroGaussSeidelSmoother(options).create(level).pre(rhs, x, true);
    return x;
  };

  it("ranges from Gauss-Seidel to a direct solver", () => {
    const level = problem(ring, { degree: [2, 3], subdivisions: [7, 5] }, { equation });
    const [matrix, rhs] = [level.operator.toCsr(), randomVector(level.operator.rows)];
    expect(
      distance(swept(level, { core: 1, overlap: 0 }, rhs), applyOperator(gaussSeidel(matrix, "forward"), rhs)),
    ).toBeLessThan(1e-12);
    expect(distance(swept(level, { core: 50 }, rhs), directSolver(matrix).solve(rhs))).toBeLessThan(1e-12);
  });

  it("leaves no residual on the last block, and lowers the energy", () => {
    const level = problem(ring, { degree: 3, subdivisions: 8 });
    const rhs = randomVector(81);
    const x = swept(level, {}, rhs);
    const image = applyOperator(level.operator, x);
    for (let j = 4; j < 9; j++) for (let i = 4; i < 9; i++) expect(image[9 * j + i]).toBeCloseTo(rhs[9 * j + i], 10);
    expect(dot(x, image) / 2 - dot(x, rhs)).toBeLessThan(0);
  });

  it.each([
    ["patches", distorted()],
    ["a seam", annulusSector({ angle: 2 * Math.PI })],
  ])("gives a symmetric cycle on %s", (_, geometry) => {
    const level = problem(geometry, { degree: 4 });
    const cycle = cycleFor(level, { smoother: macroGaussSeidelSmoother() });
    expect(asymmetry(cycle)).toBeLessThan(1e-10);
    expect(solve(level, cycle).iterations).toBeLessThanOrEqual(12);
  });
});

describe("the boundary-corrected smoother", () => {
  /** M and K̃ = M V diag(μ) Vᵀ M without the end functions. */
  function matrices(basis) {
    const { mass, outliers, eigenvalues } = boundarySplitting(basis, [1, basis.size - 1]);
    const image = multiplyMatrices(mass, outliers);
    const scaled = denseMatrix(image.rows, image.columns, (i, j) => matrixEntry(image, i, j) * eigenvalues[j]);
    return { mass, correction: multiplyMatrices(scaled, transposeMatrix(image)) };
  }

  it("corrects by the Schur complement on the outer functions", () => {
    const [linear, quadratic] = [1, 2].map((degree) => matrices(SplineBasis.uniform(degree, 16)).correction);
    expect(matrixEntry(linear, 0, 0) / 16).toBeCloseTo(15 / 14, 10);
    expect(matrixEntry(linear, 0, 14) / 16).toBeCloseTo(-1 / 14, 10);
    for (const [column, entry] of [
      [0, 1.292],
      [1, -0.27626],
      [2, 0],
      [14, -0.01242],
      [15, -0.00333],
    ])
      expect(matrixEntry(quadratic, 0, column) / 16).toBeCloseTo(entry, 4);
  });

  it("inverts s M ⊗ M + K̃ ⊗ M + M ⊗ K̃", () => {
    const level = problem(box([1, 1]), { degree: [3, 2], subdivisions: [9, 7] });
    const [first, second] = level.space.meshes[0].map(matrices);
    const n = first.mass.rows;
    const dense = denseMatrix(level.operator.rows, level.operator.rows, (r, c) => {
      const [m1, k1] = [first.mass, first.correction].map((matrix) => matrixEntry(matrix, r % n, c % n));
      const [m2, k2] = [second.mass, second.correction].map((matrix) =>
        matrixEntry(matrix, Math.floor(r / n), Math.floor(c / n)),
      );
      return (81 / 0.08) * m1 * m2 + k1 * m2 + m1 * k2;
    });
    const x = randomVector(dense.rows);
    expect(distance(applyOperator(boundaryCorrectedInverse(level, 0.08), x), lu(dense).solve(x))).toBeLessThan(1e-11);
  });

  it.each([
    [1, 11.98],
    [4, 9.82],
    [8, 9.74],
    [20, 9.21],
  ])("bounds the spectrum at degree %d", (degree, expected) => {
    const level = problem(box([1]), { degree, subdivisions: 64 });
    expect(largest(level, boundaryCorrectedInverse(level, 1))).toBeCloseTo(expected, 1);
  });

  it.each([
    ["a long interval", box([700]), { degree: 9, subdivisions: 100 }, "one side", 15],
    ["a small square", box([1e-3, 1e-3]), { degree: 7, subdivisions: 24 }, "eliminated", 20],
    ["curved patches", distorted(), { degree: 3, subdivisions: 12 }, "natural", 60],
  ])("needs no tuning on %s", (_, geometry, options, boundary, most) => {
    const level = problem(geometry, options, { boundary });
    expect(solve(level, cycleFor(level, { smoother: boundaryCorrectedSmoother() })).iterations).toBeLessThanOrEqual(
      most,
    );
  });
});

describe("biharmonic multigrid", () => {
  const equation = (space) => [...biharmonicForm(space), ...massForm(space)];

  it.each([
    [3, 96.36, 2],
    [4, 97.55, 2],
    [5, 93.62, 4],
    [9, 91.22, 8],
  ])("splits off the outliers at degree %d", (degree, bound, count) => {
    const { stiffness, smooth, smoothMass, eigenvalues } = splitBasis(SplineBasis.uniform(degree, 32), {
      removed: [1, 1],
      order: 2,
    });
    expect(eigenvalues).toHaveLength(count);
    expect(generalizedEigen(congruence(stiffness, smooth), smoothMass).values.at(-1) / 32 ** 4).toBeCloseTo(bound, 1);
  });

  it("needs the mixed terms to converge without damping", () => {
    const level = problem(box([1, 1]), { degree: 3, subdivisions: 32 }, { equation });
    const [without, mixed] = [false, true].map((mixedTerms) =>
      largest(level, biharmonicMassInverse(level, { scaling: 0.015, reaction: 1, mixedTerms })),
    );
    expect(without).toBeCloseTo(2.875, 2);
    expect(mixed).toBeCloseTo(1.441, 2);
  });

  it.each([
    [undefined, "eliminated", ring],
    [undefined, "clamped", ring],
    [undefined, "clamped", box([2])],
    [undefined, "eliminated", twistedBox()],
    ["hybrid", "clamped", ring],
    ["mass", "eliminated", ring],
    ["gauss-seidel", "eliminated", ring],
    ["macro-gauss-seidel", "clamped", ring],
  ])("is symmetric and agrees with the direct solver: %s, %s", (smoother, boundary, patch) => {
    const level = problem(patch, { degree: 3, subdivisions: patch.dimension === 3 ? 5 : 14 }, { equation, boundary });
    const cycle = cycleFor(level, { smoother }, biharmonicMultigridPreconditioner);
    expect(asymmetry(cycle)).toBeLessThan(1e-10);
    const { solution, rhs } = solve(level, cycle);
    expect(distance(solution, directSolver(level.operator.toCsr()).solve(rhs))).toBeLessThan(1e-5);
  });

  it("does not depend on the unit of length", () => {
    const counts = [2 ** -12, 2 ** 9].map((length) => {
      const patch = transformPatch(ring, (point) => point.map((u) => length * u));
      const level = problem(patch, { degree: 6, subdivisions: 16 }, { equation: biharmonicForm });
      return solve(level, cycleFor(level, { smoother: "hybrid" }, biharmonicMultigridPreconditioner)).iterations;
    });
    expect(Math.abs(counts[0] - counts[1])).toBeLessThanOrEqual(1);
    expect(counts[0]).toBeLessThanOrEqual(35);
  });

  it("says why a smoother does not apply", () => {
    const [plate, membrane] = [equation, diffusionForm].map((form) =>
      problem(ring, { subdivisions: 4 }, { equation: form }),
    );
    expect(() => cycleFor(plate, { smoother: boundaryCorrectedSmoother() })).toThrow(/second order/);
    expect(() => cycleFor(membrane, { smoother: biharmonicMassSmoother() })).toThrow(/fourth order/);
    expect(() => cycleFor(plate, { smoother: "gauss-seidel", scaling: 1 }, biharmonicMultigridPreconditioner)).toThrow(
      /applies only/,
    );
  });
});
