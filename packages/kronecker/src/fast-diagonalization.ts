import { Program, requireMemory, Workspace } from "@knotwork/kernels";
import { cholesky, identityOperator, type LinearOperator, matrixDiagonal } from "@knotwork/linalg";
import { checkSquare, checkSymmetric } from "@knotwork/linalg/internal";
import { checkDirections, diagonalScaling, gridSize, outerSum } from "./grid.js";
import { shiftedSolveCost } from "./kernels/shifted.js";
import { widestUnrolledBand } from "./kernels/substitute.js";
import { bandedLineSolver, declareZero, diagonalLineSolver, placeModes } from "./line-solver.js";
import { allModes, type Modes } from "./pencil/modes.js";
import { type Pencil, toPencil } from "./pencil/pencil.js";
import type { DirectionPair } from "./product.js";
import {
  blockAccess,
  denseMultiplier,
  denseTiles,
  inPlaceOperator,
  scaleTile,
  stageTiles,
  tileLines,
} from "./tiles.js";

export interface FastDiagonalizationOptions {
  /** σ in the extra term σ M_N ⊗ … ⊗ M_1. */
  readonly shift?: number;
  /**
   * Every K_k has a one-dimensional kernel, as with Neumann or periodic ends throughout, and there is no shift.
   * The zero eigenvalue then gets the reciprocal zero.
   */
  readonly singular?: boolean;
  /** diag(A) of the matrix to precondition. Adds the scaling that gives the preconditioner this diagonal. */
  readonly diagonal?: Float64Array;
}

const what = "fastDiagonalization";

/**
 * r ↦ z ∘ P⁻¹ (z ∘ r) for P = Σ_k M_N ⊗ … ⊗ K_k ⊗ … ⊗ M_1 + σ M_N ⊗ … ⊗ M_1, with z = √(diag(P) / diagonal), or z = 1.
 * Each K_k is symmetric and each M_k positive definite; directions[0] is the fastest. The matrices are copied.
 * A direction that is diagonalized costs 4 n_k operations an unknown; the longest is solved by banded elimination instead
 * where that is cheaper.
 * @throws SingularMatrixError if P is not positive definite, other than as `singular` says.
 */
