import {
  diagonalOperator,
  estimateSpectrum,
  type LinearOperator,
  norm,
  productOperator,
  randomVector,
  scaleVector,
} from "@knotwork/linalg";
import { BreakdownError, type CsrMatrix, ilut, incompleteLu } from "@knotwork/sparse";
import { coarseSolver } from "../coarse-solver.js";
import {
  checkPositive,
  type LevelDescription,
  type Smoother,
  SmootherBreakdownError,
  type SmootherFactory,
} from "../level.js";
import { richardsonSmoother } from "../smoothers/compose.js";
import { blockOrder, naturalOrder } from "./block-order.js";
import { stencilFactors, stencilIlu } from "./stencil-factors.js";

export interface IluSmootherOptions {
  /** A fixed damping, which also turns off the test of stability. By default 1, or less where the estimated spectrum needs it. */
  readonly damping?: number;
  /** Whether a factorization that breaks down or is unstable is repeated with more fill; true by default. */
  readonly cure?: boolean;
}

export interface IlutSmootherOptions extends IluSmootherOptions {
  /** A row of the factors holds about this many times the entries of a row of the matrix; 1 by default. */
  readonly fillFactor?: number;
  /** 1e-12 by default. */
  readonly dropTolerance?: number;
  /** Patch blocks first and the interfaces last, so that the blocks are solved in parallel; true by default. */
  readonly byPatches?: boolean;
}

interface Attempt {
  readonly name: string;
  readonly symmetric: boolean;
  factor(): LinearOperator;
}

const estimateSteps = 6;
/** Damping brings the estimate of λ_max((LU)⁻¹A), which is too low, down to this. The limit of convergence is 2. */
const largestDamped = 1.5;
/** Beyond this, damping costs more cycles than further fill does. */
const largestUsable = 6;
/** A Krylov method copes with an error that grows by less than this in a smoothing step. */
const largestGrowth = 2;

/** The most by which a step enlarges the error, over a few steps from a random one. */
function growthOf(operator: LinearOperator, inverse: LinearOperator): number {
  const error = randomVector(operator.rows);
  const [residual, correction] = [0, 1].map(() => new Float64Array(operator.rows));
  let growth = 0;
  for (let step = 0, length = norm(error); step < estimateSteps - 2 && length > 1e-10; step++) {
    scaleVector(1 / length, error);
    operator.apply(error, residual);
    inverse.apply(residual, correction);
    for (let i = 0; i < error.length; i++) error[i] -= correction[i];
    length = norm(error);
    // At high degree the first step may enlarge the coefficients of an error whose energy it reduces.
    if (step > 0 || !Number.isFinite(length)) growth = Math.max(growth, length);
  }
  return growth;
}

/** The damping with which the factors smooth, or why they do not. */
function dampingFor(operator: LinearOperator, inverse: LinearOperator, symmetric: boolean): number | string {
  if (operator.rows === 0) return 1;
  if (!symmetric) {
    const growth = growthOf(operator, inverse);
    return growth <= largestGrowth ? 1 : `a step enlarges the error ${growth.toPrecision(2)} times`;
  }
  try {
    const { largest } = estimateSpectrum(operator, { preconditioner: inverse, steps: estimateSteps });
    if (largest <= largestUsable) return largest > largestDamped ? largestDamped / largest : 1;
    return `a step enlarges the error ${(largest - 1).toPrecision(2)} times`;
  } catch (error) {
    if (error instanceof RangeError) return "the factors are not positive definite";
    throw error;
  }
}

function firstStable(
  { operator }: LevelDescription,
  attempts: readonly Attempt[],
  options: IluSmootherOptions,
): Smoother {
  const failures: string[] = [];
  for (const { name, symmetric, factor } of options.cure === false ? attempts.slice(0, 1) : attempts) {
    try {
      const inverse = factor();
      const damping = options.damping ?? dampingFor(operator, inverse, symmetric);
      if (typeof damping === "number") {
        const curedBy = failures.length > 0 ? name : undefined;
        return { ...richardsonSmoother(operator, inverse, damping), symmetric, curedBy };
      }
      inverse.dispose?.();
      failures.push(`with ${name} ${damping}`);
    } catch (error) {
      if (!(error instanceof BreakdownError)) throw error;
      failures.push(`${name} meets a pivot that it cannot use`);
    }
  }
  throw new SmootherBreakdownError(
    `The incomplete factorization of ${operator.rows} unknowns breaks down: ${failures.join("; ")}. Allow more fill, or use the direct solver.`,
  );
}

