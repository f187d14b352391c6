import { defineKernel, type Kernel, type KernelParameters, kernelFamily } from "./runtime/kernel.js";
import type { Code, Variable } from "./wasm/code.js";
import { at, type Int, int, pair, real } from "./wasm/instructions.js";

// A tile of C stays in registers: 8 accumulators and 6 operands. Larger tiles spill.
const tileRows = 4;
const tilePairs = 2;
const tileColumns = 2 * tilePairs;
/** A packed strip of B, depthBlock × tileColumns, stays in the first cache, and a block of A in the second. */
const depthBlock = 256;
const rowBlock = 144;

/** Doubles that `gemm` needs at `pack`. */
export const gemmScratch: number = (depthBlock + 1) * tileColumns;

type Integer = "m" | "n" | "k" | "aStride" | "bStride" | "cStride";
export type GemmKernel = Kernel<"a" | "b" | "c" | "pack" | Integer | "alpha">;
type Parameters = KernelParameters<"a" | "b" | "c" | "pack" | Integer, "alpha">;

export interface GemmOptions {
  /** A is stored as k × m. */
  readonly transposeA?: boolean;
  /** B is stored as n × k. */
  readonly transposeB?: boolean;
  /** Add to C rather than overwrite it. */
  readonly accumulate?: boolean;
}

/** pack[l][j] = alpha · B[from + l][column + j] for l < depth; columns beyond the last repeat it. */
function packStrip(code: Code, p: Parameters, transposeB: boolean, from: Int, depth: Int, column: Int): void {
  const [rowStep, columnStep] = transposeB ? [1, p.bStride] : [p.bStride, 1];
  const alpha = code.let(pair.splat(p.alpha));
  const target = code.let(p.pack);
  const row = code.let(at(p.b, int.add(int.mul(from, rowStep), int.mul(column, columnStep))));
  const copy = (read: (v: number) => ReturnType<typeof pair.load>): void =>
    void code.for(0, depth, 1, () => {
      for (let v = 0; v < tilePairs; v++) code.store(target, pair.mul(alpha, read(v)), 2 * v);
      code.advance(target, 8 * tileColumns);
      code.set(row, at(row, rowStep));
    });
  const gather = (): void => {
    const last = code.let(int.sub(int.sub(p.n, 1), column));
    const offsets = Array.from({ length: tileColumns }, (_, j) => code.let(int.mul(int.min(j, last), columnStep)));
    copy((v) => pair.join(real.load(at(row, offsets[2 * v])), real.load(at(row, offsets[2 * v + 1]))));
  };
  if (transposeB) gather();
  else code.if(int.le(int.add(column, tileColumns), p.n), () => copy((v) => pair.load(row, 2 * v)), gather);
}

interface Tile {
  readonly row: Int;
  readonly rows: number;
  readonly column: Int;
  readonly from: Int;
  readonly depth: Int;
  /** Whether to add to C. */
  readonly adds: Int;
}

function storeTile(code: Code, p: Parameters, tile: Tile, sums: readonly Variable<"v128">[][]): void {
  const corner = code.let(at(p.c, int.add(int.mul(tile.row, p.cStride), tile.column)));
  const eachRow = (write: (target: Int, sums: readonly Variable<"v128">[]) => void): void => {
    for (const [i, row] of sums.entries()) write(code.let(at(corner, int.mul(p.cStride, i))), row);
  };
  const whole = (adds: boolean) => (): void =>
    eachRow((target, row) => {
      for (const [v, sum] of row.entries())
        code.store(target, adds ? pair.add(sum, pair.load(target, 2 * v)) : sum, 2 * v);
    });
  const edge = (): void =>
    eachRow((target, row) => {
      for (let j = 0; j < tileColumns - 1; j++) {
        const value = real.add(
          pair.lane(row[j >> 1], j % 2 === 0 ? 0 : 1),
          real.select(tile.adds, real.load(target, j), 0),
        );
        code.if(int.lt(int.add(tile.column, j), p.n), () => code.store(target, value, j));
      }
    });
  code.if(int.le(int.add(tile.column, tileColumns), p.n), () => code.if(tile.adds, whole(true), whole(false)), edge);
}

function multiplyTile(code: Code, p: Parameters, transposeA: boolean, tile: Tile): void {
  const sums = Array.from({ length: tile.rows }, () => Array.from({ length: tilePairs }, () => code.let(pair.of(0))));
  const rowsOfA = transposeA
    ? [code.let(at(p.a, int.add(int.mul(tile.from, p.aStride), tile.row)))]
    : sums.map((_, i) => code.let(at(p.a, int.add(int.mul(int.add(tile.row, i), p.aStride), tile.from))));
  const step = transposeA ? code.let(int.shl(p.aStride, 3)) : 8;
  const strip = code.let(p.pack);
  const end = code.let(at(p.pack, int.mul(tile.depth, tileColumns)));
  code.while(int.ne(strip, end), () => {
    const b = sums[0].map((_, v) => code.let(pair.load(strip, 2 * v)));
    for (const [i, row] of sums.entries()) {
      const a = code.let(transposeA ? pair.loadSplat(rowsOfA[0], i) : pair.loadSplat(rowsOfA[i]));
      for (const [v, sum] of row.entries()) code.set(sum, pair.multiplyAdd(a, b[v], sum));
    }
    for (const pointer of rowsOfA) code.advance(pointer, step);
    code.advance(strip, 8 * tileColumns);
  });
  storeTile(code, p, tile, sums);
}

const variants = kernelFamily(
  (transposeA: boolean, transposeB: boolean, accumulate: boolean): GemmKernel =>
    defineKernel(
      {
        name: "gemm",
        pointers: ["a", "b", "c", "pack"],
        integers: ["m", "n", "k", "aStride", "bStride", "cStride"],
        reals: ["alpha"],
        cost: ({ m, n, k }) => 2 * m * n * k,
      },
      (code, p) => {
        code.for(0, int.max(p.k, 1), depthBlock, (from) => {
          const depth = code.let(int.min(depthBlock, int.sub(p.k, from)));
          const adds = accumulate ? 1 : from;
          code.for(0, p.m, rowBlock, (top) => {
            const bottom = code.let(int.min(p.m, int.add(top, rowBlock)));
            code.for(0, p.n, tileColumns, (column) => {
              packStrip(code, p, transposeB, from, depth, column);
              const tile = (rows: number) => (row: Int) =>
                multiplyTile(code, p, transposeA, { row, rows, column, from, depth, adds });
              const rest = code.for(top, int.sub(bottom, tileRows - 1), tileRows, tile(tileRows));
              code.for(rest, bottom, 1, tile(1));
            });
          });
        });
      },
    ),
);

/**
 * The dense product C = alpha · A B, with C m × n, A m × k and B k × n, all row-major; a stride is the distance between
 * the rows as stored. `pack` is scratch of `gemmScratch` doubles. An entry does not depend on how C is cut into calls.
 */
export function gemm({ transposeA = false, transposeB = false, accumulate = false }: GemmOptions = {}): GemmKernel {
  return variants(transposeA, transposeB, accumulate);
}
