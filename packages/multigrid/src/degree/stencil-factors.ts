import { Program, requireMemory, Workspace } from "@knotwork/kernels";
import { type LinearOperator, operatorFromFunction } from "@knotwork/linalg";
import { BreakdownError, type CsrMatrix, type IncompleteFactorization } from "@knotwork/sparse";
import type { BlockOrder } from "./block-order.js";
import { factorRows, type RowsKernel, substituteRows } from "./stencil-kernels.js";
import { fillStencils, stencilLayout } from "./stencil-layout.js";

/** (L U)⁻¹, in the numbering of the matrix. */
export interface StencilFactors extends LinearOperator {
  dispose(): void;
}

/** The engine optimizes a kernel only between calls, so a call gets about this many operations. */
const operationsPerCall = 1e6;

/** Puts the triangles of a matrix into a workspace. Blocks are tasks, and the rows after the last block one more. */
function placeTriangles(matrix: CsrMatrix, entryOrder: Int32Array, { order, starts }: BlockOrder, factors: boolean) {
  const size = order.length;
  const layout = stencilLayout(matrix, entryOrder);
  const workspace = new Workspace();
  const addresses = {
    table: workspace.constant(layout.table),
    stencils: workspace.constant(layout.stencils),
    values: workspace.allocate(layout.entries),
    pivots: workspace.allocate(size),
  };
  const [vector, scratch] = [workspace.allocate(size), workspace.scratch(factors ? size : 0)];
  requireMemory(workspace.bytes, "An incomplete factorization", "Lower the subdivisions, or use multigrid in h.");
  const pivots = (): Float64Array => workspace.view(addresses.pivots, size);
  fillStencils(layout, matrix, entryOrder, workspace.view(addresses.values, layout.entries), pivots());

  const { width } = layout;
  const rowEntries = 1 + layout.entries / Math.max(1, size);
  const blocks = starts.slice(1).map((to, block) => [starts[block], to]);
  const stages = [blocks.sort((a, b) => b[1] - b[0] - (a[1] - a[0])), [[starts[blocks.length], size]]];
  const sweep = (program: Program, kernel: RowsKernel, x: number, rowCost: number, descends = false): Program => {
    const chunk = Math.ceil(operationsPerCall / rowCost);
    for (const ranges of descends ? stages.toReversed() : stages) {
      program.stage(workspace, ranges.length, (call, task) => {
        const [first, end] = ranges[task];
        for (let done = 0; done < end - first; done += chunk) {
          const count = Math.min(chunk, end - first - done);
          const from = descends ? end - done - count : first + done;
          call(kernel, { ...addresses, x, from, to: from + count, work: Math.ceil((count * rowCost) / 1000) });
        }
      });
    }
    return program;
  };
  const solve = sweep(new Program(), substituteRows(width, false), vector, 4 * rowEntries);
  sweep(solve, substituteRows(width, true), vector, 4 * rowEntries, true);
  const apply = (x: Float64Array, y: Float64Array): void => {
    const local = workspace.view(vector, size);
    for (let i = 0; i < size; i++) local[i] = x[order[i]];
    solve.run();
    for (let i = 0; i < size; i++) y[order[i]] = local[i];
  };
  const inverse: StencilFactors = { ...operatorFromFunction(size, size, apply), dispose: () => workspace.dispose() };
  const factor = (symmetric: boolean): void =>
    sweep(new Program(), factorRows(width, symmetric), scratch, rowEntries ** 2).run();
  return { inverse, pivots, factor };
}

/**
 * ILU(0) in the given order, on SIMD kernels and a thread for each block.
 * @param symmetric - The matrix is symmetric and not indefinite. It halves the work, and the pivots must be positive.
 * @throws BreakdownError
 */
export function stencilIlu(matrix: CsrMatrix, blocks: BlockOrder, symmetric: boolean): StencilFactors {
  const { inverse, pivots, factor } = placeTriangles(matrix, blocks.order, blocks, true);
  factor(symmetric);
  const reciprocals = pivots();
  for (let i = 0; i < reciprocals.length; i++) {
    if (Number.isFinite(reciprocals[i]) && (symmetric ? reciprocals[i] > 0 : reciprocals[i] !== 0)) continue;
    const error = new BreakdownError("ILU(0)", blocks.order[i], 1 / reciprocals[i], "Allow more fill.");
    inverse.dispose();
    throw error;
  }
  return inverse;
}

/** Moves the factors of the reordered matrix to the kernels. */
export function stencilFactors(factorization: IncompleteFactorization, blocks: BlockOrder): StencilFactors {
  const { lower, upper } = factorization.factors();
  for (let i = 0; i < lower.rows; i++) lower.values[lower.rowStarts[i + 1] - 1] = 0;
  const unchanged = blocks.order.map((_, i) => i);
  const { inverse, pivots } = placeTriangles(lower.add(upper), unchanged, blocks, false);
  const diagonal = pivots();
  for (let i = 0; i < diagonal.length; i++) diagonal[i] = 1 / diagonal[i];
  return inverse;
}
