// Smoothers that divide by the diagonal. They are cheap, and slow down quickly as the degree rises.
import { relaxation } from "@knotwork/assembly/internal";
import { diagonalOperator, type LinearOperator } from "@knotwork/linalg";
import {
  checkCount,
  checkPositive,
  computeResidual,
  type LevelDescription,
  type Smoother,
  type SmootherFactory,
} from "../level.js";
import { richardsonSmoother } from "./compose.js";
import { levelRadius, positiveDiagonal } from "./damping.js";

export interface DampingOptions {
  /** The factor τ on each correction. By default it is estimated from the operator, level by level. */
  readonly damping?: number;
}

const inverseDiagonal = (level: LevelDescription): LinearOperator =>
  diagonalOperator(positiveDiagonal(level).map((entry) => 1 / entry));

/** The default damping times the top of the spectrum. A step diverges from 2 on. */
const reach = 1.6;

/** Steps with `inverse`, which it takes over. */
export function dampedSmoother(level: LevelDescription, inverse: LinearOperator, damping?: number): Smoother {
  try {
    return richardsonSmoother(level.operator, inverse, damping ?? reach / levelRadius(level, inverse));
  } catch (error) {
    inverse.dispose?.();
    throw error;
  }
}

export function jacobiSmoother({ damping }: DampingOptions = {}): SmootherFactory {
  checkPositive("damping", damping);
  return { needsMatrix: false, create: (level) => dampedSmoother(level, inverseDiagonal(level), damping) };
}

/** Forward before the coarse correction, and backward after it. */
export function gaussSeidelSmoother(): SmootherFactory {
  return {
    needsMatrix: true,
    create(level) {
      positiveDiagonal(level);
      const sweep = relaxation(level.operator);
      return { pre: (rhs, x) => sweep(rhs, x, "forward"), post: (rhs, x) => sweep(rhs, x, "backward") };
    },
  };
}

export interface ChebyshevOptions {
  /** The products with the operator in one step; 3 by default. */
  readonly order?: number;
  /** The reciprocal of the top of the spectrum of D⁻¹A. By default it is estimated. */
  readonly damping?: number;
}

/** Jacobi steps with the Chebyshev polynomial of the fourth kind, after Lottes, "Optimal polynomial smoothers for multigrid V-cycles". */
export function chebyshevSmoother({ order = 3, damping }: ChebyshevOptions = {}): SmootherFactory {
  checkCount("order", order, 1);
  checkPositive("damping", damping);
  return {
    needsMatrix: false,
    create(level) {
      const { operator } = level;
      const inverse = inverseDiagonal(level);
      const scale = damping ?? 1 / (1.05 * levelRadius(level, inverse));
      const [residual, z, step] = [0, 1, 2].map(() => new Float64Array(operator.rows));
      const pre: Smoother["pre"] = (rhs, x, fromZero) => {
        step.fill(0);
        for (let k = 1; k <= order; k++) {
          inverse.apply(fromZero && k === 1 ? rhs : computeResidual(operator, rhs, x, residual), z);
          const [keep, gain] = [(2 * k - 3) / (2 * k + 1), (scale * (8 * k - 4)) / (2 * k + 1)];
          for (let i = 0; i < x.length; i++) {
            step[i] = keep * step[i] + gain * z[i];
            x[i] += step[i];
          }
        }
      };
      return { pre, post: (rhs, x) => pre(rhs, x, false) };
    },
  };
}
