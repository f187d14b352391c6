import { collocate, createRowBand, type RowBandMatrix, type SplineBasis } from "@knotwork/splines";
import { compositeGauss, type QuadratureRule } from "./gauss.js";

export interface SplineIntegralOptions {
  /** Derivative orders of the test and the trial function; 0 by default. */
  readonly testOrder?: number;
  readonly trialOrder?: number;
  /** The trial functions, if they are not the test functions. */
  readonly trial?: SplineBasis;
  readonly weight?: (u: number) => number;
  /** Ascending points. By default the Gauss rule on the common mesh that is exact for a constant weight. */
  readonly rule?: QuadratureRule;
}

/** The breakpoints of several meshes on one range, ascending; those within `tolerance` times the range count once. */
export function mergeBreakpoints(meshes: readonly ArrayLike<number>[], tolerance = 1e-13): Float64Array {
  const all = Float64Array.from(meshes.flatMap((mesh) => Array.from(mesh))).sort();
  const gap = tolerance * (all[all.length - 1] - all[0]);
  const merged = all.filter((value, i) => i === 0 || value - all[i - 1] > gap);
  merged[merged.length - 1] = all[all.length - 1];
  return merged;
}

/** The matrix of ∫ weight · Bᵢ⁽ˢ⁾ Bⱼ⁽ᵗ⁾, row i the test function: mass, stiffness and their relatives in one direction. */
export function splineIntegrals(basis: SplineBasis, options: SplineIntegralOptions = {}): RowBandMatrix {
  const { testOrder = 0, trialOrder = 0, trial = basis, weight } = options;
  const { points, weights } =
    options.rule ??
    compositeGauss(mergeBreakpoints([basis.breakpoints, trial.breakpoints]), Math.max(basis.degree, trial.degree) + 1);
  const tests = collocate(basis, points, testOrder);
  const trials = collocate(trial, points, trialOrder);
  const matrix = bandOfPairs(tests, trials);
  for (let q = 0; q < points.length; q++)
    addPoint(matrix, tests, trials, q, weights[q] * (weight ? weight(points[q]) : 1));
  return matrix;
}

/** A zero matrix with room for all pairs of a test and a trial function that share a point. */
function bandOfPairs(tests: RowBandMatrix, trials: RowBandMatrix): RowBandMatrix {
  const low = new Int32Array(tests.columns).fill(trials.columns);
  let width = trials.width;
  for (let q = 0; q < tests.rows; q++) {
    // Points that lie in one element of both bases add nothing new.
    if (q > 0 && tests.first[q] === tests.first[q - 1] && trials.first[q] === trials.first[q - 1]) continue;
    for (let i = tests.first[q]; i < tests.first[q] + tests.width; i++) {
      low[i] = Math.min(low[i], trials.first[q]);
      width = Math.max(width, trials.first[q] + trials.width - low[i]);
    }
  }
  const matrix = createRowBand(tests.columns, trials.columns, width);
  matrix.first.set(low.map((column) => Math.min(column, trials.columns - width)));
  return matrix;
}

/** Adds factor · test · trial at point q, for all pairs. */
function addPoint(
  { width, first, values }: RowBandMatrix,
  tests: RowBandMatrix,
  trials: RowBandMatrix,
  q: number,
  factor: number,
): void {
  const { width: count, values: trialValues } = trials;
  for (let a = 0; a < tests.width; a++) {
    const i = tests.first[q] + a;
    const at = i * width + trials.first[q] - first[i];
    const test = tests.values[q * tests.width + a];
    for (let b = 0; b < count; b++) values[at + b] += factor * (test * trialValues[q * count + b]);
  }
}
