import { entrySize, headerSize } from "./row-table.js";
import { defineKernel, type Kernel, type KernelParameters, kernelFamily } from "./runtime/kernel.js";
import type { Code, Variable } from "./wasm/code.js";
import { at, type Int, int, pair, real, type Value } from "./wasm/instructions.js";

type Names = "table" | "source" | "target" | "lanes" | "sourceStride" | "targetStride" | "entries";
export type CombineRowsKernel = Kernel<Names>;

export interface CombineRowsOptions {
  /** Write lane l of row r to target[l · targetStride + r], so that the next contraction again runs along lanes. */
  readonly transpose?: boolean;
  /** Add to the target rather than overwrite it. */
  readonly accumulate?: boolean;
}

/** Long rows are worked in strips of this many lanes, so that neighbouring blocks find their sources in the cache. */
const stripLanes = 256;

interface Tile extends CombineRowsOptions {
  readonly firstEntry: Int;
  readonly endEntry: Int;
  readonly row: Int;
  readonly height: number;
  readonly lane: Int;
  readonly width: number;
}

function storeTile(code: Code, p: KernelParameters<Names>, tile: Tile, sums: readonly Variable<"v128">[][]): void {
  const write = (target: Int, value: Value<"v128">, offset: number, lane?: 0 | 1): void => {
    if (lane === undefined)
      code.store(target, tile.accumulate ? pair.add(value, pair.load(target, offset)) : value, offset);
    else
      code.store(
        target,
        tile.accumulate ? real.add(pair.lane(value, lane), real.load(target)) : pair.lane(value, lane),
      );
  };
  const [major, minor] = tile.transpose ? [tile.lane, tile.row] : [tile.row, tile.lane];
  const target = code.let(at(p.target, int.add(int.mul(major, p.targetStride), minor)));
  for (let line = 0; line < (tile.transpose ? tile.width : tile.height); line++) {
    if (line > 0) code.set(target, at(target, p.targetStride));
    const [v, lane] = [line >> 1, line % 2 === 0 ? 0 : 1] as const;
    if (!tile.transpose)
      for (const [k, sum] of sums[line].entries()) write(target, sum, 2 * k, tile.width === 1 ? 0 : undefined);
    else if (tile.height === 2) write(target, pair.shuffle(sums[0][v], sums[1][v], lane, lane + 2), 0);
    else write(target, sums[0][v], 0, lane);
  }
}

function combineTile(code: Code, p: KernelParameters<Names>, tile: Tile): void {
  const pairs = Math.ceil(tile.width / 2);
  const sums = Array.from({ length: tile.height }, () => Array.from({ length: pairs }, () => code.let(pair.of(0))));
  const entry = code.let(int.of(tile.firstEntry));
  const origin = code.let(at(p.source, tile.lane));
  code.while(int.ne(entry, tile.endEntry), () => {
    const source = code.let(int.add(origin, int.mul(int.load(entry, 4), p.sourceStride)));
    const weights = sums.map((_, i) => code.let(pair.loadSplat(entry, i)));
    for (let v = 0; v < pairs; v++) {
      const value = code.let(tile.width === 1 ? pair.loadOne(source) : pair.load(source, 2 * v));
      for (const [i, row] of sums.entries()) code.set(row[v], pair.multiplyAdd(weights[i], value, row[v]));
    }
    code.advance(entry, 8 * entrySize);
  });
  storeTile(code, p, tile, sums);
}

const variants = kernelFamily(
  (transpose: boolean, accumulate: boolean): CombineRowsKernel =>
    defineKernel(
      {
        name: transpose ? "combineRowsTransposed" : "combineRows",
        pointers: ["table", "source", "target"],
        integers: ["lanes", "sourceStride", "targetStride", "entries"],
        cost: ({ lanes, entries }) => 2 * lanes * entries,
      },
      (code, p) => {
        code.set(p.sourceStride, int.shl(p.sourceStride, 3));
        code.for(0, p.lanes, stripLanes, (stripStart) => {
          const stripEnd = code.let(int.min(p.lanes, int.add(stripStart, stripLanes)));
          const block = code.let(p.table);
          code.while(int.load(block, 2), () => {
            const firstEntry = code.let(at(block, headerSize));
            const endEntry = code.let(at(firstEntry, int.mul(int.load(block), entrySize)));
            const row = code.let(int.load(block, 1));
            const alongLanes = (height: number) => (): void => {
              let next: Int = stripStart;
              for (const width of [8, 2, 1]) {
                next = code.for(next, int.sub(stripEnd, width - 1), width, (lane) =>
                  combineTile(code, p, { firstEntry, endEntry, row, height, lane, width, transpose, accumulate }),
                );
              }
            };
            code.if(int.eq(int.load(block, 2), 2), alongLanes(2), alongLanes(1));
            code.set(block, endEntry);
          });
        });
      },
    ),
);

/**
 * A sparse matrix, packed by `packRows`, times a dense one: target[r][l] = Σ_c weight[r][c] · source[c][l] for l < lanes.
 * This is one step of sum factorization. Rows lie `sourceStride` and `targetStride` doubles apart, and must not overlap.
 */
export function combineRows({ transpose = false, accumulate = false }: CombineRowsOptions = {}): CombineRowsKernel {
  return variants(transpose, accumulate);
}
