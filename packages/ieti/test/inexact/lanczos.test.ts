import { dot } from "@knotwork/linalg";
import { expect, it } from "vitest";
import { iterate } from "../../src/core/krylov.js";
import { spectrumOf, spreadMinres } from "../../src/inexact/lanczos.js";

const times = (entries: number[]) => (x: Float64Array, y: Float64Array) =>
  y.set(x.map((value, i) => entries[i] * value));

it("MINRES solves an indefinite system, and finds its condition number", () => {
  const eigenvalues = [-7, -2, -0.5, 1, 3, 4];
  const system = {
    operator: times(eigenvalues.map((value, i) => value * (i + 1))),
    preconditioner: times(eigenvalues.map((_, i) => 1 / (i + 1))),
    rhs: new Float64Array(6).fill(1),
    dot,
    anywhere: Boolean,
  };
  const { solution, iterations, condition } = iterate(spreadMinres(dot), system, {});
  expect(iterations).toBe(6);
  expect([...solution]).toEqual(eigenvalues.map((value, i) => expect.closeTo(1 / (value * (i + 1)), 10)));
  expect(condition).toBeCloseTo(14, 6);
});

it("the kernel of a preconditioner gives no eigenvalue", () => {
  const entries = Array.from({ length: 40 }, (_, i) => 1 + i / 400);
  const system = { operator: times(entries), preconditioner: times(entries.map((_, i) => (i > 0 ? 1 : 1e-20))), dot };
  const [low, high] = spectrumOf(system, new Float64Array(40).fill(1), 20);
  expect(low).toBeGreaterThan(1);
  expect(high).toBeLessThan(1.1);
});
