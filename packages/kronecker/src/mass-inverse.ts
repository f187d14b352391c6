import { Program, Workspace } from "@knotwork/kernels";
import {
  cholesky,
  identityOperator,
  type LinearOperator,
  type Matrix,
  matrixDiagonal,
  matrixEntry,
  type RowBandMatrix,
} from "@knotwork/linalg";
import { checkDirections, diagonalScaling, gridSize, outerProduct } from "./grid.js";
import { substitute } from "./kernels/substitute.js";
import { blockAccess, inPlaceOperator, scaleTile, stageTiles, tileLines } from "./tiles.js";

export interface MassInverseOptions {
  /** diag(M) of the mass matrix to precondition. Adds the scaling that gives the preconditioner this diagonal. */
  readonly diagonal?: Float64Array;
}

/**
 * r ↦ s ∘ (M_N ⊗ … ⊗ M_1)⁻¹ (s ∘ r) with s = √(diag(M_N ⊗ … ⊗ M_1) / diagonal), or s = 1, by banded substitution along
 * each direction: about 4 b + 2 operations an unknown and direction, for half-bandwidth b.
 * @see Loli, Sangalli and Tani, Easy and efficient preconditioning of the isogeometric mass matrix.
 */
export function kroneckerMassInverse(masses: readonly Matrix[], { diagonal }: MassInverseOptions = {}): LinearOperator {
  const what = "kroneckerMassInverse";
  checkDirections(what, masses);
  const factors = masses.map((mass, k) => cholesky(mass, `${what}: the matrix of direction ${k + 1}`).lower);
  const sizes = masses.map((mass) => mass.rows);
  const size = gridSize(sizes);
  if (size === 0) return identityOperator(0);

  const workspace = new Workspace();
  const grid = workspace.allocate(size);
  const scaling =
    diagonal && workspace.constant(diagonalScaling(what, outerProduct(masses.map(matrixDiagonal)), diagonal));
  const program = new Program();
  factors.forEach((lower, k) => {
    const n = sizes[k];
    const sweep = substitute(lower.width - 1);
    const [forward, backward] = sweepTables(lower).map((table) => workspace.constant(table));
    const tiling = tileLines(sizes, k, [16, 256]);
    const inBlock = blockAccess(workspace, tiling, n);
    stageTiles(program, workspace, tiling, (call, tile) => {
      if (k === 0) scaleTile(call, tile, n, grid, scaling);
      inBlock(call, tile, grid, ({ x, rows, lanes, stride }) => {
        call(sweep, { x, table: forward, rows, lanes, stride });
        call(sweep, { x: x + (n - 1) * stride, table: backward, rows, lanes, stride: -stride });
      });
      if (k === sizes.length - 1) scaleTile(call, tile, n, grid, scaling);
    });
  });
  return inPlaceOperator(workspace, grid, size, () => program.run());
}

/** The weights of `substitute` for L⁻¹ and, from the last row up, for L⁻ᵀ. */
function sweepTables(lower: RowBandMatrix): Float64Array[] {
  const { rows: n, width } = lower;
  const forward = new Float64Array(n * width);
  const backward = new Float64Array(n * width);
  for (let r = 0; r < n; r++) {
    const reciprocal = 1 / matrixEntry(lower, r, r);
    const mirrored = (n - 1 - r) * width;
    forward[r * width] = backward[mirrored] = reciprocal;
    for (let k = 1; k < width; k++) {
      if (k <= r) forward[r * width + k] = -reciprocal * matrixEntry(lower, r, r - k);
      if (r + k < n) backward[mirrored + k] = -reciprocal * matrixEntry(lower, r + k, r);
    }
  }
  return [forward, backward];
}
