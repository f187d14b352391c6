import {
  type Address,
  at,
  type Call,
  defineKernel,
  int,
  kernelFamily,
  pair,
  real,
  type Workspace,
} from "@knotwork/kernels";
import { tensorSize } from "@knotwork/splines";
import type { PairPattern } from "../grid/line.js";
import type { Port } from "../grid/piece-sweep.js";
import { remembered } from "../memo.js";
import { indexBox, stridesOf } from "../space/index-box.js";

/**
 * The matrix between two windows, stored without indices: a tensor whose index in direction k is i · width + δ,
 * for test function i and trial function first[i] + δ. Direction 1 runs fastest.
 */
export interface TensorBlock {
  readonly workspace: Workspace;
  readonly values: Address;
  readonly patterns: readonly PairPattern[];
  readonly test: Port;
  readonly trial: Port;
}

export const blockSizes = (patterns: readonly PairPattern[]): number[] =>
  patterns.map(({ rows, width }) => rows * width);

/** y[i₂][i₁] (+)= Σ values[i₂, δ₂][i₁, δ₁] · x[first₂[i₂] + δ₂][first₁[i₁] + δ₁], unrolled over δ₁. */
const planeProduct = kernelFamily((width: number) =>
  defineKernel(
    {
      name: "planeProduct",
      pointers: ["values", "x", "y", "first1", "first2"],
      integers: ["rows1", "from2", "to2", "width2", "columns1", "adds"],
      cost: ({ rows1, from2, to2, width2 }) => 4 * width * rows1 * width2 * (to2 - from2),
    },
    (code, p) => {
      const lineBytes = code.let(int.mul(p.rows1, 8 * width));
      const xLineBytes = code.let(int.shl(p.columns1, 3));
      const entry = (list: typeof p.first1, index: typeof p.first1) => int.load(int.add(list, int.shl(index, 2)));
      code.for(p.from2, p.to2, 1, (i2) => {
        const rowValues = code.let(int.add(p.values, int.mul(int.mul(i2, p.width2), lineBytes)));
        code.prefetch(rowValues, int.mul(int.mul(p.rows1, width), p.width2));
        const xLine = code.let(int.add(p.x, int.mul(entry(p.first2, i2), xLineBytes)));
        const y = code.let(at(p.y, int.mul(i2, p.rows1)));
        code.for(0, p.rows1, 1, (i1) => {
          const values = code.let(at(rowValues, int.mul(i1, width)));
          const x = code.let(at(xLine, entry(p.first1, i1)));
          const sums = [0, 1, 2].map(() => code.let(pair.of(0)));
          code.for(0, p.width2, 1, () => {
            for (let k = 0; k < width; k += 2) {
              const load = k + 1 < width ? pair.load : pair.loadOne;
              code.set(sums[(k / 2) % 3], pair.multiplyAdd(load(values, k), load(x, k), sums[(k / 2) % 3]));
            }
            code.advance(values, lineBytes);
            code.advance(x, xLineBytes);
          });
          const total = code.let(pair.add(pair.add(sums[0], sums[1]), sums[2]));
          const before = real.select(p.adds, real.load(at(y, i1)), 0);
          code.store(at(y, i1), real.add(before, real.add(pair.lane(total, 0), pair.lane(total, 1))));
        });
      });
    },
  ),
);

const [zero, one] = [Int32Array.of(0), Int32Array.of(1)];
export const single: PairPattern = { rows: 1, columns: 1, width: 1, first: zero, low: zero, high: one };

/** The patterns of a block as those of three directions. */
export const inThreeDirections = ([first, second = single, third = single]: readonly PairPattern[]): PairPattern[] => [
  first,
  second,
  third,
];

/** Records the product for the rows i₃ and from2 ≤ i₂ < to2. */
export type RowsRecorder = (call: Call, i3: number, from2: number, to2: number, adds: boolean) => void;

const firstColumnsByBlock = new WeakMap<TensorBlock, Address[]>();

/** Where the workspace holds `first` of directions 1 and 2. The product plans them; relaxation, which comes later, reuses them. */
export function firstColumns(block: TensorBlock): Address[] {
  return remembered(firstColumnsByBlock, block, () =>
    inThreeDirections(block.patterns)
      .slice(0, 2)
      .map(({ first }) => block.workspace.constant(first)),
  );
}

export function productRecorder(block: TensorBlock): RowsRecorder {
  const { values, patterns, test, trial } = block;
  const [p1, p2, p3] = inThreeDirections(patterns);
  const [first1, first2] = firstColumns(block);
  const planeSize = tensorSize(blockSizes([p1, p2]));
  return (call, i3, from2, to2, adds) => {
    for (let j3 = p3.low[i3]; j3 < p3.high[i3]; j3++) {
      call(planeProduct(p1.width), {
        values: values + (i3 * p3.width + j3 - p3.first[i3]) * planeSize,
        x: trial.address + j3 * p1.columns * p2.columns,
        y: test.address + i3 * p1.rows * p2.rows,
        first1,
        first2,
        rows1: p1.rows,
        from2,
        to2,
        width2: p2.width,
        columns1: p1.columns,
        adds: Number(adds || j3 > p3.low[i3]),
      });
    }
  };
}

export function blockValues({ workspace, values, patterns }: TensorBlock): Float64Array {
  return workspace.view(values, tensorSize(blockSizes(patterns)));
}

/** Where the entries (i, i) of a block between a window and itself are stored. */
export function diagonalPlaces(patterns: readonly PairPattern[]): Int32Array {
  const strides = stridesOf(blockSizes(patterns));
  return indexBox(
    patterns.map(({ width, first }, k) => first.map((column, i) => (i * width + i - column) * strides[k])),
  );
}
