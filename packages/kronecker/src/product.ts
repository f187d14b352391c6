import { type Address, type Call, Program, Workspace } from "@knotwork/kernels";
import { combineRows, packRows } from "@knotwork/kernels/internal";
import {
  type LinearOperator,
  type Matrix,
  matrixDiagonal,
  operatorFromFunction,
  type RowBandMatrix,
  toDense,
  toRowBand,
  transposeMatrix,
} from "@knotwork/linalg";
import { checkMatrix, checkSquare } from "@knotwork/linalg/internal";
import { checkDirections, gridSize, outerProduct, outerSum } from "./grid.js";
import { transposeBlock } from "./kernels/lanes.js";
import { denseMultiplier, denseTiles, stageTiles, type Tile, type Tiling, tileLines } from "./tiles.js";

/** The two matrices of one direction of a Kronecker sum. */
export interface DirectionPair {
  readonly stiffness: Matrix;
  readonly mass: Matrix;
}

/**
 * factors[N−1] ⊗ … ⊗ factors[0], where factors[0] acts on direction 1, the fastest. The factors may be rectangular;
 * `diagonal` exists if all are square. They are copied.
 */
export function kroneckerProduct(factors: readonly Matrix[]): LinearOperator {
  checkDirections("kroneckerProduct", factors);
  for (const [k, factor] of factors.entries())
    checkMatrix(`kroneckerProduct: the factor of direction ${k + 1}`, factor);
  const copies = factors.map((factor) => toRowBand(factor));
  const square = copies.every((factor) => factor.rows === factor.columns);
  return plannedOperator(
    gridSize(copies.map((factor) => factor.rows)),
    gridSize(copies.map((factor) => factor.columns)),
    (workspace, program, transpose) =>
      planProduct(
        workspace,
        program,
        copies.map((factor) => toRowBand(factor, { transpose })),
      ),
    square ? () => outerProduct(copies.map(matrixDiagonal)) : undefined,
  );
}

/** Σ_k M_N ⊗ … ⊗ K_k ⊗ … ⊗ M_1, in 3 N − 2 steps. The matrices are square and need not be symmetric. They are copied. */
export function kroneckerSum(pairs: readonly DirectionPair[]): LinearOperator {
  checkDirections("kroneckerSum", pairs);
  const [stiffnesses, masses] = (["stiffness", "mass"] as const).map((name) =>
    pairs.map((pair, k) => {
      const what = `kroneckerSum: the ${name} matrix of direction ${k + 1}`;
      checkMatrix(what, pair[name]);
      checkSquare(what, pair[name], pair.stiffness.rows);
      return toRowBand(pair[name]);
    }),
  );
  const size = gridSize(masses.map((mass) => mass.rows));
  const plan: Plan = (workspace, program, transpose) => {
    const oriented = (matrices: Matrix[]) => matrices.map((matrix) => toRowBand(matrix, { transpose }));
    return planSum(workspace, program, oriented(stiffnesses), oriented(masses));
  };
  return plannedOperator(size, size, plan, () => outerSum(stiffnesses.map(matrixDiagonal), masses.map(matrixDiagonal)));
}

type Ends = { input: Address; output: Address };
type Plan = (workspace: Workspace, program: Program, transpose: boolean) => Ends;

/** Plans the product, and the transposed one, when each is first used. */
function plannedOperator(rows: number, columns: number, plan: Plan, diagonal?: () => Float64Array): LinearOperator {
  const workspaces = [new Workspace(), new Workspace()];
  const [apply, applyTranspose] = workspaces.map((workspace, transposed) => {
    const program = new Program();
    let ends: Ends | undefined;
    return (x: Float64Array, y: Float64Array): void => {
      if (rows === 0 || columns === 0) return void y.fill(0);
      ends ??= plan(workspace, program, transposed === 1);
      workspace.view(ends.input, x.length).set(x);
      program.run();
      y.set(workspace.view(ends.output, y.length));
    };
  });
  const dispose = () => {
    for (const workspace of workspaces) workspace.dispose();
  };
  return operatorFromFunction(rows, columns, apply, { applyTranspose, diagonal, dispose });
}

