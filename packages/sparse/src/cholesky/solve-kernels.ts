// Each panel has a vector of its own, with a slot for each of its rows and `lanes` right-hand sides in a slot. Going up,
// a panel adds its children's vectors to its own; going down, it reads its parent's. No two panels write to one place.
import { at, type Code, defineKernel, type Int, int, type Kernel, kernelFamily, pair, real } from "@knotwork/kernels";
import {
  four,
  halves,
  integerAt,
  multiplyStrips,
  type PanelVariables,
  readPanel,
  roundUp,
  solveTriangle,
  storeTile,
  subtractFromStored,
  type Tile,
} from "./tiles.js";

export type SolveKernel = Kernel<
  "records" | "values" | "parentSlots" | "vectors" | "from" | "count" | "eliminated" | "flops"
>;

/** The steps of a solve for one or for four right-hand sides. `x` points to a panel's vector, `y` to four of its slots. */
interface Lanes {
  /** target = source + (target or nothing), for one slot. */
  move(target: Int, source: Int, adds: boolean): void;
  load(y: Int): Tile;
  store(y: Int, tile: Tile): void;
  /** y −= strip · x, over `depth` columns. */
  subtractProduct(y: Int, strip: Int, x: Int, depth: Int): void;
  /** x −= stripᵀ · y, over `depth` columns. */
  subtractTransposed(y: Int, strip: Int, x: Int, depth: Int): void;
}

/** Runs `body` on `columns` columns of a strip at a time, with the slots of x that belong to them. */
function alongStrip(code: Code, strip: Int, x: Int, depth: Int, steps: number[], body: (l: Int, x: Int) => void): void {
  const [columns, lanes] = steps;
  const [entries, slots] = [code.let(int.of(strip)), code.let(int.of(x))];
  const end = code.let(int.add(entries, int.shl(depth, 5)));
  code.while(int.ne(entries, end), () => {
    body(entries, slots);
    code.advance(entries, 32 * columns);
    code.advance(slots, 8 * lanes * columns);
  });
}

const oneLane = (code: Code): Lanes => ({
  move: (target, source, adds) =>
    code.store(target, adds ? real.add(real.load(target), real.load(source)) : real.load(source)),
  load: (y) => four.map((j) => [code.let(pair.loadSplat(y, j))]),
  store(y, tile) {
    for (const j of four) code.store(y, pair.lane(tile[j][0], 0), j);
  },
  subtractProduct(y, strip, x, depth) {
    const sums = four.map(() => code.let(pair.of(0)));
    alongStrip(code, strip, x, depth, [2, 1], (l, slots) => {
      for (const [s, sum] of sums.entries()) {
        code.set(sum, pair.multiplyAdd(pair.load(l, 2 * s), pair.loadSplat(slots, s >> 1), sum));
      }
    });
    for (const h of halves) code.store(y, pair.sub(pair.load(y, 2 * h), pair.add(sums[h], sums[h + 2])), 2 * h);
  },
  subtractTransposed(y, strip, x, depth) {
    const [top, bottom] = halves.map((h) => code.let(pair.load(y, 2 * h)));
    alongStrip(code, strip, x, depth, [2, 1], (l, slots) => {
      const [a, b] = halves.map((k) =>
        code.let(pair.multiplyAdd(pair.load(l, 4 * k), top, pair.mul(pair.load(l, 4 * k + 2), bottom))),
      );
      code.store(slots, pair.sub(pair.load(slots), pair.add(pair.shuffle(a, b, 0, 2), pair.shuffle(a, b, 1, 3))));
    });
  },
});

