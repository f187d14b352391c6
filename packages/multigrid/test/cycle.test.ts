import { assemble, diffusionForm, massForm } from "@knotwork/assembly";
import { relaxation } from "@knotwork/assembly/internal";
import { box, twistedBox } from "@knotwork/geometry";
import { applyOperator, axpy, estimateSpectrum, randomVector, transposedOperator } from "@knotwork/linalg";
import { directSolver, gaussSeidel } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { meshHierarchy, multigridPreconditioner, SmootherBreakdownError, stationaryIteration } from "../src/index.js";
import { massSmootherInverse } from "../src/smoothers/mass.js";
import { splitBasis } from "../src/smoothers/splitting.js";
import { asymmetry, distance, distorted, problem, ring, solve } from "./problems.js";

const cycleFor = (level, options) =>
  multigridPreconditioner(level.space, level.form, { ...level, levels: 3, ...options });

describe("the cycle", () => {
  const level = problem(distorted(), { degree: 3, subdivisions: 10 });
  const { operator } = level;
  const rhs = randomVector(operator.rows);

  it("on two grids smooths, corrects and smooths", () => {
    const { levels, prolongations } = meshHierarchy(level, { levels: 2 });
    const x = new Float64Array(rhs.length);
    const residual = () => applyOperator(operator, x).map((entry, i) => rhs[i] - entry);
    const diagonal = operator.diagonal();
    const smooth = () =>
      axpy(
        0.3,
        residual().map((entry, i) => entry / diagonal[i]),
        x,
      );
    smooth();
    const correction = [
      transposedOperator(prolongations[0]),
      directSolver(levels[1].operator.toCsr()),
      prolongations[0],
    ];
    axpy(
      1,
      correction.reduce((vector, factor) => applyOperator(factor, vector), residual()),
      x,
    );
    smooth();
    const cycle = cycleFor(level, { cycle: "two-grid", levels: 2, smoother: "jacobi", damping: 0.3 });
    expect(distance(applyOperator(cycle, rhs), x)).toBeLessThan(1e-12);
  });

  it.each([{ cycle: "v" }, { cycle: "w" }, { cycle: "full" }, { steps: [0, 2] }])("converges alone: %o", (options) => {
    const preconditioner = cycleFor(level, options);
    const { status, iterations, solution } = stationaryIteration(operator, rhs, { preconditioner });
    expect([status, iterations < 40]).toEqual(["converged", true]);
    expect(distance(solution, applyOperator(directSolver(operator.toCsr()), rhs))).toBeLessThan(1e-6);
    expect(asymmetry(preconditioner) < 1e-10).toBe(preconditioner.symmetric);
  });

  it("reports a damping that diverges", () => {
    const preconditioner = cycleFor(level, { damping: 5 });
    expect(stationaryIteration(operator, rhs, { preconditioner }).status).toBe("breakdown");
  });

  it("refuses what cannot work", () => {
    const free = assemble(level.space, level.form, { method: "gauss-matrix-free" }).restrict(level.unknowns);
    expect(() => cycleFor(level, { operator: free, smoother: "hybrid" })).toThrow(/needs the entries/);
    expect(() => cycleFor(level, { smoother: "jacobi", scaling: 1 })).toThrow(/only to mass, hybrid/);
    expect(() => cycleFor(level, { cycle: "two-grid" })).toThrow(/has 2 levels/);
    expect(() => cycleFor(level, { steps: 0 })).toThrow(/steps must/);
    const equation = (space) => [...diffusionForm(space), ...massForm(space, -1e6)];
    expect(() => cycleFor(problem(ring, {}, { equation }))).toThrow(SmootherBreakdownError);
  });
});

describe("smoothers", () => {
  it.each([
    [{}, 4, 15],
    [{ meshRatio: 4, levels: 2 }, 4, 25],
    [{ smoother: "mass" }, 4, 35],
    [{ smoother: "mass", innerSteps: true }, 4, 30],
    [{ smoother: "hybrid" }, 4, 20],
    [{ smoother: "gauss-seidel" }, 2, 15],
    [{ smoother: "chebyshev" }, 2, 15],
    [{ smoother: "jacobi" }, 2, 35],
  ])("%o gives a symmetric cycle that needs no tuning, in any unit of length", (options, degree, most) => {
    for (const coupling of degree > 2 ? ["conforming", "dg"] : ["conforming"]) {
      const [small, large] = [1e-4, 1e4].map((length) => {
        const level = problem(distorted(2, length), { degree, subdivisions: 12, coupling });
        const cycle = cycleFor(level, options);
        expect(asymmetry(cycle)).toBeLessThan(1e-9);
        return solve(level, cycle).iterations;
      });
      expect(small).toBeLessThanOrEqual(most);
      expect(Math.abs(small - large)).toBeLessThanOrEqual(1);
    }
  });

  it("the default cuts long directions into strips, and takes as few steps", () => {
    const level = problem(ring, { degree: 2, subdivisions: [130, 110] });
    expect(solve(level, cycleFor(level)).iterations).toBeLessThanOrEqual(12);
  });

  it.each([ring, twistedBox()])("Gauss-Seidel on stencils is that on the sparse matrix (%#)", (geometry) => {
    const { operator } = problem(geometry, { degree: 2, subdivisions: 5 });
    const rhs = randomVector(operator.rows);
    for (const direction of ["forward", "backward"]) {
      const [found, expected] = [0, 1].map(() => randomVector(operator.rows, 2));
      relaxation(operator)(rhs, found, direction);
      gaussSeidel(operator.toCsr(), direction).sweep(rhs, expected);
      expect(distance(found, expected)).toBeLessThan(1e-12);
    }
  });

  it.each([2, 3, 4, 8])("the splitting of degree %d leaves 2⌊p/2⌋ outliers", (degree) => {
    const { eigenvalues, smooth, mass } = splitBasis(SplineBasis.uniform(degree, 16), { removed: [1, 1] });
    expect([eigenvalues.length, mass.rows - smooth.columns]).toEqual([0, 1].map(() => 2 * Math.floor(degree / 2)));
  });

  it.each([2, 5, 8])("the mass smoother of degree %d bounds the operator by about π² δ", (degree) => {
    const level = problem(box([1, 1]), { degree, subdivisions: 16 });
    const { largest } = estimateSpectrum(level.operator, {
      preconditioner: massSmootherInverse(level, 0.12),
      steps: 40,
    });
    expect(Math.abs(largest / (Math.PI ** 2 * 0.12) - 1)).toBeLessThan(0.1);
  });
});