function planProduct(workspace: Workspace, program: Program, factors: readonly RowBandMatrix[]): Ends {
  const sizes = factors.map((factor) => factor.columns);
  // Directions that shrink go first, so that no grid on the way is larger than both ends.
  const growth = (k: number) => factors[k].rows / factors[k].columns;
  const order = [...factors.keys()].sort((a, b) => growth(a) - growth(b));
  const largest = Math.max(gridSize(sizes), gridSize(factors.map((factor) => factor.rows)));
  const grids = [workspace.allocate(largest), workspace.allocate(largest)];
  order.forEach((k, step) => {
    const tiling = tilesFor(sizes, k, factors[k]);
    const multiply = lineProduct(workspace, tiling, factors[k]);
    stageTiles(program, workspace, tiling, (call, tile) =>
      multiply(call, tile, grids[step % 2], grids[1 - (step % 2)]),
    );
    sizes[k] = factors[k].rows;
  });
  return { input: grids[0], output: grids[factors.length % 2] };
}

/** Direction by direction: sum ← M sum + K product, and product ← M product. */
function planSum(
  workspace: Workspace,
  program: Program,
  stiffnesses: readonly RowBandMatrix[],
  masses: readonly RowBandMatrix[],
): Ends {
  const sizes = masses.map((mass) => mass.rows);
  let [product, sum, spare] = [0, 1, 2].map(() => workspace.allocate(gridSize(sizes)));
  const input = product;
  for (let k = 0; k < sizes.length; k++) {
    const tiling = tilesFor(sizes, k, masses[k]);
    const [stiffness, mass] = [stiffnesses[k], masses[k]].map((matrix) => lineProduct(workspace, tiling, matrix));
    stageTiles(program, workspace, tiling, (call, tile) => {
      if (k > 0) mass(call, tile, sum, spare);
      stiffness(call, tile, product, spare, k > 0);
      if (k + 1 < sizes.length) mass(call, tile, product, sum);
    });
    [product, sum, spare] = [sum, spare, product];
  }
  return { input, output: sum };
}

const isFull = (matrix: RowBandMatrix): boolean => 3 * matrix.width > 2 * matrix.columns;

function tilesFor(sizes: readonly number[], direction: number, matrix: RowBandMatrix): Tiling {
  return tileLines(sizes, direction, isFull(matrix) ? denseTiles : [16, 512]);
}

type LineProduct = (call: Call, tile: Tile, source: Address, target: Address, accumulate?: boolean) => void;

/** Puts a matrix into the workspace, and returns what records its product with the lines of a tile. */
function lineProduct(workspace: Workspace, tiling: Tiling, matrix: RowBandMatrix): LineProduct {
  const { rows, columns } = matrix;
  const transpose = tiling.stride === 1;
  if (isFull(matrix)) {
    const address = workspace.constant((transpose ? transposeMatrix(matrix) : toDense(matrix)).values);
    const multiply = denseMultiplier(workspace);
    return (call, tile, ...grids) => multiply(call, tile, { rows, columns, address }, ...grids);
  }
  const { data, entries } = packRows([{ terms: [{ matrix }] }]);
  const table = workspace.constant(data);
  const buffer = workspace.scratch(transpose ? columns * tiling.lanes : 0);
  return (call, { start, lanes, stride }, source, target, accumulate = false) => {
    const from = source + start(columns);
    if (transpose) call(transposeBlock(), { source: from, target: buffer, rows: lanes, columns });
    const layout = transpose
      ? { source: buffer, sourceStride: lanes, targetStride: rows }
      : { source: from, sourceStride: stride, targetStride: stride };
    call(combineRows({ transpose, accumulate }), { table, entries, lanes, target: target + start(rows), ...layout });
  };
}