/** The vector of four right-hand sides has the form of a strip. */
const fourLanes = (code: Code): Lanes => ({
  move(target, source, adds) {
    for (const h of halves) {
      const value = pair.load(source, 2 * h);
      code.store(target, adds ? pair.add(pair.load(target, 2 * h), value) : value, 2 * h);
    }
  },
  load: (y) => four.map((j) => halves.map((h) => code.let(pair.load(y, 4 * j + 2 * h)))),
  store: (y, tile) => storeTile(code, y, tile),
  subtractProduct(y, strip, x, depth) {
    const tile = multiplyStrips(code, x, strip, depth);
    subtractFromStored(code, y, tile);
    storeTile(code, y, tile);
  },
  subtractTransposed(y, strip, x, depth) {
    const negated = this.load(y).map((parts) => parts.map((part) => code.let(pair.neg(part))));
    alongStrip(code, strip, x, depth, [1, 4], (l, slot) => {
      const sums = halves.map((h) => code.let(pair.load(slot, 2 * h)));
      for (const i of four) {
        const entry = code.let(pair.loadSplat(l, i));
        for (const h of halves) code.set(sums[h], pair.multiplyAdd(entry, negated[i][h], sums[h]));
      }
      for (const h of halves) code.store(slot, sums[h], 2 * h);
    });
  },
});

/**
 * Solves with L on the panels `from`, `from + 1`, …, or with Lᵀ on `from`, `from − 1`, …. Panels from `eliminated` on
 * only pass values along.
 */
export const solveKernel: (lanes: number, transposed: boolean) => SolveKernel = kernelFamily(
  (laneCount: number, transposed: boolean) =>
    defineKernel(
      {
        name: transposed ? "choleskyBackward" : "choleskyForward",
        pointers: ["records", "values", "parentSlots", "vectors"],
        integers: ["from", "count", "eliminated", "flops"],
        cost: ({ flops }) => flops,
      },
      (code, p) => {
        const lanes = laneCount === 1 ? oneLane(code) : fourLanes(code);
        const slot = (index: Int): Int => code.let(at(p.vectors, int.mul(index, laneCount)));
        const eachRowBelow = (panel: PanelVariables, body: (own: Int, parents: Int) => void): void => {
          const first = code.let(int.add(panel.slots, panel.paddedWidth));
          const list = code.let(integerAt(p.parentSlots, panel.rows));
          code.for(0, panel.height, 1, (k) => body(slot(int.add(first, k)), slot(int.load(integerAt(list, k)))));
        };
        code.for(0, p.count, 1, (step) => {
          const index = code.let(transposed ? int.sub(p.from, step) : int.add(p.from, step));
          const panel = readPanel(code, p.records, p.values, index);
          const x = slot(panel.slots);
          const rowCount = code.let(int.add(panel.paddedWidth, roundUp(panel.height)));
          const applyStrip = (row: Int, isDiagonal: boolean): void => {
            const strip = code.let(panel.strip(int.shr(row, 2)));
            const y = slot(int.add(panel.slots, row));
            const depth = isDiagonal ? row : panel.paddedWidth;
            if (!transposed) lanes.subtractProduct(y, strip, x, depth);
            if (isDiagonal) {
              const tile = lanes.load(y);
              solveTriangle(code, code.let(int.add(strip, int.shl(row, 5))), tile, transposed);
              lanes.store(y, tile);
            }
            if (transposed) lanes.subtractTransposed(y, strip, x, depth);
          };
          const applyBelow = (): void => void code.for(panel.paddedWidth, rowCount, 4, (row) => applyStrip(row, false));

          if (transposed) eachRowBelow(panel, (own, parents) => lanes.move(own, parents, false));
          else {
            const [from, to] = [int.mul(panel.width, laneCount), int.mul(rowCount, laneCount)];
            code.for(from, to, 1, (k) => code.store(at(x, k), real.of(0)));
            const next = code.let(panel.firstChild);
            code.while(int.le(0, next), () => {
              const child = readPanel(code, p.records, p.values, next);
              eachRowBelow(child, (own, parents) => lanes.move(parents, own, true));
              code.set(next, child.nextSibling);
            });
          }
          code.if(int.lt(index, p.eliminated), () => {
            if (transposed) applyBelow();
            code.for(0, panel.paddedWidth, 4, (row) =>
              applyStrip(transposed ? code.let(int.sub(int.sub(panel.paddedWidth, 4), row)) : row, true),
            );
            if (!transposed) applyBelow();
          });
        });
      },
    ),
);
