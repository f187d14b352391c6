// L D Lᵀ = K + a M for a banded pair and a different a in each lane. The factors live in scratch and are computed anew
// on every call, which costs little more than reading them from memory would.
//
// Each pair of lanes has one record a row: −1/d, the running solution, and −L[r][r − k] for k = 1..b. Between the
// pairs, and at both ends, lie b records of zeros, so that the first and last rows need no code of their own.
import {
  at,
  type Code,
  defineKernel,
  type Int,
  int,
  type Kernel,
  type KernelParameters,
  kernelFamily,
  pair,
  type Value,
} from "@knotwork/kernels";
import { forLanes, type Lanes } from "./lanes.js";

type Names = "x" | "stiffness" | "mass" | "shifts" | "records" | "rows" | "lanes" | "stride";
type Parameters = KernelParameters<Names>;

const [reciprocal, solution] = [0, 2];
const multiplier = (k: number): number => 2 + 2 * k;
const recordSize = (b: number): number => 2 * b + 4;

/** Doubles needed at `records`. */
export function recordsSize(b: number, rows: number, lanes: number): number {
  return (Math.ceil(lanes / 2) * (rows + b) + b) * recordSize(b);
}

/** Work of one row in one lane, in the flops that a dense product does in the same time. */
export function shiftedSolveCost(b: number): number {
  return 2 * b * b + 14 * b + 24;
}

function shiftedKernel(
  name: string,
  b: number,
  write: (code: Code, p: Parameters, eachLane: EachLane) => void,
): Kernel<Names> {
  return defineKernel(
    {
      name,
      pointers: ["x", "stiffness", "mass", "shifts", "records"],
      integers: ["rows", "lanes", "stride"],
      cost: ({ rows, lanes }) => shiftedSolveCost(b) * rows * lanes,
    },
    (code, p) => {
      const pairStep = code.let(int.mul(int.add(p.rows, b), 8 * recordSize(b)));
      code.for(0, int.add(p.lanes, 2), 2, (lane) => {
        const gap = code.let(int.add(p.records, int.mul(int.shr(lane, 1), pairStep)));
        code.for(0, b * recordSize(b), 2, (i) => code.store(at(gap, i), pair.of(0)));
      });
      write(code, p, (index, body) => {
        const record = code.let(at(p.records, int.mul(index, recordSize(b))));
        forLanes(code, p.lanes, (lanes) => {
          body(record, lanes);
          code.advance(record, pairStep);
        });
      });
    },
  );
}

/** Runs over the lanes with a pointer to their record number `index`; that of row r has number r + b. */
type EachLane = (index: Int, body: (record: Int, lanes: Lanes) => void) => void;

/** Factors all rows. `finish` gets the record b rows up, a row's multipliers and its pivot, and returns the pivot to use. */
function factor(
  code: Code,
  p: Parameters,
  b: number,
  eachLane: EachLane,
  finish: (record: Int, lanes: Lanes, multipliers: Value<"v128">[], pivot: Value<"v128">) => Value<"v128">,
): void {
  const up = (k: number) => (b - k) * recordSize(b);
  code.for(0, p.rows, 1, (r) => {
    eachLane(r, (record, lanes) => {
      const shift = code.let(lanes.load(p.shifts));
      // t[k] = (L D)[r][r − k], which for k = 0 is the pivot.
      const t: Value<"v128">[] = [];
      const multipliers: Value<"v128">[] = [];
      for (let k = b; k >= 0; k--) {
        const sum = code.let(pair.multiplyAdd(shift, pair.loadSplat(p.mass, k), pair.loadSplat(p.stiffness, k)));
        for (let j = b; j > k; j--) {
          const other = k === 0 ? multipliers[j] : pair.load(record, up(k) + multiplier(j - k));
          code.set(sum, pair.multiplyAdd(t[j], other, sum));
        }
        t[k] = sum;
        if (k === 0) break;
        multipliers[k] = code.let(pair.mul(sum, pair.load(record, up(k) + reciprocal)));
        code.store(record, multipliers[k], up(0) + multiplier(k));
      }
      code.store(record, pair.div(-1, finish(record, lanes, multipliers, t[0])), up(0) + reciprocal);
    });
    for (const band of [p.stiffness, p.mass]) code.advance(band, 8 * (b + 1));
    code.set(p.x, at(p.x, p.stride));
  });
}

/** Solves (K + shifts[l] M) u = x[·][l] in place, for positive definite sums. The bands are those of a `Pencil`. */
export const shiftedSolve: (b: number) => Kernel<Names> = kernelFamily((b: number) =>
  shiftedKernel("shiftedSolve", b, (code, p, eachLane) => {
    const size = recordSize(b);
    factor(code, p, b, eachLane, (record, lanes, multipliers, pivot) => {
      const sum = code.let(lanes.load(p.x));
      for (let k = b; k > 0; k--) {
        code.set(sum, pair.multiplyAdd(multipliers[k], pair.load(record, (b - k) * size + solution), sum));
      }
      code.store(record, sum, b * size + solution);
      return pivot;
    });
    code.for(0, p.rows, 1, (done) => {
      code.set(p.x, int.sub(p.x, int.shl(p.stride, 3)));
      eachLane(int.sub(int.add(p.rows, b - 1), done), (record, lanes) => {
        const sum = code.let(pair.neg(pair.mul(pair.load(record, solution), pair.load(record, reciprocal))));
        for (let k = b; k > 0; k--) {
          const later = pair.load(record, k * size + solution);
          code.set(sum, pair.multiplyAdd(pair.load(record, k * size + multiplier(k)), later, sum));
        }
        code.store(record, sum, solution);
        lanes.store(p.x, sum);
      });
    });
  }),
);

/** Adds to x[l] the number of negative pivots, which is that of the eigenvalues below −shifts[l]. `stride` must be 0. */
export const countNegativePivots: (b: number) => Kernel<Names> = kernelFamily((b: number) =>
  shiftedKernel("countNegativePivots", b, (code, p, eachLane) =>
    factor(code, p, b, eachLane, (_, lanes, __, pivot) => {
      lanes.store(p.x, pair.add(lanes.load(p.x), pair.and(pair.lt(pivot, 0), 1)));
      return pair.blend(1e-100, pivot, pair.eq(pivot, 0));
    }),
  ),
);
