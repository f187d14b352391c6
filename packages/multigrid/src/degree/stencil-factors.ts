import { type Address, Program, requireMemory, Workspace } from "@knotwork/kernels";
import { type LinearOperator, operatorFromFunction, SingularMatrixError } from "@knotwork/linalg";
import { BreakdownError, CsrMatrix, type IncompleteFactorization, type SparseFactorization } from "@knotwork/sparse";
import { coarseSolver } from "../coarse-solver.js";
import { allIndices } from "../indices.js";
import type { BlockOrder } from "./block-order.js";
import { factorRows, type RowsKernel, substituteRows } from "./stencil-kernels.js";
import { fillStencils, type StencilLayout, stencilLayout } from "./stencil-layout.js";

type Rows = readonly [from: number, to: number];

/** The engine optimizes a kernel only between calls, so a call gets about this many operations. */
const operationsPerCall = 1e6;

/** The two triangles and the diagonal of a reordered matrix, in a workspace. */
class Triangles {
  readonly workspace = new Workspace();
  readonly layout: StencilLayout;
  readonly size: number;
  /** The rows of each block, the longest first, and those of the separator. */
  readonly blocks: readonly Rows[];
  readonly separator: Rows;
  readonly #addresses: Record<"table" | "stencils" | "values" | "pivots", Address>;
  readonly #vector: Address;
  readonly #row: Address;

