import { checkSquare } from "../compose.js";
import { tridiagonalExtremes } from "../dense/tridiagonal.js";
import type { LinearOperator } from "../operator.js";
import { checkCount } from "../option-checks.js";
import { dot, randomVector, scaleVector, signedRoot } from "../vector.js";
import { combine } from "./passes.js";
import { NOT_FINITE, notPositive, precondition, workVectors } from "./solve.js";

/** Column k of the Lanczos matrix of P A, with the vectors behind it, which the next step overwrites. */
export interface LanczosStep {
  /** The diagonal entry. */
  readonly alpha: number;
  /** The entry below it; zero once the Krylov space is exhausted. */
  readonly beta: number;
  /** The basis vector z = P v, with vᵀz = 1. */
  readonly z: Float64Array;
  /** A z. */
  readonly image: Float64Array;
  /** √(startᵀ P start). */
  readonly startNorm: number;
}

/** The Lanczos process for symmetric A and positive definite P. It ends by returning the reason for a breakdown. */
export function* lanczos(
  operator: LinearOperator,
  preconditioner: LinearOperator | undefined,
  start: Float64Array,
  work: (index: number) => Float64Array,
): Generator<LanczosStep, string | undefined> {
  const image = work(0);
  let previous = work(1).fill(0);
  let v = work(2);
  v.set(start);
  let z = precondition(preconditioner, v, () => work(3));
  const startNorm = signedRoot(dot(v, z), v, z);
  if (!(startNorm > 0 && startNorm < Infinity)) return notPositive("preconditioner", startNorm);
  for (let k = 0, beta = startNorm; beta > 0; k++) {
    scaleVector(1 / beta, v);
    if (z !== v) scaleVector(1 / beta, z);
    operator.apply(z, image);
    const alpha = dot(z, image);
    combine(1, image, -alpha, v, -beta, previous);
    [previous, v] = [v, previous];
    const next = precondition(preconditioner, v, () => work(4 - (k % 2)));
    const noise = 16 * Number.EPSILON * (Math.abs(alpha) + (k && beta));
    beta = signedRoot(dot(v, next), v, next);
    if (!Number.isFinite(beta)) return NOT_FINITE;
    if (beta < -noise) return notPositive("preconditioner", beta);
    if (beta <= noise) beta = 0;
    yield { alpha, beta, z, image, startNorm };
    z = next;
  }
  return undefined;
}

export interface SpectrumOptions {
  readonly preconditioner?: LinearOperator;
  /** Lanczos steps, each one product with the operator and the preconditioner. Default 100. */
  readonly steps?: number;
  /** Of the random start. */
  readonly seed?: number;
}

export interface Spectrum {
  readonly smallest: number;
  readonly largest: number;
  /** largest / smallest; Infinity unless both are positive. */
  readonly condition: number;
  readonly steps: number;
}

/** The ends of the spectrum of P A, approached from inside, for symmetric A and positive definite P. */
export function estimateSpectrum(operator: LinearOperator, options: SpectrumOptions = {}): Spectrum {
  const { preconditioner, steps = 100, seed } = options;
  const n = operator.rows;
  checkSquare("estimateSpectrum: the operator", operator);
  if (preconditioner) checkSquare("estimateSpectrum: the preconditioner", preconditioner, n);
  checkCount("estimateSpectrum: the operator's size", n, 1);
  checkCount("estimateSpectrum: steps", steps, 1);
  const diagonal: number[] = [];
  const offDiagonal: number[] = [];
  const process = lanczos(operator, preconditioner, randomVector(n, seed), workVectors(n));
  while (diagonal.length < steps) {
    const step = process.next();
    if (step.done && step.value) throw new RangeError(`estimateSpectrum: ${step.value}`);
    if (step.done) break;
    diagonal.push(step.value.alpha);
    offDiagonal.push(step.value.beta);
  }
  const [smallest, largest] = tridiagonalExtremes(diagonal, offDiagonal.slice(0, -1));
  return { smallest, largest, condition: smallest > 0 ? largest / smallest : Infinity, steps: diagonal.length };
}
