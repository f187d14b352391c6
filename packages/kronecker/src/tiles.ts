// A step along one direction of a grid works on independent lines. Here they are cut into tiles and dealt out as tasks.
import { type Address, type Call, gemm, gemmScratch, type Program, type Workspace } from "@knotwork/kernels";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { gridSize } from "./grid.js";
import { multiplyBlock, transposeBlock } from "./kernels/lanes.js";

/** Neighbouring lines. Lines are numbered as the grid of the other directions. */
export interface Tile {
  readonly firstLine: number;
  readonly lanes: number;
  /** The distance between the points of a line. If 1, the lines lie end to end; if not, side by side. */
  readonly stride: number;
  /** Where the first line starts in a grid whose lines have this many points. */
  start(points: number): number;
}

/** The tiles of one direction, each of at most `lanes` lines. */
export interface Tiling {
  readonly tiles: readonly Tile[];
  readonly lanes: number;
  readonly stride: number;
}

/** `widest` gives the most lines in a tile where they lie end to end, and where they lie side by side. */
export function tileLines(sizes: readonly number[], direction: number, widest: readonly [number, number]): Tiling {
  const stride = gridSize(sizes.slice(0, direction));
  const outer = gridSize(sizes.slice(direction + 1));
  const [groups, lines] = stride === 1 ? [1, outer] : [outer, stride];
  let count = Math.ceil(lines / widest[stride === 1 ? 0 : 1]);
  // A few large tiles would leave threads idle.
  if (groups * count < 8 && gridSize(sizes) > 4096) count = Math.ceil(8 / groups);
  const lanes = Math.min(lines, 4 * Math.ceil(lines / count / 4));
  const tiles: Tile[] = [];
  for (let group = 0; group < groups; group++) {
    for (let line = 0; line < lines; line += lanes) {
      const start = (points: number) => (stride === 1 ? line * points : group * stride * points + line);
      tiles.push({ firstLine: group * lines + line, lanes: Math.min(lanes, lines - line), stride, start });
    }
  }
  return { tiles, lanes, stride };
}

/** Adds a stage that runs `record` on every tile. */
export function stageTiles(
  program: Program,
  workspace: Workspace,
  { tiles }: Tiling,
  record: (call: Call, tile: Tile) => void,
): void {
  const perTask = Math.ceil(tiles.length / (32 * workspace.threads));
  program.stage(workspace, Math.ceil(tiles.length / perTask), (call, task) => {
    for (const tile of tiles.slice(task * perTask, (task + 1) * perTask)) record(call, tile);
  });
}

/** Multiplies a tile of `grid` by the same tile of `factors`, if there are any. */
export function scaleTile(call: Call, tile: Tile, points: number, grid: Address, factors: Address | undefined): void {
  if (factors === undefined) return;
  const [rows, lanes] = tile.stride === 1 ? [1, points * tile.lanes] : [points, tile.lanes];
  const start = tile.start(points);
  call(multiplyBlock(), { x: grid + start, factors: factors + start, rows, lanes, stride: tile.stride });
}

/** A tile as kernels want it: `rows` points, `stride` apart, with the lines side by side. */
export type Block = { x: Address; rows: number; lanes: number; stride: number };

/** Lets `work` change a tile in place as a `Block`. Lines that lie end to end pass through scratch, transposed. */
export function blockAccess(
  workspace: Workspace,
  tiling: Tiling,
  rows: number,
): (call: Call, tile: Tile, grid: Address, work: (block: Block) => void) => void {
  const buffer = tiling.stride === 1 && tiling.lanes > 1 ? workspace.scratch(rows * tiling.lanes) : undefined;
  return (call, { start, lanes, stride }, grid, work) => {
    const x = grid + start(rows);
    if (buffer === undefined) return work({ x, rows, lanes, stride });
    call(transposeBlock(), { source: x, target: buffer, rows: lanes, columns: rows });
    work({ x: buffer, rows, lanes, stride: lanes });
    call(transposeBlock(), { source: buffer, target: x, rows, columns: lanes });
  };
}

/** The widest tiles that suit a dense product. */
export const denseTiles: readonly [number, number] = [144, 160];

/** A dense matrix in a workspace. */
export interface PlacedMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly address: Address;
}

/**
 * Returns a function that records target = A · source along a tile's lines, for a dense A of `rows` × `columns`.
 * `address` must hold Aᵀ where the lines lie end to end, and A otherwise.
 */
export function denseMultiplier(
  workspace: Workspace,
): (call: Call, tile: Tile, matrix: PlacedMatrix, source: Address, target: Address, accumulate?: boolean) => void {
  const pack = workspace.scratch(gemmScratch);
  return (call, { start, lanes, stride }, { rows, columns, address }, source, target, accumulate = false) => {
    const x = source + start(columns);
    const operands =
      stride === 1
        ? { a: x, b: address, m: lanes, n: rows, bStride: rows, cStride: rows }
        : { a: address, b: x, m: rows, n: lanes, bStride: stride, cStride: stride };
    call(gemm({ accumulate }), { c: target + start(rows), k: columns, aStride: columns, pack, alpha: 1, ...operands });
  };
}

/** A symmetric operator that copies x to `grid`, calls `run`, and copies the result back. It owns the workspace. */
export function inPlaceOperator(workspace: Workspace, grid: Address, size: number, run: () => void): LinearOperator {
  const apply = (x: Float64Array, y: Float64Array): void => {
    const view = workspace.view(grid, size);
    view.set(x);
    run();
    y.set(view);
  };
  return operatorFromFunction(size, size, apply, { applyTranspose: apply, dispose: () => workspace.dispose() });
}
