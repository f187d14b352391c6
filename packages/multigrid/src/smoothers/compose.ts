import { axpy, type LinearOperator } from "@knotwork/linalg";
import { computeResidual, type Smoother } from "../level.js";

/** x += damping · inverse (rhs − A x), before and after. It takes `inverse` over. */
export function richardsonSmoother(operator: LinearOperator, inverse: LinearOperator, damping = 1): Smoother {
  const [residual, correction] = [0, 1].map(() => new Float64Array(operator.rows));
  const pre: Smoother["pre"] = (rhs, x, fromZero) => {
    inverse.apply(fromZero ? rhs : computeResidual(operator, rhs, x, residual), correction);
    axpy(damping, correction, x);
  };
  return { pre, post: (rhs, x) => pre(rhs, x, false), dispose: () => inverse.dispose?.() };
}

/** The smoothers in order before the coarse correction, and in reverse after it. It takes them over. */
export function smootherSequence(smoothers: readonly Smoother[]): Smoother {
  return {
    pre(rhs, x, fromZero) {
      for (const [k, smoother] of smoothers.entries()) smoother.pre(rhs, x, fromZero && k === 0);
    },
    post(rhs, x) {
      for (const smoother of smoothers.toReversed()) smoother.post(rhs, x);
    },
    dispose() {
      for (const smoother of smoothers) smoother.dispose?.();
    },
  };
}
