import { describe, expect, it } from "vitest";
import {
  applyOperator,
  bicgstab,
  cholesky,
  conjugateGradient,
  denseMatrix,
  diagonalOperator,
  estimateSpectrum,
  gmres,
  identityOperator,
  matrixOperator,
  minres,
  norm,
  operatorFromFunction,
  randomVector,
  scaledOperator,
} from "../src/index.js";
import { expectClose, tridiagonal } from "./helpers.js";

const n = 60;
const matrix = tridiagonal(n, -1, 2.1, -1);
const a = matrixOperator(matrix);
const b = randomVector(n, 3);
const exact = cholesky(matrix).solve(b);
const uneven = diagonalOperator(randomVector(n, 4).map((value) => 2 + value));
const trueResidual = (operator, rhs, x) => norm(applyOperator(operator, x).map((v, i) => rhs[i] - v)) / norm(rhs);

describe.each(Object.entries({ conjugateGradient, minres, gmres, bicgstab }))("%s", (_, solve) => {
  it.each([undefined, uneven])("solves and reports the true residual", (preconditioner) => {
    const result = solve(a, b, { preconditioner, tolerance: 1e-11 });
    expect(result.status).toBe("converged");
    expectClose(result.solution, exact, 1e-9);
    expectClose([result.residual], [trueResidual(a, b, result.solution)]);
    expect(result.history).toHaveLength(result.iterations + 1);
  });

  it("takes one step with the exact inverse, and none from the solution or for b = 0", () => {
    const result = solve(a, b, { preconditioner: cholesky(matrix) });
    expect(result).toMatchObject({ status: "converged", iterations: 1 });
    expect(result.condition).toBeCloseTo(1);
    expect(solve(a, b, { initialGuess: exact })).toMatchObject({ status: "converged", iterations: 0 });
    expect(solve(a, new Float64Array(n), { initialGuess: b }).solution).toEqual(new Float64Array(n));
    expect(solve(identityOperator(0), new Float64Array(0)).status).toBe("converged");
  });

  it.each([
    [500, 500, 0],
    [-500, -500, 0],
    [500, -500, -500],
    [-500, 500, 500],
    [0, -900, 0],
    [0, 0, 600],
    [0, 0, -600],
    [-400, 0, -400],
  ])("ignores scaling A by 2^%i, b by 2^%i and P by 2^%i", (ea, eb, ep) => {
    const plain = solve(a, b, { preconditioner: uneven });
    const rhs = b.map((value) => value * 2 ** eb);
    const result = solve(scaledOperator(2 ** ea, a), rhs, { preconditioner: scaledOperator(2 ** ep, uneven) });
    expect(result.status).toBe("converged");
    expectClose(result.history.slice(0, 8), plain.history.slice(0, 8), 1e-10);
    expectClose(
      result.solution.map((value) => value * 2 ** ea * 2 ** -eb),
      exact,
      1e-6,
    );
  });

  it("estimates the condition number", () => {
    const spectrum = diagonalOperator(new Float64Array(n).map((_, i) => 1 + (i % 8)));
    expect(solve(spectrum, b).condition).toBeCloseTo(8, 2);
  });

  it("gives up promptly below the rounding level", () => {
    const result = solve(a, b, { tolerance: 1e-20, maxIterations: 1e5 });
    expect(result).toMatchObject({ status: "not-converged", reason: expect.stringMatching(/stalls/) });
    expect(result.residual).toBeLessThan(1e-14);
    expect(result.iterations).toBeLessThan(500);
  });

  it("recovers from the drift that a huge initial guess causes", () => {
    const result = solve(a, b, { initialGuess: randomVector(n, 9).map((value) => 1e14 * value) });
    expect(result.status).toBe("converged");
    expect(trueResidual(a, b, result.solution)).toBeLessThan(1e-8);
  });

  it("obeys the limit and the callback", () => {
    expect(solve(a, b, { maxIterations: 3 })).toMatchObject({ status: "not-converged", iterations: 3 });
    expect(solve(a, b, { onIteration: (k) => k < 2 })).toMatchObject({ status: "not-converged", iterations: 2 });
  });

  it("solves a singular system only if it has a solution", () => {
    const free = tridiagonal(n, -1, 2, -1);
    free.values[0] = free.values[n * n - 1] = 1;
    const neumann = matrixOperator(free);
    expect(solve(neumann, applyOperator(neumann, b)).status).toBe("converged");
    const result = solve(
      neumann,
      b.map((value) => value + 1),
    );
    expect(result.status).not.toBe("converged");
    expect(result.solution.every(Number.isFinite)).toBe(true);
  });

  it.each([0, 1, 4])("never returns the NaN that appears after %i products", (sound) => {
    let calls = 0;
    const faulty = operatorFromFunction(n, n, (x, y) => {
      a.apply(x, y);
      if (calls++ >= sound) y[7] = Number.NaN;
    });
    const result = solve(faulty, b);
    expect(result).toMatchObject({ status: "breakdown", reason: expect.stringMatching(/not finite/) });
    expect([...result.solution, ...result.history].every(Number.isFinite)).toBe(true);
  });

  it("refuses bad input", () => {
    expect(() => solve(a, b.subarray(1))).toThrow(/59 entries/);
    expect(() => solve(a, b.with(2, Infinity))).toThrow(/entry 2 is Infinity/);
    expect(() => solve(a, b, { tolerance: Number.NaN })).toThrow(RangeError);
    expect(() => solve(a, b, { preconditioner: identityOperator(3) })).toThrow(/preconditioner is 3 × 3/);
  });
});

