import { Program, requireMemory, Workspace } from "@knotwork/kernels";
import { type LinearOperator, matrixEntry, operatorFromFunction } from "@knotwork/linalg";
import { checkLength, checkMatrix, checkSquare } from "@knotwork/linalg/internal";
import { checkedPencil, sharedModes } from "../fast-diagonalization.js";
import { checkDirections, gridSize, outerSum } from "../grid.js";
import { placeModes } from "../line-solver.js";
import type { DirectionPair } from "../product.js";
import { denseMultiplier, denseTiles, scaleTile, stageTiles, tileLines } from "../tiles.js";
import { hasArrowhead, type TimePair } from "./arrowhead.js";
import { arrowheadSolver, bandSolver, timeLanes } from "./time-solver.js";

export interface ExtendedDiagonalizationOptions {
  /** z. */
  readonly scaling?: Float64Array;
  /** How (W + a M) u = r is solved. By default by the arrowhead factorization where it exists and the pair is small. */
  readonly time?: "arrowhead" | "banded";
}

/** The arrowhead route costs 4 n operations an unknown, and O(n³) to set up; the banded one depends on the degree alone. */
const largestArrowhead = 100;

/**
 * r ↦ z ∘ P⁻¹ (z ∘ r) for P = W ⊗ M_N ⊗ … ⊗ M_1 + M ⊗ Σ_k M_N ⊗ … ⊗ K_k ⊗ … ⊗ M_1, with time as the slowest direction.
 * The spatial pairs are diagonalized, which leaves a system W + a M on each line of time.
 */
export function extendedDiagonalization(
  directions: readonly DirectionPair[],
  time: TimePair,
  { scaling, time: route }: ExtendedDiagonalizationOptions = {},
): LinearOperator {
  const n = time.mass.rows;
  for (const name of ["derivative", "mass"] as const) {
    checkMatrix(`extendedDiagonalization: the ${name} matrix in time`, time[name]);
    checkSquare(`extendedDiagonalization: the ${name} matrix in time`, time[name], n);
  }
  checkDirections("extendedDiagonalization", directions);
  const pencils = directions.map(checkedPencil);
  const sizes = [...pencils.map((pencil) => pencil.size), n];
  const size = gridSize(sizes);
  if (scaling) checkLength("extendedDiagonalization: the scaling", scaling, size);
  const squares = pencils.reduce((sum, pencil) => sum + pencil.size ** 2, 0);
  requireMemory(8 * (3 * size + 4 * squares), `Fast diagonalization on a grid of ${sizes.join(" × ")}`);
  const modesOf = sharedModes(pencils, false);
  const modes = pencils.map((_, k) => modesOf(k));

  const workspace = new Workspace();
  const isArrowhead = route ? route === "arrowhead" : n <= largestArrowhead && hasArrowhead(time);
  const solve = (isArrowhead ? arrowheadSolver : bandSolver)(workspace, time);
  // Both routes divide by a, which is zero for the constant if no side is fixed. A millionth of 1/T does as well.
  const least =
    (1e-6 * matrixEntry(time.derivative, n - 1, n - 1)) / time.mass.values.reduce((sum, value) => sum + value);
  const shifts = workspace.constant(outerSum(modes.map(({ values }) => values)).map((a) => Math.max(a, least)));
  const factors = scaling && workspace.constant(scaling);
  const grid = workspace.allocate(size);
  const multiply = denseMultiplier(workspace);
  const placed = modes.map(({ vectors }, k) => placeModes(workspace, sizes[k], vectors));
  // Each transform moves the data to the other grid, and its inverse moves them back.
  const grids = [grid, workspace.allocate(size)];
  const program = new Program();
  const transform = (k: number, back: boolean): void => {
    const lines = tileLines(sizes, k, denseTiles);
    const matrix = { rows: sizes[k], columns: sizes[k], address: placed[k][back === (lines.stride === 1) ? 0 : 1] };
    const [outer, inner] = [grids[k % 2], grids[1 - (k % 2)]];
    stageTiles(program, workspace, lines, (call, tile) => {
      if (back) multiply(call, tile, matrix, inner, outer);
      if (k === 0) scaleTile(call, tile, sizes[k], outer, factors);
      if (!back) multiply(call, tile, matrix, outer, inner);
    });
  };
  for (const k of pencils.keys()) transform(k, false);
  const centre = grids[pencils.length % 2];
  stageTiles(
    program,
    workspace,
    tileLines(sizes, pencils.length, [1, timeLanes]),
    (call, { start, lanes, stride, firstLine }) =>
      solve(call, { x: centre + start(n), rows: n, lanes, stride }, shifts + firstLine),
  );
  for (const k of [...pencils.keys()].reverse()) transform(k, true);

  const apply = (x: Float64Array, y: Float64Array): void => {
    const view = workspace.view(grid, size);
    view.set(x);
    program.run();
    y.set(view);
  };
  return operatorFromFunction(size, size, apply, { dispose: () => workspace.dispose() });
}
