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
  type Value,
} from "@knotwork/kernels";

/** Reads and writes two neighbouring lanes, or the odd last one. */
export interface Lanes {
  /** Bytes from the first lane. */
  readonly offset: Int;
  /** `row` points to the first lane. */
  load(row: Int): Value<"v128">;
  store(row: Int, value: Value<"v128">): void;
}

/** Loops over `count` lanes in pairs. A last odd lane gets the same arithmetic, so no result depends on the tiling. */
export function forLanes(code: Code, count: Int, body: (lanes: Lanes) => void): void {
  const bytes = code.let(int.shl(count, 3));
  const rest = code.for(0, int.sub(bytes, 8), 16, (offset) =>
    body({
      offset,
      load: (row) => pair.load(int.add(row, offset)),
      store: (row, value) => code.store(int.add(row, offset), value),
    }),
  );
  code.if(int.lt(rest, bytes), () =>
    body({
      offset: rest,
      load: (row) => pair.loadSplat(int.add(row, rest)),
      store: (row, value) => code.store(int.add(row, rest), pair.lane(value, 0)),
    }),
  );
}

/** x ∘= factors on a block of rows × lanes; both have rows `stride` apart. */
export const multiplyBlock: () => Kernel<"x" | "factors" | "rows" | "lanes" | "stride"> = kernelFamily(() =>
  defineKernel(
    {
      name: "multiplyBlock",
      pointers: ["x", "factors"],
      integers: ["rows", "lanes", "stride"],
      cost: ({ rows, lanes }) => 4 * rows * lanes,
    },
    (code, p) => {
      code.for(0, p.rows, 1, () => {
        forLanes(code, p.lanes, ({ load, store }) => store(p.x, pair.mul(load(p.x), load(p.factors))));
        for (const row of [p.x, p.factors]) code.set(row, at(row, p.stride));
      });
    },
  ),
);

/** x[r][l] /= rowTerms[r] + laneTerms[l] on contiguous rows; zero where that sum is zero. */
export const divideBySums: () => Kernel<"x" | "rowTerms" | "laneTerms" | "rows" | "lanes"> = kernelFamily(() =>
  defineKernel(
    {
      name: "divideBySums",
      pointers: ["x", "rowTerms", "laneTerms"],
      integers: ["rows", "lanes"],
      cost: ({ rows, lanes }) => 8 * rows * lanes,
    },
    (code, p) => {
      code.for(0, p.rows, 1, (r) => {
        const term = code.let(pair.loadSplat(at(p.rowTerms, r)));
        forLanes(code, p.lanes, ({ load, store }) => {
          const sum = code.let(pair.add(term, load(p.laneTerms)));
          store(p.x, pair.and(pair.div(load(p.x), sum), pair.ne(sum, 0)));
        });
        code.set(p.x, at(p.x, p.lanes));
      });
    },
  ),
);

/** target[c][r] = source[r][c], both contiguous, in 2 × 2 blocks. */
export const transposeBlock: () => Kernel<"source" | "target" | "rows" | "columns"> = kernelFamily(() =>
  defineKernel(
    {
      name: "transposeBlock",
      pointers: ["source", "target"],
      integers: ["rows", "columns"],
      cost: ({ rows, columns }) => 4 * rows * columns,
    },
    (code, p) => {
      const step = code.let(int.shl(p.rows, 3));
      const rowBytes = code.let(int.shl(p.columns, 3));
      const rest = code.for(0, int.sub(p.rows, 1), 2, (r) => {
        const from = code.let(at(p.source, int.mul(r, p.columns)));
        const to = code.let(at(p.target, r));
        const column = (lane: number, upper: Value<"v128">, lower: Value<"v128">): void => {
          code.store(to, pair.shuffle(upper, lower, lane, lane + 2));
          code.advance(to, step);
        };
        code.for(0, int.shr(p.columns, 1), 1, () => {
          const upper = code.let(pair.load(from));
          const lower = code.let(pair.load(int.add(from, rowBytes)));
          column(0, upper, lower);
          column(1, upper, lower);
          code.advance(from, 16);
        });
        code.if(int.and(p.columns, 1), () => column(0, pair.loadOne(from), pair.loadOne(int.add(from, rowBytes))));
      });
      code.if(int.lt(rest, p.rows), () => {
        const from = code.let(at(p.source, int.mul(rest, p.columns)));
        code.for(0, p.columns, 1, (c) =>
          code.store(at(p.target, int.add(int.mul(c, p.rows), rest)), real.load(at(from, c))),
        );
      });
    },
  ),
);