  constructor(matrix: CsrMatrix, { order, starts }: BlockOrder) {
    const { workspace } = this;
    this.size = order.length;
    this.layout = stencilLayout(matrix, order);
    this.blocks = starts
      .slice(1)
      .map((to, block): Rows => [starts[block], to])
      .sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
    this.separator = [starts[this.blocks.length], this.size];
    this.#addresses = {
      table: workspace.constant(this.layout.table),
      stencils: workspace.constant(this.layout.stencils),
      values: workspace.allocate(this.layout.entries),
      pivots: workspace.allocate(this.size),
    };
    this.#vector = workspace.allocate(this.size);
    this.#row = workspace.scratch(this.size);
    requireMemory(workspace.bytes, "An incomplete factorization", "Lower the subdivisions, or use multigrid in h.");
    fillStencils(this.layout, matrix, order, this.values, this.pivots);
  }

  get values(): Float64Array {
    return this.workspace.view(this.#addresses.values, this.layout.entries);
  }

  get pivots(): Float64Array {
    return this.workspace.view(this.#addresses.pivots, this.size);
  }

  /** Eliminates the blocks. The rows of the separator then do not depend on each other. */
  factor(symmetric: boolean): void {
    const [from, to] = this.separator;
    const cut = (k: number): number => from + Math.floor((k * (to - from)) / 8);
    const parts = Array.from({ length: 8 }, (_, k): Rows => [cut(k), cut(k + 1)]);
    const rowCost = (1 + this.layout.entries / this.size) ** 2;
    this.#sweep([this.blocks, parts], factorRows(this.layout.width, symmetric), this.#row, rowCost).run();
  }

  /** (L U)⁻¹ in the numbering before `order`. `schur`, which it takes over, stands for U on the separator. */
  inverse(order: Int32Array, schur?: SparseFactorization): LinearOperator {
    const { workspace, size, blocks, separator } = this;
    const rowCost = 4 * (1 + this.layout.entries / size);
    const [forward, backward] = [[blocks, [separator]], schur ? [blocks] : [[separator], blocks]].map((stages, k) =>
      this.#sweep(stages, substituteRows(this.layout.width, k === 1), this.#vector, rowCost, k === 1),
    );
    const apply = (x: Float64Array, y: Float64Array): void => {
      const local = workspace.view(this.#vector, size);
      for (let i = 0; i < size; i++) local[i] = x[order[i]];
      forward.run();
      if (schur) local.set(schur.solve(local.subarray(separator[0])), separator[0]);
      backward.run();
      for (let i = 0; i < size; i++) y[order[i]] = local[i];
    };
    const dispose = (): void => {
      workspace.dispose();
      schur?.dispose();
    };
    return operatorFromFunction(size, size, apply, { dispose });
  }

  #sweep(
    stages: readonly (readonly Rows[])[],
    kernel: RowsKernel,
    x: Address,
    rowCost: number,
    descends = false,
  ): Program {
    const program = new Program();
    const chunk = Math.ceil(operationsPerCall / rowCost);
    const fixed = { ...this.#addresses, x, eliminated: this.separator[0] };
    for (const tasks of stages) {
      program.stage(this.workspace, tasks.length, (call, task) => {
        const [first, end] = tasks[task];
        for (let done = 0; done < end - first; done += chunk) {
          const count = Math.min(chunk, end - first - done);
          const from = descends ? end - done - count : first + done;
          call(kernel, { ...fixed, from, to: from + count, work: Math.ceil((count * rowCost) / 1000) });
        }
      });
    }
    return program;
  }
}

/** Moves the Schur complement out of the triangles. Of a symmetric one they hold only the upper half. */
function takeSchurComplement({ layout, separator, values: stored, pivots }: Triangles, symmetric: boolean): CsrMatrix {
  const { table, stencils } = layout;
  const [first, end] = separator;
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, entry: number): void => {
    rowIndices.push(row - first);
    columnIndices.push(column - first);
    values.push(entry);
  };
  for (let i = first; i < end; i++) {
    add(i, i, pivots[i]);
    for (let entry = 4 * i; entry < 4 * i + 4; entry += 2) {
      for (let run = 2 * table[entry], place = table[entry + 1]; stencils[run + 1] > 0; run += 2) {
        for (let j = i + stencils[run], last = j + stencils[run + 1]; j < last; j++, place++) {
          if (j < first) continue;
          if (j > i || !symmetric) add(i, j, stored[place]);
          if (j > i && symmetric) add(j, i, stored[place]);
          stored[place] = 0;
        }
      }
    }
  }
  return CsrMatrix.fromTriplets({ rows: end - first, columns: end - first, rowIndices, columnIndices, values });
}

/**
 * ILU(0) in the blocks, a thread for each, and a direct solver for the Schur complement that this leaves on the pattern
 * of the separator. Dropping fill there too is unstable with penalties, and at high degree.
 * @param symmetric - The matrix is symmetric and not indefinite. It halves the work, and the pivots must be positive.
 * @throws BreakdownError
 */
export function stencilIlu(matrix: CsrMatrix, blocks: BlockOrder, symmetric: boolean): LinearOperator {
  const triangles = new Triangles(matrix, blocks);
  const [first, end] = triangles.separator;
  const failure = (i: number, pivot: number) =>
    new BreakdownError("ILU(0)", blocks.order[i], pivot, "Allow more fill.");
  try {
    triangles.factor(symmetric);
    const { pivots } = triangles;
    for (let i = 0; i < first; i++)
      if (!(Number.isFinite(pivots[i]) && (symmetric ? pivots[i] > 0 : pivots[i] !== 0)))
        throw failure(i, 1 / pivots[i]);
    if (first === end) return triangles.inverse(blocks.order);
    const schur = takeSchurComplement(triangles, symmetric);
    if (!schur.values.every(Number.isFinite)) throw failure(first, Number.NaN);
    return triangles.inverse(blocks.order, coarseSolver(schur));
  } catch (error) {
    triangles.workspace.dispose();
    throw error instanceof SingularMatrixError ? failure(first, 0) : error;
  }
}

/** Moves the factors of the reordered matrix to the kernels. */
export function stencilFactors(factorization: IncompleteFactorization, { order, starts }: BlockOrder): LinearOperator {
  const { lower, upper } = factorization.factors();
  for (let i = 0; i < lower.rows; i++) lower.values[lower.rowStarts[i + 1] - 1] = 0;
  const triangles = new Triangles(lower.add(upper), { order: allIndices(order.length), starts });
  const { pivots } = triangles;
  for (let i = 0; i < pivots.length; i++) pivots[i] = 1 / pivots[i];
  return triangles.inverse(order);
}
