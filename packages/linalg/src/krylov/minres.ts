import type { LinearOperator } from "../operator.js";
import { axpy } from "../vector.js";
import { lanczos } from "./lanczos.js";
import { axpyNorm, combine } from "./passes.js";
import { type SolveOptions, type SolveResult, solveInCycles, workVectors } from "./solve.js";
import { type Triangle, triangleCondition } from "./triangle.js";

/**
 * MINRES (Paige and Saunders), for a symmetric operator and a positive definite preconditioner. It stops on the
 * Euclidean residual, for which A w is carried along with each direction w. Holds eleven vectors.
 * `condition` comes from the singular values of the Lanczos matrix, which, unlike its eigenvalues, avoid the gap at 0.
 */
export function minres(operator: LinearOperator, rhs: Float64Array, options: SolveOptions = {}): SolveResult {
  const work = workVectors(rhs.length);
  return solveInCycles("minres", operator, rhs, options, ({ x, r, scale, proceed }) => {
    const process = lanczos(operator, options.preconditioner, r, work);
    let [w, olderW, aw, olderAw] = [5, 6, 7, 8].map((index) => work(index).fill(0));
    // The last two Givens rotations of the QR factorization of the Lanczos matrix.
    let [c, s, olderC, olderS] = [1, 0, 1, 0];
    let above = 0;
    let size = 0;
    // The residual in the norm of the preconditioner, relative to the start.
    let phi = 1;
    const triangle: Triangle = [];
    let step = process.next();
    for (; !step.done; step = process.next()) {
      const { alpha, beta, z, image, startNorm } = step.value;
      const epsilon = olderS * above;
      const delta = c * olderC * above + s * alpha;
      const pivot = c * alpha - s * olderC * above;
      const gamma = Math.hypot(pivot, beta);
      size = Math.max(size, Math.hypot(above, alpha, beta));
      // This is ‖A r‖ / ‖r‖: the residual lies in the kernel.
      if (Math.hypot(pivot, c * beta) <= 16 * Number.EPSILON * size) break;
      [olderC, olderS, c, s, above] = [c, s, pivot / gamma, beta / gamma, beta];
      triangle.push(Float64Array.of(epsilon, delta, gamma).subarray(Math.max(0, 2 - triangle.length)));
      combine(1 / gamma, z, -delta / gamma, w, -epsilon / gamma, olderW);
      combine(1 / gamma, image, -delta / gamma, aw, -epsilon / gamma, olderAw);
      [w, olderW, aw, olderAw] = [olderW, w, olderAw, aw];
      const length = c * phi * startNorm;
      phi *= -s;
      axpy(length * scale, w, x);
      if (!proceed(axpyNorm(-length, aw, r)) || Math.abs(phi) < Number.EPSILON) break;
    }
    return { breakdown: step.done ? step.value : undefined, condition: triangleCondition(triangle) };
  });
}
