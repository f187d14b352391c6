import {
  type Address,
  at,
  type Call,
  defineKernel,
  gemm,
  gemmScratch,
  kernelFamily,
  Program,
  pair,
  Workspace,
} from "@knotwork/kernels";
import { type DenseMatrix, denseMatrix } from "../dense/matrix.js";
import { axpy } from "../vector.js";

/** Vectors `from` to `to`, the latter excluded. */
export type Range = readonly [from: number, to: number];

const tasks = 8;
const stripLength = 256;

/** Up to `capacity` long vectors v with their images K v and M v, and the dense products on them, run on all threads. */
export class SearchSpace {
  /** Each holds its vectors one after the other. */
  readonly basis: Address;
  readonly stiffness: Address;
  readonly mass: Address;
  readonly #workspace = new Workspace();
  readonly #length: number;
  /** A multiple of the cache line, but not of the page, so that the vectors use different cache sets. */
  readonly #stride: number;
  readonly #small: Address;
  readonly #strip: Address;
  readonly #pack: Address;

  constructor(length: number, capacity: number) {
    const workspace = this.#workspace;
    this.#length = length;
    this.#stride = 8 * (Math.ceil(length / 8) | 1);
    [this.basis, this.stiffness, this.mass] = [0, 1, 2].map(() => workspace.allocate(capacity * this.#stride));
    this.#small = workspace.allocate(tasks * capacity * capacity);
    this.#strip = workspace.scratch(capacity * stripLength);
    this.#pack = workspace.scratch(gemmScratch);
  }

  vector(block: Address, index: number): Float64Array {
    return this.#workspace.view(block + index * this.#stride, this.#length);
  }

  /** The inner products of some vectors of one block (rows) with some of another (columns). */
  products(left: Address, [top, bottom]: Range, right: Address, [first, end]: Range): DenseMatrix {
    const [m, n, stride] = [bottom - top, end - first, this.#stride];
    this.#inPieces((call, start, k, task) => {
      const [a, b, c] = [left + top * stride + start, right + first * stride + start, this.#small + task * m * n];
      call(gemm({ transposeB: true }), {
        a,
        b,
        c,
        m,
        n,
        k,
        aStride: stride,
        bStride: stride,
        cStride: n,
        pack: this.#pack,
        alpha: 1,
      });
    });
    const sum = denseMatrix(m, n);
    for (let task = 0; task < tasks; task++)
      axpy(1, this.#workspace.view(this.#small + task * m * n, m * n), sum.values);
    return sum;
  }

  /** In each block, vector `target + i` ← Σ_j weights[i][j] · vector `source + j`. The two ranges may overlap. */
  combine(blocks: readonly Address[], weights: DenseMatrix, source: number, target: number): void {
    const { rows: m, columns: k } = weights;
    const [stride, strip, pack, a] = [this.#stride, this.#strip, this.#pack, this.#small];
    this.#workspace.view(a, m * k).set(weights.values);
    this.#inPieces((call, start, count) => {
      for (const block of blocks) {
        for (let done = 0; done < count; done += stripLength) {
          const [n, origin] = [Math.min(stripLength, count - done), block + start + done];
          call(copyRows(), { source: origin + source * stride, target: strip, rows: k, count: n, stride });
          call(gemm(), {
            a,
            b: strip,
            c: origin + target * stride,
            m,
            n,
            k,
            aStride: k,
            bStride: stripLength,
            cStride: stride,
            pack,
            alpha: 1,
          });
        }
      }
    });
  }

  dispose(): void {
    this.#workspace.dispose();
  }

  /** Cuts the vectors into the same pieces for any number of threads. */
  #inPieces(record: (call: Call, start: number, count: number, task: number) => void): void {
    const cut = (task: number) => Math.floor((task * this.#length) / tasks);
    new Program()
      .stage(this.#workspace, tasks, (call, task) => record(call, cut(task), cut(task + 1) - cut(task), task))
      .run();
  }
}

/** Copies the first `count` entries of rows that lie `stride` apart into a strip, and perhaps one entry more. */
const copyRows = kernelFamily(() =>
  defineKernel(
    { name: "copyRows", pointers: ["source", "target"], integers: ["rows", "count", "stride"] },
    (code, p) => {
      code.for(0, p.rows, 1, () => {
        code.for(0, p.count, 2, (i) => code.store(at(p.target, i), pair.load(at(p.source, i))));
        code.set(p.source, at(p.source, p.stride));
        code.set(p.target, at(p.target, stripLength));
      });
    },
  ),
);