/** The last cure. */
const complete = (matrix: CsrMatrix): Attempt => ({
  name: "the complete factorization",
  symmetric: false,
  factor: () => coarseSolver(matrix),
});

function withLargerDiagonal(matrix: CsrMatrix, share: number, use: () => LinearOperator): LinearOperator {
  const { rows, rowStarts, columnIndices, values } = matrix;
  const diagonal = matrix.diagonal();
  const scale = (factor: number): void => {
    for (let i = 0; i < rows; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
        if (columnIndices[k] === i) values[k] = factor * diagonal[i];
    }
  };
  scale(1 + share);
  try {
    return use();
  } finally {
    scale(1);
  }
}

/**
 * ILU(0) on the stencil in each patch, on SIMD kernels and threads, and a direct solver for what that leaves on the
 * interfaces. It is symmetric if the operator is.
 * The cures are a slightly larger diagonal, then more fill, and at last all of it.
 */
export function iluSmoother(options: IluSmootherOptions = {}): SmootherFactory {
  checkPositive("damping", options.damping);
  const create = (level: LevelDescription): Smoother => {
    const { symmetric } = level.operator;
    const matrix = level.operator.toCsr();
    const blocks = blockOrder(level, matrix);
    const factor = (): LinearOperator => stencilIlu(matrix, blocks, symmetric);
    const shifted = (share: number): Attempt => ({
      name: `ILU(0) with ${100 * share} % more diagonal`,
      symmetric,
      factor: () => withLargerDiagonal(matrix, share, factor),
    });
    const filled = (fill: number): Attempt => ({
      name: `ILU(${fill})`,
      symmetric,
      factor: () => stencilFactors(incompleteLu(matrix.submatrix(blocks.order), { level: fill }), blocks),
    });
    const cures = symmetric ? [...[1e-4, 1e-3, 1e-2, 0.1].map(shifted), filled(1)] : [1, 2].map(filled);
    return firstStable(level, [{ name: "ILU(0)", symmetric, factor }, ...cures, complete(matrix)], options);
  };
  return { needsMatrix: true, create };
}

function scaleInPlace(matrix: CsrMatrix, scales: Float64Array): CsrMatrix {
  const { rows, rowStarts, columnIndices, values } = matrix;
  for (let i = 0; i < rows; i++)
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) values[k] *= scales[i] * scales[columnIndices[k]];
  return matrix;
}

/**
 * ILUT, which is never symmetric. The matrix is scaled to a unit diagonal first, so that the entries of the small
 * functions at the boundary are not the first to be dropped.
 * The cures are two and four times the fill, then all of it.
 * @see Tielen, Möller, Göddeke and Vuik, p-multigrid methods and their comparison to h-multigrid methods within Isogeometric Analysis.
 */
export function ilutSmoother(options: IlutSmootherOptions = {}): SmootherFactory {
  const { fillFactor = 1, dropTolerance, byPatches = true } = options;
  checkPositive("damping", options.damping);
  checkPositive("fillFactor", fillFactor);
  const create = (level: LevelDescription): Smoother => {
    const matrix = level.operator.toCsr();
    // ILUT drops fill in the separator too, so that halving a patch would cost it cycles.
    const blocks = byPatches ? blockOrder(level, matrix, false) : naturalOrder(matrix.rows);
    const scales = matrix.diagonal().map((entry) => (Math.abs(entry) || 1) ** -0.5);
    const ordered = scaleInPlace(
      matrix.submatrix(blocks.order),
      Float64Array.from(blocks.order, (i) => scales[i]),
    );
    const attempts = [1, 2, 4].map((times) => ({
      name: `ILUT with fill factor ${times * fillFactor}`,
      symmetric: false,
      factor() {
        const inverse = stencilFactors(ilut(ordered, { fillFactor: times * fillFactor, dropTolerance }), blocks);
        return {
          ...productOperator([diagonalOperator(scales), inverse, diagonalOperator(scales)]),
          dispose: inverse.dispose,
        };
      },
    }));
    return firstStable(level, [...attempts, complete(matrix)], options);
  };
  return { needsMatrix: true, create };
}
