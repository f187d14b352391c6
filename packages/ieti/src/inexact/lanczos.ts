// The Lanczos process with a given inner product, and what rests on it. Every decision depends only on inner products,
// so ranks decide alike. The preconditioner may be semidefinite.

import { axpy, scaleVector } from "@knotwork/linalg";
import { type InnerProduct, tridiagonalEigenvalues } from "@knotwork/linalg/internal";
import type { Action, Recurrence } from "../core/krylov.js";

export interface Preconditioned {
  readonly operator: Action;
  readonly preconditioner: Action;
  /** Pairs a residual with a solution. */
  readonly dot: InnerProduct;
}

/** A column of the Lanczos matrix, its basis vector z and A z. The next step overwrites the vectors. */
interface Step {
  readonly alpha: number;
  readonly beta: number;
  readonly z: Float64Array;
  readonly image: Float64Array;
  readonly startNorm: number;
}

/** It returns whether the preconditioner was positive. */
function* lanczos({ operator, preconditioner, dot }: Preconditioned, start: Float64Array): Generator<Step, boolean> {
  let v = start.slice();
  let [previous, z, next, image] = [0, 1, 2, 3].map(() => new Float64Array(v.length));
  preconditioner(v, z);
  const startNorm = Math.sqrt(dot(v, z));
  if (!(startNorm > 0)) return false;
  for (let beta = startNorm; beta > 0; [z, next] = [next, z]) {
    scaleVector(1 / beta, v);
    scaleVector(1 / beta, z);
    operator(z, image);
    const alpha = dot(z, image);
    for (let i = 0; i < v.length; i++) previous[i] = image[i] - alpha * v[i] - beta * previous[i];
    [previous, v] = [v, previous];
    preconditioner(v, next);
    const square = dot(v, next);
    const noise = 1e-10 * (alpha ** 2 + (beta === startNorm ? 0 : beta ** 2));
    if (!(square >= -noise)) return false;
    beta = square > noise ? Math.sqrt(square) : 0;
    yield { alpha, beta, z, image, startNorm };
  }
  return true;
}

/** The least and the greatest eigenvalue of the preconditioned operator, from inside; 1 and 1 if there is none. */
export function spectrumOf(system: Preconditioned, start: Float64Array, steps: number): [number, number] {
  const [diagonal, offDiagonal]: number[][] = [[], []];
  // Once CG would have converged, rounding errors in the preconditioner's kernel grow into a false eigenvalue 0.
  let [pivot, residual] = [1, 1];
  for (const { alpha, beta } of lanczos(system, start)) {
    pivot = alpha - (offDiagonal.at(-1) ?? 0) ** 2 / pivot;
    residual *= beta / Math.abs(pivot);
    offDiagonal.push(beta);
    if (diagonal.push(alpha) === steps || residual < 1e-4) break;
  }
  if (diagonal.length === 0) return [1, 1];
  const values = tridiagonalEigenvalues(Float64Array.from(diagonal), Float64Array.from(offDiagonal.slice(0, -1)));
  return [values[0], values[values.length - 1]];
}

/** max |θ| / min |θ| of the harmonic Ritz values θ, which, unlike the plain ones, keep out of the gap around 0. */
function conditionOf(alphas: readonly number[], betas: readonly number[]): number | undefined {
  // They are the eigenvalues, apart from one zero, of the Lanczos matrix with one more row that makes it singular.
  const pivot = alphas.reduce((before, alpha, i) => alpha - (i > 0 ? betas[i - 1] ** 2 / before : 0), 1);
  const last = betas[betas.length - 1] ** 2 / pivot;
  if (!Number.isFinite(last)) return undefined;
  const sizes = tridiagonalEigenvalues(Float64Array.of(...alphas, last), Float64Array.from(betas))
    .map(Math.abs)
    .sort();
  return sizes[sizes.length - 1] / sizes[1];
}

/** MINRES (Paige and Saunders). It stops on the norm of the system's `dot`, for which A w is carried along with each w. */
export function spreadMinres(pairing: InnerProduct): Recurrence {
  return (system, { x, r, scale, proceed }) => {
    let [w, olderW, aw, olderAw] = [0, 1, 2, 3].map(() => new Float64Array(r.length));
    // The last two Givens rotations; phi is the residual in the norm of the preconditioner, relative to the start.
    let [c, s, olderC, olderS, above, phi] = [1, 0, 1, 0, 0, 1];
    const [alphas, betas]: number[][] = [[], []];
    let [before, idleSteps] = [0, 0];
    const process = lanczos({ ...system, dot: pairing }, r);
    let step = process.next();
    for (; !step.done; step = process.next()) {
      const { alpha, beta, z, image, startNorm } = step.value;
      const [epsilon, delta, pivot] = [olderS * above, c * olderC * above + s * alpha, c * alpha - s * olderC * above];
      const gamma = Math.hypot(pivot, beta);
      if (!(gamma > 0)) return { breakdown: "the saddle-point system is singular" };
      alphas.push(alpha);
      betas.push(beta);
      [olderC, olderS, c, s, above] = [c, s, pivot / gamma, beta / gamma, beta];
      const [length, inverse] = [c * phi * startNorm, 1 / gamma];
      phi *= -s;
      [w, olderW, aw, olderAw] = [olderW, w, olderAw, aw];
      recur(inverse, z, delta, olderW, epsilon, w);
      recur(inverse, image, delta, olderAw, epsilon, aw);
      axpy(length * scale, w, x);
      axpy(-length, aw, r);
      const residual = Math.sqrt(system.dot(r, r));
      // What rounding leaves in the preconditioner's kernel stays for ever.
      idleSteps = Math.abs(phi) < 1e-6 && Math.abs(residual - before) < 1e-4 * residual ? idleSteps + 1 : 0;
      before = residual;
      if (!proceed(residual) || Math.abs(phi) < Number.EPSILON || idleSteps === 10) break;
    }
    return {
      ...(step.done && !step.value && { breakdown: "the preconditioner is not positive definite" }),
      ...(alphas.length > 0 && { condition: conditionOf(alphas, betas) }),
    };
  };
}

/** z = a (x − b y − c z). */
function recur(a: number, x: Float64Array, b: number, y: Float64Array, c: number, z: Float64Array): void {
  for (let i = 0; i < z.length; i++) z[i] = a * (x[i] - b * y[i] - c * z[i]);
}
