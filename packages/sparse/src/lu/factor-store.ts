import {
  type Address,
  at,
  defineKernel,
  type Int,
  int,
  kernelFamily,
  Program,
  real,
  Workspace,
} from "@knotwork/kernels";
import { integerAt } from "../cholesky/tiles.js";
import { touchPages } from "../direct/touch-pages.js";
import { dotProduct, subtractMultiple } from "./row-code.js";

/**
 * One front's share of a solve: with L then U, or with Uᵀ then Lᵀ. `block` holds the pivot rows, then the pivot columns of
 * the other rows. The forward step works within `input`; the backward step writes `output`.
 */
const sweepKernel = kernelFamily((transposed: boolean, backward: boolean) =>
  defineKernel(
    {
      name: "luSweep",
      pointers: ["block", "inputNames", "outputNames", "input", "output", "work"],
      integers: ["size", "pivots"],
    },
    (code, p) => {
      const work = (i: Int): Int => at(p.work, i);
      const input = (i: Int): Int => at(p.input, int.load(integerAt(p.inputNames, i)));
      const output = (i: Int): Int => at(p.output, int.load(integerAt(p.outputNames, i)));
      const copy = (target: (i: Int) => Int, source: (i: Int) => Int, from: Int, to: Int): void =>
        void code.for(from, to, 1, (i) => code.store(target(i), real.load(source(i))));
      const isUpper = transposed !== backward;
      const rows = isUpper ? p.pivots : p.size;

      copy(work, input, 0, backward ? p.pivots : p.size);
      if (backward) copy(work, output, p.pivots, p.size);
      code.for(0, rows, 1, (step) => {
        const i = backward ? code.let(int.sub(int.sub(rows, 1), step)) : step;
        const above = code.let(int.min(i, p.pivots));
        const row = code.let(at(p.block, int.add(int.mul(above, p.size), int.mul(int.sub(i, above), p.pivots))));
        const [from, count] = isUpper ? [int.add(i, 1), int.sub(int.sub(p.size, i), 1)] : [0, above];
        const value = code.let(real.load(work(i)));
        if (!transposed) code.set(value, real.sub(value, dotProduct(code, at(row, from), work(from), count)));
        if (isUpper) code.set(value, real.div(value, real.load(at(row, i))));
        code.store(work(i), value);
        if (transposed) subtractMultiple(code, work(from), value, at(row, from), count);
      });
      copy(backward ? output : input, work, 0, backward ? p.pivots : p.size);
    },
  ),
);

interface StoredFront {
  readonly block: Address;
  readonly rowNames: Address;
  readonly columnNames: Address;
  readonly size: number;
  readonly pivots: number;
}

interface Shelf {
  readonly workspace: Workspace;
  /** The input, the output and the work vector of a solve, one after another. */
  readonly vectors: Address;
  readonly fronts: StoredFront[];
  readonly end: Address;
  next: Address;
  /** By 2 · transposed + backward. */
  readonly programs: Program[];
}

export const storedDoubles = (size: number, pivots: number): number => pivots * (2 * size - pivots) + size + 1;

/** The finished parts of L and U, in as many workspaces as they turn out to need. */
export class FactorStore {
  readonly #unknowns: number;
  readonly #shelfDoubles: number;
  readonly #shelves: Shelf[] = [];
  readonly #expected: number;
  #stored = 0;

  /** `expected` doubles will be stored if no pivot is delayed. */
  constructor(unknowns: number, expected: number, shelfBytes: number = 2 ** 31) {
    this.#unknowns = unknowns;
    this.#expected = expected;
    this.#shelfDoubles = shelfBytes / 8;
  }

  add(upper: Float64Array, lower: Float64Array, rows: Int32Array, columns: Int32Array): void {
    const size = rows.length;
    const pivots = upper.length / size;
    const doubles = storedDoubles(size, pivots);
    let shelf = this.#shelves.at(-1);
    if (!shelf || shelf.next + doubles > shelf.end) shelf = this.#addShelf(doubles);
    const { workspace, next: block } = shelf;
    const rowNames = block + upper.length + lower.length;
    const columnNames = rowNames + Math.ceil(size / 2);
    workspace.view(block, upper.length).set(upper);
    workspace.view(block + upper.length, lower.length).set(lower);
    workspace.integerView(rowNames, size).set(rows);
    workspace.integerView(columnNames, size).set(columns);
    shelf.fronts.push({ block, rowNames, columnNames, size, pivots });
    shelf.next += doubles;
    this.#stored += doubles;
  }

  /** x = (LU)⁻¹ x, or (LU)⁻ᵀ x. */
  solve(x: Float64Array, transposed: boolean): void {
    const n = this.#unknowns;
    const shelves = this.#shelves;
    let holder: Float64Array | undefined;
    for (const [step, shelf] of [...shelves, ...shelves.toReversed()].entries()) {
      const vectors = shelf.workspace.view(shelf.vectors, 2 * n);
      if (step !== shelves.length) vectors.set(holder ?? x);
      this.#program(shelf, transposed, step >= shelves.length).run();
      holder = vectors;
    }
    if (holder) x.set(holder.subarray(n));
  }

  dispose(): void {
    for (const { workspace } of this.#shelves) workspace.dispose();
  }

  #addShelf(least: number): Shelf {
    const wanted = Math.max(0, this.#expected - this.#stored) + Math.max(this.#expected, this.#stored) / 8;
    const capacity = Math.max(least, Math.ceil(Math.min(wanted, this.#shelfDoubles)));
    const workspace = new Workspace();
    const [vectors, next] = [workspace.allocate(3 * this.#unknowns), workspace.allocate(capacity)];
    const shelf = { workspace, vectors, fronts: [], end: next + capacity, next, programs: [] };
    this.#shelves.push(shelf);
    touchPages(workspace, next, Math.min(capacity, this.#expected - this.#stored));
    return shelf;
  }

  #program({ workspace, vectors, fronts, programs }: Shelf, transposed: boolean, backward: boolean): Program {
    const index = 2 * Number(transposed) + Number(backward);
    programs[index] ??= new Program().stage(workspace, 1, (call) => {
      const kernel = sweepKernel(transposed, backward);
      const [input, output, work] = [0, 1, 2].map((k) => vectors + k * this.#unknowns);
      for (const { block, rowNames, columnNames, size, pivots } of backward ? fronts.toReversed() : fronts) {
        const [inputNames, outputNames] = transposed ? [columnNames, rowNames] : [rowNames, columnNames];
        call(kernel, { block, inputNames, outputNames, input, output, work, size, pivots });
      }
    });
    return programs[index];
  }
}