describe("indefinite and unsymmetric systems", () => {
  const indefinite = diagonalOperator(new Float64Array(n).map((_, i) => [-6, -1, 0.5, 2, 3][i % 5]));

  it("break CG and, as preconditioners, MINRES", () => {
    expect(conjugateGradient(indefinite, b)).toMatchObject({
      status: "breakdown",
      reason: "the operator is not positive definite",
    });
    for (const solve of [conjugateGradient, minres]) {
      expect(solve(a, b, { preconditioner: indefinite }).reason).toBe("the preconditioner is not positive definite");
    }
  });

  it.each([minres, gmres])("take as many steps as there are eigenvalues", (solve) => {
    const result = solve(indefinite, b);
    expect(result).toMatchObject({ status: "converged", iterations: 5 });
    expect(result.condition).toBeCloseTo(12, 3);
  });

  it("have their condition estimated by BiCGStab", () => {
    expect(bicgstab(indefinite, b)).toMatchObject({ status: "converged", condition: expect.closeTo(12, 2) });
  });

  it.each([gmres, bicgstab])("are solved with strong convection, across restarts", (solve) => {
    const convection = matrixOperator(tridiagonal(n, -4, 2, 2));
    const result = solve(convection, b, { restart: 7, preconditioner: uneven });
    expect(trueResidual(convection, b, result.solution)).toBeLessThan(1e-8);
  });

  it("are solved by BiCGStab when skew, where its first shadow vector fails", () => {
    expect(bicgstab(matrixOperator(tridiagonal(6, -1, 0, 1)), b.slice(0, 6)).status).toBe("converged");
  });

  it("stall restarted GMRES on a cyclic shift, which it reports", () => {
    const shift = matrixOperator(denseMatrix(n, n, (r, c) => +(r === (c + 1) % n)));
    const unit = new Float64Array(n).with(0, 1);
    expect(gmres(shift, unit, { restart: 10 })).toMatchObject({ status: "not-converged", iterations: 10 });
    expect(gmres(shift, unit)).toMatchObject({ status: "converged", iterations: n });
  });

  it("are solved by CG when nearly symmetric", () => {
    // The textbook recurrence diverges on this one.
    const roots = randomVector(400).map((value) => 10 ** Math.abs(value / 2));
    const skewed = denseMatrix(400, 400, (r, c) => roots[r] * roots[c] * ([-0.1, 1, 0.1][c - r + 1] ?? 0));
    expect(conjugateGradient(matrixOperator(skewed), roots, { maxIterations: 60 }).status).toBe("converged");
    expect(conjugateGradient(matrixOperator(tridiagonal(n, -1.005, 2.1, -0.995)), b).status).toBe("converged");
  });
});

it("estimates the ends of a preconditioned spectrum", () => {
  const { smallest, largest } = estimateSpectrum(a, { preconditioner: scaledOperator(3, identityOperator(n)) });
  const reach = 2 * Math.cos(Math.PI / (n + 1));
  expectClose([smallest, largest], [3 * (2.1 - reach), 3 * (2.1 + reach)]);
  expect(estimateSpectrum(a, { preconditioner: cholesky(matrix) }).condition).toBeCloseTo(1, 10);
});
