// Two matrices of one pattern times many vectors. Each entry is read once for a strip of up to ten vectors, and each
// number of the strip once for both matrices, so the product runs at the speed of a dense one.
import { at, defineKernel, int, type Kernel, kernelFamily, pair } from "@knotwork/kernels";
import type { PairPattern } from "../grid/line.js";
import { range } from "../memo.js";
import { blockSizes } from "../operator/tensor-block.js";

/** The layers from `from`, stored as [function][lane] with an even number of lanes. */
export interface Strip {
  readonly from: number;
  readonly lanes: number;
}

/** Strips of 8 lanes, and of 10 where that avoids a narrow one, which would take as long as a full one. */
export function stripsOf(layers: number): Strip[] {
  const pairs = Math.ceil(layers / 2);
  const count = Math.max(Math.floor(pairs / 4), Math.ceil(pairs / 5));
  let from = 0;
  return range(count).map((k) => {
    const lanes = 2 * Math.floor((pairs + k) / count);
    from += lanes;
    return { from: from - lanes, lanes };
  });
}

/** For each entry of a row of a `TensorBlock`, in bytes: where its value is, and where its column is in a strip. */
export function rowOffsets([p1, p2, p3]: readonly PairPattern[], lanes: number): Int32Array {
  const [size1, size2] = blockSizes([p1, p2]);
  const offsets: number[] = [];
  for (let d3 = 0; d3 < p3.width; d3++) {
    for (let d2 = 0; d2 < p2.width; d2++) {
      for (let d1 = 0; d1 < p1.width; d1++)
        offsets.push(8 * ((d3 * size2 + d2) * size1 + d1), 8 * lanes * ((d3 * p2.columns + d2) * p1.columns + d1));
    }
  }
  return Int32Array.from(offsets);
}

type Names =
  "first" | "second" | "x" | "z" | "offsets" | "columns" | "entries" | "from" | "to" | "width" | "zStride" | "zSecond";

/** z[matrix · zSecond + lane · zStride + i − from] = Σ entries of row i · x[column][lane], for the rows from ≤ i < to of a line. */
export const stripProduct: (lanes: number, matrices: number) => Kernel<Names> = kernelFamily(
  (lanes: number, matrices: number) =>
    defineKernel(
      {
        name: "stripProduct",
        pointers: ["first", "second", "x", "z", "offsets", "columns"],
        integers: ["entries", "from", "to", "width", "zStride", "zSecond"],
        cost: ({ entries, from, to }) => 2 * lanes * matrices * entries * (to - from),
      },
      (code, p) => {
        const end = code.let(at(p.offsets, p.entries));
        code.for(p.from, p.to, 1, (i) => {
          const rows = [p.first, p.second]
            .slice(0, matrices)
            .map((values) => code.let(at(values, int.mul(i, p.width))));
          const x = code.let(at(p.x, int.mul(int.load(int.add(p.columns, int.shl(i, 2))), lanes)));
          const sums = rows.map(() => range(lanes / 2).map(() => code.let(pair.of(0))));
          const entry = code.let(p.offsets);
          code.while(int.ne(entry, end), () => {
            const offset = code.let(int.load(entry));
            const source = code.let(int.add(x, int.load(entry, 1)));
            const weights = rows.map((row) => code.let(pair.loadSplat(int.add(row, offset))));
            for (const v of range(lanes / 2)) {
              const value = code.let(pair.load(source, 2 * v));
              for (const [m, own] of sums.entries()) code.set(own[v], pair.multiplyAdd(weights[m], value, own[v]));
            }
            code.advance(entry, 8);
          });
          for (const [m, own] of sums.entries()) {
            const target = code.let(at(p.z, int.add(int.mul(p.zSecond, m), int.sub(i, p.from))));
            for (const lane of range(lanes)) {
              code.store(target, pair.lane(own[lane >> 1], lane % 2 === 0 ? 0 : 1));
              code.set(target, at(target, p.zStride));
            }
          }
        });
      },
    ),
);
