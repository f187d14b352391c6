import {
  at,
  type Code,
  defineKernel,
  type Int,
  int,
  type Kernel,
  kernelFamily,
  pair,
  real,
  type Variable,
} from "@knotwork/kernels";
import {
  four,
  integerAt,
  multiplyStrips,
  type PanelVariables,
  readPanel,
  solveTriangle,
  storeTile,
  subtractFromStored,
  type Tile,
} from "./tiles.js";

type StripRange = "records" | "values" | "panel" | "fromStrip" | "toStrip" | "flops";
type UpdateKernel = Kernel<StripRange | "rows" | "updates" | "places" | "dump" | "fromUpdate" | "toUpdate">;

/** The first place from `from` to `to` in an ascending list that holds at least `value`. */
function search(code: Code, list: Int, from: Int, to: Int, value: Int): Variable<"i32"> {
  const [low, high] = [code.let(int.of(from)), code.let(int.of(to))];
  code.if(int.lt(int.load(integerAt(list, int.sub(high, 1))), value), () => code.set(low, high));
  code.if(int.le(value, int.load(integerAt(list, from))), () => code.set(high, low));
  code.while(int.lt(low, high), () => {
    const middle = code.let(int.shr(int.add(low, high), 1));
    const isBelow = code.let(int.lt(int.load(integerAt(list, middle)), value));
    code.set(low, int.select(isBelow, int.add(middle, 1), low));
    code.set(high, int.select(isBelow, high, middle));
  });
  return low;
}

/** Notes in `places` where each row of some strips starts. Returns the lowest of these rows, and the highest plus 1. */
function placeRows(code: Code, panel: PanelVariables, rows: Int, places: Int, fromStrip: Int, toStrip: Int): Int[] {
  const [low, high] = [code.let(int.of(2 ** 31 - 1)), code.let(int.of(0))];
  code.for(int.shl(fromStrip, 2), int.shl(toStrip, 2), 1, (local) => {
    const below = code.let(int.sub(local, panel.paddedWidth));
    const row = code.let(int.select(int.lt(local, panel.width), int.add(panel.firstColumn, local), -1));
    code.if(int.below(below, panel.height), () => code.set(row, int.load(integerAt(rows, int.add(panel.rows, below)))));
    code.if(int.le(0, row), () => {
      code.store(integerAt(places, row), at(panel.strip(int.shr(local, 2)), int.and(local, 3)));
      code.set(low, int.min(low, row));
      code.set(high, int.add(row, 1));
    });
  });
  return [low, high];
}

/**
 * Subtracts from some strips of a panel what a run of its updates contribute: products of the strips of earlier panels,
 * scattered straight from the registers. Rows of a tile that fall outside those strips go to `dump`.
 */
export const updateKernel: () => UpdateKernel = kernelFamily(() =>
  defineKernel(
    {
      name: "choleskyUpdate",
      pointers: ["records", "values", "rows", "updates", "places", "dump"],
      integers: ["panel", "fromStrip", "toStrip", "fromUpdate", "toUpdate", "flops"],
      cost: ({ flops }) => flops,
    },
    (code, p) => {
      const target = readPanel(code, p.records, p.values, p.panel);
      const [low, high] = placeRows(code, target, p.rows, p.places, p.fromStrip, p.toStrip);
      const [firstColumn, width] = [code.let(target.firstColumn), code.let(target.width)];
      const scatter = (tile: Tile, rowPointers: Int[], columns: Int, isOffDiagonal: Int): void => {
        for (const j of four) {
          const column = code.let(int.sub(int.load(columns, j), firstColumn));
          const subtract = (i: number): void => {
            const entry = code.let(int.add(rowPointers[i], int.shl(column, 5)));
            code.store(entry, real.sub(real.load(entry), pair.lane(tile[j][i >> 1], i % 2 === 0 ? 0 : 1)));
          };
          code.if(int.below(column, width), () => {
            four.slice(j).forEach(subtract);
            if (j > 0) code.if(isOffDiagonal, () => four.slice(0, j).forEach(subtract));
          });
        }
      };
      code.for(p.fromUpdate, p.toUpdate, 1, (index) => {
        const update = code.let(integerAt(p.updates, int.mul(index, 3)));
        const source = readPanel(code, p.records, p.values, int.load(update));
        const [first, end] = [code.let(int.load(update, 1)), code.let(int.load(update, 2))];
        const rows = code.let(integerAt(p.rows, source.rows));
        const strips = code.let(source.strip(source.diagonalStrips));
        const depth = code.let(source.width);
        const stripAt = (row: Int): Int => at(strips, int.mul(row, source.paddedWidth));
        const from = search(code, rows, first, source.height, low);
        const to = search(code, rows, first, source.height, high);
        code.for(int.and(from, -4), int.select(int.lt(from, to), to, 0), 4, (i) => {
          const rowPointers = four.map((r) => {
            const place = int.load(integerAt(p.places, int.load(integerAt(rows, i), r)));
            return code.let(int.select(int.below(int.sub(int.add(i, r), from), int.sub(to, from)), place, p.dump));
          });
          const left = code.let(int.of(stripAt(i)));
          code.for(int.and(first, -4), int.min(end, int.add(i, 1)), 4, (j) => {
            const tile = multiplyStrips(code, left, stripAt(j), depth);
            scatter(tile, rowPointers, code.let(integerAt(rows, j)), int.ne(i, j));
          });
        });
      });
    },
  ),
);

/** Cholesky of the stored tile, in place. A pivot that is not positive leaves NaN or ∞ on the diagonal. */
function factorTile(code: Code, tile: Int): void {
  for (const j of four) {
    const entries = four.slice(j).map((i) => {
      const entry = code.let(real.load(tile, 4 * j + i));
      for (const k of four.slice(0, j)) {
        code.set(entry, real.sub(entry, real.mul(real.load(tile, 4 * k + i), real.load(tile, 4 * k + j))));
      }
      return entry;
    });
    const inverse = code.let(real.div(1, real.sqrt(entries[0])));
    for (const [i, entry] of entries.entries())
      code.store(tile, i === 0 ? inverse : real.mul(entry, inverse), 5 * j + i);
  }
}

/** Turns updated strips of a panel into strips of L. Those of the diagonal block must be done first, in order. */
export const eliminateKernel: () => Kernel<StripRange> = kernelFamily(() =>
  defineKernel(
    {
      name: "choleskyEliminate",
      pointers: ["records", "values"],
      integers: ["panel", "fromStrip", "toStrip", "flops"],
      cost: ({ flops }) => flops,
    },
    (code, p) => {
      const panel = readPanel(code, p.records, p.values, p.panel);
      code.for(p.fromStrip, p.toStrip, 1, (i) => {
        const strip = code.let(panel.strip(i));
        const pivotStrip = code.let(at(p.values, panel.values));
        code.for(0, int.min(panel.paddedWidth, int.shl(int.add(i, 1), 2)), 4, (column) => {
          const tile = multiplyStrips(code, strip, pivotStrip, column);
          const stored = code.let(int.add(strip, int.shl(column, 5)));
          const triangle = code.let(int.add(pivotStrip, int.shl(column, 5)));
          subtractFromStored(code, stored, tile);
          code.if(int.ne(stored, triangle), () => solveTriangle(code, triangle, tile, false));
          storeTile(code, stored, tile);
          code.if(int.eq(stored, triangle), () => factorTile(code, stored));
          code.set(pivotStrip, at(triangle, 16));
        });
      });
    },
  ),
);
