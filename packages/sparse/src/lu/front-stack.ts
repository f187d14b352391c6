import { type Address, gemm, gemmScratch, Program, Workspace } from "@knotwork/kernels";
import { workspaceLimitBytes } from "@knotwork/kernels/internal";
import { divideKernel, extendKernel, packKernel, pivotKernel } from "./front-kernels.js";

/** Rows are factored in blocks of these heights, one within the other. The last is also the width of `divideKernel`. */
const blockHeights = [64, 8];
const taskFlops = 1e6;

type Layout = Readonly<Record<"pack" | "status" | "rowNames" | "columnNames" | "stack", Address>>;

/** Doubles that a front needs above the stack: itself, and its part of L packed. */
export const frontDoubles = (size: number): number => Math.ceil(1.25 * size * size);

/** The front at hand, on top of the stack of the blocks that earlier fronts have left for their parents. */
export class FrontStack {
  /** The doubles on the stack. */
  top = 0;
  readonly #unknowns: number;
  #workspace: Workspace;
  #layout: Layout;
  #capacity: number;
  #size = 0;

  constructor(unknowns: number, capacity: number) {
    this.#unknowns = unknowns;
    this.#capacity = capacity;
    [this.#workspace, this.#layout] = this.#plan();
  }

  /** Starts a front of zeros, and returns it. */
  open(size: number): Float64Array {
    const needed = this.top + frontDoubles(size);
    if (needed > this.#capacity) {
      const [old, stack] = [this.#workspace, this.#workspace.view(this.#layout.stack, this.top)];
      this.#capacity = Math.max(needed, Math.floor(Math.min(1.5 * needed, (0.9 * workspaceLimitBytes) / 8)));
      [this.#workspace, this.#layout] = this.#plan();
      try {
        this.#workspace.view(this.#layout.stack, this.top).set(stack);
      } finally {
        old.dispose();
      }
    }
    this.#size = size;
    return this.#workspace.view(this.#entry(0, 0), size * size).fill(0);
  }

  /** Two lists with an integer for each row and each column of the front. */
  lists(): [rows: Int32Array, columns: Int32Array] {
    const { rowNames, columnNames } = this.#layout;
    return [this.#workspace.integerView(rowNames, this.#size), this.#workspace.integerView(columnNames, this.#size)];
  }

  /** Adds a block of the stack to the rows and columns of the front that `lists` hold. */
  extend(offset: number, blockSize: number): void {
    const { stack, rowNames: rowPlaces, columnNames: columnPlaces } = this.#layout;
    const [front, block] = [this.#entry(0, 0), stack + offset];
    this.#workspace.call(extendKernel(), { front, block, rowPlaces, columnPlaces, size: this.#size, blockSize });
  }

  /** Eliminates what it stably can of the first `summed` unknowns, permuting `lists` along. Returns how many. */
  factor(summed: number): number {
    const pivots = this.#factorRows(0, summed, summed, 0);
    this.#eliminate(summed, this.#size, 0, pivots);
    return pivots;
  }

  /** The pivot rows, and the pivot columns of the other rows. Valid until `close`. */
  factors(pivots: number): [upper: Float64Array, lower: Float64Array] {
    const [size, workspace] = [this.#size, this.#workspace];
    const [target, rows] = [this.#entry(size, 0), size - pivots];
    workspace.call(packKernel(), { target, source: this.#entry(pivots, 0), rows, columns: pivots, size });
    return [workspace.view(this.#entry(0, 0), pivots * size), workspace.view(target, rows * pivots)];
  }

  /** Replaces the stack from `offset` on by what is left of the front. */
  close(pivots: number, offset: number): void {
    const [size, rows] = [this.#size, this.#size - pivots];
    const [target, source] = [this.#layout.stack + offset, this.#entry(pivots, pivots)];
    this.#workspace.call(packKernel(), { target, source, rows, columns: rows, size });
    this.top = offset + rows * rows;
  }

  dispose(): void {
    this.#workspace.dispose();
  }

  #plan(): [Workspace, Layout] {
    const workspace = new Workspace();
    const [rowNames, columnNames] = [0, 1].map(() => workspace.allocate(Math.ceil(this.#unknowns / 2)));
    const [pack, status] = [workspace.scratch(gemmScratch), workspace.allocate(1)];
    return [workspace, { pack, status, rowNames, columnNames, stack: workspace.allocate(this.#capacity) }];
  }

  #entry(row: number, column: number): Address {
    return this.#layout.stack + this.top + row * this.#size + column;
  }

  /** Returns the first of the rows `from` … `to − 1` that found no pivot. Such rows try again with the next block. */
  #factorRows(from: number, to: number, summed: number, depth: number): number {
    if (depth === blockHeights.length) {
      const { rowNames, columnNames, status } = this.#layout;
      const front = this.#entry(0, 0);
      this.#workspace.call(pivotKernel(), { front, rowNames, columnNames, status, size: this.#size, summed, from, to });
      return this.#workspace.integerView(status, 1)[0];
    }
    let done = from;
    for (let end = from; end < to; ) {
      end = Math.min(to, end + blockHeights[depth]);
      const next = this.#factorRows(done, end, summed, depth + 1);
      this.#eliminate(end, to, done, next);
      done = next;
    }
    return done;
  }

  /** Applies the pivots `first` … `end − 1` to the rows `from` … `to − 1`. */
  #eliminate(from: number, to: number, first: number, end: number): void {
    if (from === to || first === end) return;
    const [size, workspace, { pack }] = [this.#size, this.#workspace, this.#layout];
    const kernel = gemm({ accumulate: true });
    const step = blockHeights[blockHeights.length - 1];
    const onRows = (call: Workspace["call"], row: number, m: number): void => {
      const subtract = (column: number, n: number): void => {
        if (column === first || n === 0) return;
        const [a, b, c] = [this.#entry(row, first), this.#entry(first, column), this.#entry(row, column)];
        call(kernel, {
          a,
          b,
          c,
          pack,
          m,
          n,
          k: column - first,
          aStride: size,
          bStride: size,
          cStride: size,
          alpha: -1,
        });
      };
      for (let column = first; column < end; column += step) {
        const width = Math.min(step, end - column);
        subtract(column, width);
        call(divideKernel(width), {
          x: this.#entry(row, column),
          triangle: this.#entry(column, column),
          rows: m,
          size,
        });
      }
      subtract(end, size - end);
    };
    const flops = 2 * (to - from) * (end - first) * (size - first);
    const tasks = Math.floor(Math.min(flops / taskFlops, (to - from) / 24, 4 * workspace.threads));
    if (tasks < 2 || workspace.threads === 1) {
      onRows(workspace.call.bind(workspace), from, to - from);
      return;
    }
    const height = 4 * Math.ceil((to - from) / (4 * tasks));
    const record = (call: Workspace["call"], task: number): void =>
      onRows(call, from + task * height, Math.min(height, to - from - task * height));
    new Program().stage(workspace, Math.ceil((to - from) / height), record).run();
  }
}
