// Pieces of code that the kernels of the factorization and of the solves share. A tile is 4 × 4, held in registers.
import { at, type Code, type Int, int, pair, type Value, type Variable } from "@knotwork/kernels";
import { field, recordSize } from "./panels.js";

/** `tile[j][h]` holds rows 2h and 2h + 1 of column j. */
export type Tile = readonly (readonly Variable<"v128">[])[];

export const four: readonly number[] = [0, 1, 2, 3];
export const halves: readonly number[] = [0, 1];

/** The pointer `count` integers after `pointer`. */
export const integerAt = (pointer: Int, count: Int): Value<"i32"> => int.add(pointer, int.shl(count, 2));
export const roundUp = (count: Int): Value<"i32"> => int.and(int.add(count, 3), -4);

export type PanelVariables = Record<keyof typeof field, Value<"i32">> & {
  readonly paddedWidth: Variable<"i32">;
  readonly diagonalStrips: Value<"i32">;
  /** The pointer to a strip. */
  strip(index: Int): Value<"i32">;
};

/** Reads the record of a panel. */
export function readPanel(code: Code, records: Int, values: Int, index: Int): PanelVariables {
  const record = code.let(integerAt(records, int.mul(index, recordSize)));
  const entries = Object.entries(field).map(([name, place]) => [name, int.load(record, place)]);
  const fields: Record<keyof typeof field, Value<"i32">> = Object.fromEntries(entries);
  const paddedWidth = code.let(roundUp(fields.width));
  const diagonalStrips = int.shr(paddedWidth, 2);
  const strip = (index: Int): Value<"i32"> => {
    const diagonal = code.let(int.min(index, diagonalStrips));
    const triangle = int.shl(int.mul(diagonal, int.add(diagonal, 1)), 3);
    const rectangle = int.shl(int.mul(paddedWidth, int.sub(index, diagonal)), 2);
    return at(values, int.add(fields.values, int.add(triangle, rectangle)));
  };
  return { ...fields, paddedWidth, diagonalStrips, strip };
}

/** tile[j][i] = Σ a[k][i] b[k][j] over the first `depth` columns of two strips. */
export function multiplyStrips(code: Code, a: Int, b: Int, depth: Int): Tile {
  const tile = four.map(() => halves.map(() => code.let(pair.of(0))));
  const [left, right] = [code.let(int.of(a)), code.let(int.of(b))];
  const end = code.let(int.add(left, int.shl(depth, 5)));
  code.while(int.ne(left, end), () => {
    const rows = halves.map((h) => code.let(pair.load(left, 2 * h)));
    for (const j of four) {
      const factor = code.let(pair.loadSplat(right, j));
      for (const h of halves) code.set(tile[j][h], pair.multiplyAdd(factor, rows[h], tile[j][h]));
    }
    code.advance(left, 32);
    code.advance(right, 32);
  });
  return tile;
}

/** tile = what is stored at `pointer` − tile. */
export function subtractFromStored(code: Code, pointer: Int, tile: Tile): void {
  for (const j of four)
    for (const h of halves) code.set(tile[j][h], pair.sub(pair.load(pointer, 4 * j + 2 * h), tile[j][h]));
}

export function storeTile(code: Code, pointer: Int, tile: Tile): void {
  for (const j of four) for (const h of halves) code.store(pointer, tile[j][h], 4 * j + 2 * h);
}

/**
 * Solves with the triangular tile T at `triangle`, whose diagonal is inverted: T x = b, or Tᵀ x = b, where `x[j]` holds
 * entry j of several right-hand sides.
 */
export function solveTriangle(code: Code, triangle: Int, x: Tile, transposed: boolean): void {
  const order = transposed ? four.toReversed() : four;
  for (const [step, j] of order.entries()) {
    for (const k of order.slice(0, step)) {
      const entry = code.let(pair.loadSplat(triangle, 4 * Math.min(j, k) + Math.max(j, k)));
      for (const [h, part] of x[j].entries()) code.set(part, pair.sub(part, pair.mul(entry, x[k][h])));
    }
    for (const part of x[j]) code.set(part, pair.mul(part, pair.loadSplat(triangle, 5 * j)));
  }
}
