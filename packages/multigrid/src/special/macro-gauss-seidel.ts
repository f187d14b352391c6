import { requireMemory } from "@knotwork/kernels";
import { cholesky, type LinearOperator, lu, SingularMatrixError } from "@knotwork/linalg";
import { checkCount } from "@knotwork/linalg/internal";
import type { CsrMatrix } from "@knotwork/sparse";
import { bandOf } from "../bands.js";
import { coarseSolver } from "../coarse-solver.js";
import { boxOf, type Range } from "../indices.js";
import type { LevelDescription, Smoother, SmootherFactory } from "../level.js";
import { type Box, boxSizes, partition } from "../smoothers/pieces.js";

export interface MacroGaussSeidelOptions {
  /** The distance between blocks, in coefficients; by default the degree. */
  readonly core?: number;
  /** The coefficients that a block reaches beyond its core on each side; by default degree − 1, and in 3D half the degree. */
  readonly overlap?: number;
}

/** From this size on the sparse solver's kernels pay for its analysis. */
const sparseSize = 300;

/** The unknowns of each block of a patch, with direction 1 fastest both in a block and among them. */
function blocksOf({ bases, ranges, indices }: Box, options: MacroGaussSeidelOptions): Int32Array[] {
  const sizes = boxSizes(ranges);
  const boxes = sizes.reduce<Range[][]>(
    (inner, size, k) => {
      const { degree } = bases[k];
      const { core = Math.max(1, degree), overlap = sizes.length > 2 ? degree >> 1 : Math.max(0, degree - 1) } =
        options;
      return Array.from({ length: Math.ceil(size / core) }, (_, i) => {
        const range: Range = [Math.max(0, i * core - overlap), Math.min(size, (i + 1) * core + overlap)];
        return inner.map((box) => [...box, range]);
      }).flat();
    },
    [[]],
  );
  // On a seam a block may meet a function twice.
  return boxes.map((box) => Int32Array.from(new Set(boxOf(indices, sizes, box))).filter((unknown) => unknown >= 0));
}

/** `places` holds −1 for every unknown, before and after. */
function blockInverse(matrix: CsrMatrix, block: Int32Array, places: Int32Array, symmetric: boolean): LinearOperator {
  if (block.length >= sparseSize) return coarseSolver(matrix.submatrix(block));
  const { rowStarts, columnIndices, values } = matrix;
  for (let i = 0; i < block.length; i++) places[block[i]] = i;
  const band = bandOf(block.length, (add) => {
    for (let i = 0; i < block.length; i++) {
      for (let k = rowStarts[block[i]]; k < rowStarts[block[i] + 1]; k++)
        if (places[columnIndices[k]] >= 0) add(i, places[columnIndices[k]], values[k]);
    }
  });
  for (const unknown of block) places[unknown] = -1;
  try {
    return symmetric ? cholesky(band) : lu(band);
  } catch (error) {
    if (error instanceof SingularMatrixError) return coarseSolver(matrix.submatrix(block));
    throw error;
  }
}

function macroSweeps(level: LevelDescription, options: MacroGaussSeidelOptions): Smoother {
  const blocks = partition(level, []).boxes.flatMap((box) => blocksOf(box, options));
  const entries = blocks.reduce((total, { length }) => total + length * length, 0);
  requireMemory(4 * entries, "Macro Gauss-Seidel", "Lower its core or its overlap.");
  const matrix = level.operator.toCsr();
  const { rowStarts, columnIndices, values } = matrix;
  const places = new Int32Array(matrix.rows).fill(-1);
  const inverses = blocks.map((block) => blockInverse(matrix, block, places, level.operator.symmetric));
  const longest = blocks.reduce((most, { length }) => Math.max(most, length), 0);
  const [residual, correction] = [new Float64Array(longest), new Float64Array(longest)];
  const relax = (index: number, rhs: Float64Array, x: Float64Array): void => {
    const block = blocks[index];
    for (let i = 0; i < block.length; i++) {
      let rest = rhs[block[i]];
      for (let k = rowStarts[block[i]], end = rowStarts[block[i] + 1]; k < end; k++)
        rest -= values[k] * x[columnIndices[k]];
      residual[i] = rest;
    }
    inverses[index].apply(residual.subarray(0, block.length), correction.subarray(0, block.length));
    for (let i = 0; i < block.length; i++) x[block[i]] += correction[i];
  };
  return {
    pre(rhs, x) {
      for (let index = 0; index < blocks.length; index++) relax(index, rhs, x);
    },
    post(rhs, x) {
      for (let index = blocks.length - 1; index >= 0; index--) relax(index, rhs, x);
    },
    dispose() {
      for (const inverse of inverses) inverse.dispose?.();
    },
  };
}

/**
 * Multiplicative Schwarz on overlapping boxes of coefficients: forward before the coarse correction, backward after it.
 * It needs no damping, and serves forms of any order.
 * @see Mardal, Sogn and Takacs, Robust preconditioning and error estimates for optimal control of the convection-diffusion-reaction equation with limited observation in Isogeometric analysis.
 */
export function macroGaussSeidelSmoother(options: MacroGaussSeidelOptions = {}): SmootherFactory {
  checkCount("core", options.core ?? 1, 1);
  checkCount("overlap", options.overlap ?? 0, 0);
  return { needsMatrix: true, create: (level) => macroSweeps(level, options) };
}
