// Solves along the time direction, with a different shift a in each lane.
import { at, defineKernel, type Int, int, type Kernel, kernelFamily, pair, type Value } from "@knotwork/kernels";
import { forLanes } from "../kernels/lanes.js";

type Lanes = Value<"v128">;
type BlockNames = "x" | "shifts" | "rows" | "lanes" | "stride";

/** (Δ + a I) q = x in place for an `Arrowhead` Δ. Every term of the Schur complement is positive, so nothing is pivoted. */
export const arrowheadSolve: () => Kernel<BlockNames | "frequencies" | "column"> = kernelFamily(() =>
  defineKernel(
    {
      name: "arrowheadSolve",
      pointers: ["x", "shifts", "frequencies", "column"],
      integers: ["rows", "lanes", "stride"],
      cost: ({ rows, lanes }) => 30 * rows * lanes,
    },
    (code, p) => {
      const last = code.let(int.sub(p.rows, 1));
      const row = (i: Int) => code.let(at(p.x, int.mul(i, p.stride)));
      const g = (i: Int) => code.let(pair.loadSplat(at(p.column, i)));
      forLanes(code, p.lanes, ({ load, store }) => {
        const a = code.let(load(p.shifts));
        /** Visits each diagonal block H with its rows, and with v ↦ H⁻¹ v. */
        const eachBlock = (visit: (rows: Int[], solve: (v: Lanes[]) => Lanes[]) => void): void => {
          const single = code.for(0, int.sub(last, 1), 2, (i) => {
            const theta = code.let(pair.loadSplat(at(p.frequencies, int.shr(i, 1))));
            const reciprocal = code.let(pair.div(1, pair.multiplyAdd(a, a, pair.mul(theta, theta))));
            const [c, s] = [a, theta].map((factor) => code.let(pair.mul(factor, reciprocal)));
            visit([i, int.add(i, 1)], ([u, v]) => [
              code.let(pair.sub(pair.mul(c, u), pair.mul(s, v))),
              code.let(pair.multiplyAdd(s, u, pair.mul(c, v))),
            ]);
          });
          code.if(int.lt(single, last), () => visit([single], ([u]) => [code.let(pair.div(u, a))]));
        };
        const [top, complement] = [load(row(last)), pair.add(a, g(last))].map((start) => code.let(start));
        eachBlock((rows, solve) => {
          const column = rows.map(g);
          const [solved, response] = [solve(rows.map((i) => code.let(load(row(i))))), solve(column)];
          for (const [k, entry] of column.entries()) {
            code.set(top, pair.multiplyAdd(entry, solved[k], top));
            code.set(complement, pair.multiplyAdd(entry, response[k], complement));
          }
        });
        const end = code.let(pair.div(top, complement));
        store(row(last), end);
        eachBlock((rows, solve) => {
          const rest = solve(rows.map((i) => code.let(pair.sub(load(row(i)), pair.mul(g(i), end)))));
          for (const [k, i] of rows.entries()) store(row(i), rest[k]);
        });
      });
    },
  ),
);

/** Doubles needed at `records`. */
export const bandRecordsSize = (b: number, rows: number): number => 2 * (b + 1) * (rows + 2 * b);

/**
 * (W + a M) q = x in place by LU without pivoting. Row r of `derivative` and `mass` holds the columns r − b to r + b.
 * A row's record holds its running solution and its row of U, both over the pivot; b records of zeros lie at each end.
 */
export const bandSolve: (b: number) => Kernel<BlockNames | "derivative" | "mass" | "records"> = kernelFamily(
  (b: number) =>
    defineKernel(
      {
        name: "bandSolve",
        pointers: ["x", "shifts", "derivative", "mass", "records"],
        integers: ["rows", "lanes", "stride"],
        cost: ({ rows, lanes }) => (2 * b * b + 20 * b + 30) * rows * lanes,
      },
      (code, p) => {
        const size = 2 * (b + 1);
        const record = (r: Int) => code.let(at(p.records, int.mul(r, size)));
        for (const gap of [record(0), record(int.add(p.rows, b))])
          code.for(0, b * size, 2, (i) => code.store(at(gap, i), pair.of(0)));
        forLanes(code, p.lanes, ({ load, store }) => {
          const a = code.let(load(p.shifts));
          code.for(0, p.rows, 1, (r) => {
            const [w, m] = [p.derivative, p.mass].map((band) => code.let(at(band, int.mul(r, 2 * b + 1))));
            const entries = Array.from({ length: 2 * b + 1 }, (_, k) =>
              code.let(pair.multiplyAdd(a, pair.loadSplat(m, k), pair.loadSplat(w, k))),
            );
            const [above, y] = [record(r), code.let(load(at(p.x, int.mul(r, p.stride))))];
            for (let j = 0; j < b; j++) {
              for (const [k, target] of [y, ...entries.slice(j + 1, j + b + 1)].entries())
                code.set(target, pair.sub(target, pair.mul(entries[j], pair.load(above, j * size + 2 * k))));
            }
            const reciprocal = code.let(pair.div(1, entries[b]));
            for (const [k, entry] of [y, ...entries.slice(b + 1)].entries())
              code.store(above, pair.mul(entry, reciprocal), b * size + 2 * k);
          });
          code.for(0, p.rows, 1, (done) => {
            const r = code.let(int.sub(int.sub(p.rows, 1), done));
            const own = record(int.add(r, b));
            const y = code.let(pair.load(own));
            for (let k = b; k > 0; k--)
              code.set(y, pair.sub(y, pair.mul(pair.load(own, 2 * k), pair.load(own, k * size))));
            code.store(own, y);
            store(at(p.x, int.mul(r, p.stride)), y);
          });
        });
      },
    ),
);
