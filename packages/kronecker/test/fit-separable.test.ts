import { randomVector } from "@knotwork/linalg";
import { expect, it } from "vitest";
import { fitSeparable } from "../src/index.js";
import { denseKronecker } from "./helpers.js";

const positive = (n, seed) => randomVector(n, seed).map((value) => Math.exp(2 * value));
const onGrid = (factors) =>
  denseKronecker(factors.map((values) => ({ rows: values.length, columns: 1, values }))).values;
const coefficients = ({ stiffnessWeights, massWeights }) =>
  stiffnessWeights.map((omega, k) => onGrid(massWeights.with(k, omega)));
const reactionOf = ({ massWeights, shift }) => onGrid(massWeights).map((value) => shift * value);
const logError = (fits, samples) =>
  Math.max(...fits.flatMap((fit, k) => Array.from(fit, (value, i) => Math.abs(Math.log(value / samples[k][i])))));
const separable = (sizes, scale, shift) => ({
  stiffnessWeights: sizes.map((n, k) => positive(n, k).map((value) => scale * value)),
  massWeights: sizes.map((n, k) => positive(n, 10 + k)),
  shift: scale * shift,
});

it.each([[[6]], [[5, 7]], [[4, 6, 3]], [[3, 1, 5, 2]]])("recovers separable data on %j in one sweep", (sizes) => {
  for (const scale of [1, 1e150, 1e-150]) {
    for (const shift of [1e-3, 1e6]) {
      const exact = separable(sizes, scale, shift);
      const fit = fitSeparable(coefficients(exact), sizes, { sweeps: 1, reaction: reactionOf(exact) });
      expect(logError(coefficients(fit), coefficients(exact))).toBeLessThan(1e-13);
      expect(logError([reactionOf(fit)], [reactionOf(exact)])).toBeLessThan(1e-13);
    }
  }
});

it("never lets the error grow", () => {
  const samples = [1, 2, 3].map((seed) => positive(60, seed));
  const errors = [1, 2, 3, 4].map((sweeps) =>
    logError(coefficients(fitSeparable(samples, [4, 5, 3], { sweeps })), samples),
  );
  for (let k = 1; k < 4; k++) expect(errors[k]).toBeLessThanOrEqual(errors[k - 1] + 1e-14);
  expect(errors[0]).toBeLessThan(2);
});

it("keeps the mean of a reaction that vanishes in places, and the fit of the rest", () => {
  const samples = coefficients(separable([4, 5], 1, 0));
  const fit = fitSeparable(samples, [4, 5], { reaction: new Float64Array(20).fill(100, 7) });
  expect(logError(coefficients(fit), samples)).toBeLessThan(1e-13);
  expect(reactionOf(fit).reduce((a, b) => a + b)).toBeCloseTo(1300, 9);
  expect(fitSeparable(samples, [4, 5], { reaction: new Float64Array(20) }).shift).toBe(0);
});

it("says where a sample is not positive", () => {
  const good = positive(6, 1);
  expect(() => fitSeparable([good, good.with(5, 0)], [2, 3])).toThrow(/direction 2 is 0 at sample \(1, 2\)/);
  expect(() => fitSeparable([good], [6], { reaction: good.with(1, -1) })).toThrow(/the reaction is -1/);
});