export function fastDiagonalization(
  directions: readonly DirectionPair[],
  options: FastDiagonalizationOptions = {},
): LinearOperator {
  const { shift = 0, singular = false, diagonal } = options;
  checkDirections(what, directions);
  if (!Number.isFinite(shift)) throw new RangeError(`${what}: the shift is ${shift}, but must be finite`);
  if (singular && shift !== 0) throw new RangeError(`${what}: "singular" is set, but the shift is ${shift}`);
  const pencils = directions.map(checkedPencil);
  const sizes = pencils.map((pencil) => pencil.size);
  const size = gridSize(sizes);
  if (size === 0) return identityOperator(0);

  const { middle, banded } = chooseMiddle(pencils);
  const others = [...sizes.keys()].filter((k) => k !== middle);
  const squares = sizes.reduce((sum, n, k) => sum + (k === middle && banded ? 0 : n * n), 0);
  requireMemory(8 * (4 * size + 4 * squares), `Fast diagonalization on a grid of ${sizes.join(" × ")}`);
  const modesOf = sharedModes(pencils, singular);
  const shifts = outerSum(
    others.map((k) => modesOf(k).values),
    undefined,
    shift,
  );

  const workspace = new Workspace();
  const tiling = tileLines(sizes, middle, banded ? [16, 16] : denseTiles);
  const problem = { pencil: pencils[middle], shifts, singular, lanes: tiling.lanes };
  const solver = banded
    ? bandedLineSolver(workspace, problem, middle)
    : diagonalLineSolver(workspace, problem, modesOf(middle));
  const diagonals = (name: keyof DirectionPair) => directions.map((pair) => matrixDiagonal(pair[name]));
  const scaling =
    diagonal &&
    workspace.constant(diagonalScaling(what, outerSum(diagonals("stiffness"), diagonals("mass"), shift), diagonal));

  // Each transform moves the data to the other grid, and its inverse moves them back.
  const grids = [workspace.allocate(size), workspace.allocate(others.length > 0 ? size : 0)];
  const multiply = denseMultiplier(workspace);
  const placed = others.map((k) => placeModes(workspace, sizes[k], modesOf(k).vectors));
  const transform = (program: Program, step: number, back: boolean): void => {
    const n = sizes[others[step]];
    const lines = tileLines(sizes, others[step], denseTiles);
    const matrix = { rows: n, columns: n, address: placed[step][back === (lines.stride === 1) ? 0 : 1] };
    const [outer, inner] = [grids[step % 2], grids[1 - (step % 2)]];
    stageTiles(program, workspace, lines, (call, tile) => {
      if (back) multiply(call, tile, matrix, inner, outer);
      if (step === 0) scaleTile(call, tile, n, outer, scaling);
      if (!back) multiply(call, tile, matrix, outer, inner);
    });
  };

  // A singular line is solved outside the kernels, which cuts the program in three.
  const { solveSingularLine } = solver;
  const during = new Program();
  const [before, after] = solveSingularLine ? [new Program(), new Program()] : [during, during];
  const n = sizes[middle];
  const centre = grids[others.length % 2];
  const scaleAlone = (program: Program): void => {
    if (others.length > 0 || scaling === undefined) return;
    stageTiles(program, workspace, tiling, (call, tile) => scaleTile(call, tile, n, centre, scaling));
  };
  const inBlock = blockAccess(workspace, tiling, n);
  scaleAlone(before);
  for (let step = 0; step < others.length; step++) transform(before, step, false);
  stageTiles(during, workspace, tiling, (call, tile) =>
    inBlock(call, tile, centre, (block) => solver.record(call, block, tile.firstLine)),
  );
  for (let step = others.length - 1; step >= 0; step--) transform(after, step, true);
  scaleAlone(after);

  if (!solveSingularLine) return inPlaceOperator(workspace, grids[0], size, () => during.run());
  const { stride } = tiling;
  const line = new Float64Array(n);
  return inPlaceOperator(workspace, grids[0], size, () => {
    const data = workspace.view(centre, size);
    before.run();
    for (let i = 0; i < n; i++) line[i] = data[i * stride];
    solveSingularLine(line);
    during.run();
    for (let i = 0; i < n; i++) data[i * stride] = line[i];
    after.run();
  });
}

export function checkedPencil({ stiffness, mass }: DirectionPair, k: number): Pencil {
  const [stiffnessName, massName] = ["stiffness", "mass"].map(
    (name) => `${what}: the ${name} matrix of direction ${k + 1}`,
  );
  checkSymmetric(stiffnessName, stiffness);
  checkSquare(massName, mass, stiffness.rows);
  cholesky(mass, massName);
  return toPencil(stiffness, mass);
}

/** The direction that is solved line by line: the last of those where elimination saves most, if it saves anything. */
function chooseMiddle(pencils: readonly Pencil[]): { middle: number; banded: boolean } {
  const size = gridSize(pencils.map((pencil) => pencil.size));
  const savings = pencils.map(({ size: n, bandwidth: b }) => {
    // Operations an unknown, with the eigenvectors' cost spread over twenty applications.
    const setUp = (100 * n * n * Math.min(n, (b + 4) ** 2)) / (20 * size);
    return b > widestUnrolledBand ? 0 : 4 * n + setUp - shiftedSolveCost(b);
  });
  const best = Math.max(...savings);
  return best > 0 ? { middle: savings.lastIndexOf(best), banded: true } : { middle: pencils.length - 1, banded: false };
}

/** Decomposes a direction on first use; equal directions share the result. */
export function sharedModes(pencils: readonly Pencil[], singular: boolean): (direction: number) => Modes {
  const equal = (a: Float64Array, b: Float64Array) => a.length === b.length && a.every((value, i) => value === b[i]);
  const modes: Modes[] = [];
  return (direction) => {
    const { size, stiffness, mass } = pencils[direction];
    const twin = pencils.findIndex(
      (other) => other.size === size && equal(other.stiffness, stiffness) && equal(other.mass, mass),
    );
    modes[twin] ??= allModes(pencils[twin]);
    if (singular) declareZero(modes[twin], direction);
    return modes[twin];
  };
}
