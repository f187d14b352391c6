import { at, defineKernel, int, type Kernel, kernelFamily, pair } from "@knotwork/kernels";
import { forLanes } from "./lanes.js";

/** Kernels are unrolled for half-bandwidths up to this. */
export const widestUnrolledBand = 24;

/**
 * One triangular sweep, in place, with the SIMD lanes across lines: row r ← Σ_(k ≤ b) table[r][k] · row (r − k).
 * A negative `stride` sweeps backwards. Weights of rows before the first must be zero.
 */
export const substitute: (b: number) => Kernel<"x" | "table" | "rows" | "lanes" | "stride"> = kernelFamily(
  (b: number) =>
    defineKernel(
      {
        name: "substitute",
        pointers: ["x", "table"],
        integers: ["rows", "lanes", "stride"],
        cost: ({ rows, lanes }) => 4 * (b + 2) * rows * lanes,
      },
      (code, p) => {
        const step = code.let(int.shl(p.stride, 3));
        const terms = Array.from({ length: b > widestUnrolledBand ? 1 : b + 1 }, (_, k) => k);
        const rows = terms.map(() => code.let(p.x));
        code.for(0, p.rows, 1, (r) => {
          const weights = terms.map((k) => code.let(pair.loadSplat(p.table, k)));
          forLanes(code, p.lanes, ({ load, store }) => {
            const sum = code.let(pair.mul(weights[0], load(rows[0])));
            // The nearest row comes last: it has only just been written.
            for (let k = terms.length - 1; k > 0; k--) code.set(sum, pair.multiplyAdd(weights[k], load(rows[k]), sum));
            if (b > widestUnrolledBand) {
              code.for(1, int.add(int.min(r, b), 1), 1, (k) => {
                const earlier = load(int.sub(rows[0], int.mul(k, step)));
                code.set(sum, pair.multiplyAdd(pair.loadSplat(at(p.table, k)), earlier, sum));
              });
            }
            store(rows[0], sum);
          });
          for (let k = terms.length - 1; k > 0; k--) code.set(rows[k], rows[k - 1]);
          code.advance(rows[0], step);
          code.advance(p.table, 8 * (b + 1));
        });
      },
    ),
);
