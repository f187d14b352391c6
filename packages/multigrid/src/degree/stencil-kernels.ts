// Kernels on triangles whose rows are runs of neighbouring columns. `stencil-layout.ts` describes the storage.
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
  real,
  type Variable,
} from "@knotwork/kernels";

type Shared = "table" | "stencils" | "values" | "pivots" | "x" | "from" | "to" | "eliminated" | "work";
export type RowsKernel = Kernel<Shared>;
type Pointer = Variable<"i32">;

const signature = {
  pointers: ["table", "stencils", "values", "pivots", "x"],
  integers: ["from", "to", "eliminated", "work"],
  cost: ({ work }: { work: number }) => 1000 * work,
} as const;

/** A pivot that has cancelled to this share of its diagonal entry is the zero of a singular matrix. */
const vanishingPivot = 1e-12;

interface Row {
  readonly run: Pointer;
  readonly values: Pointer;
  /** The entry of x on the diagonal. */
  readonly centre: Pointer;
}

function rowOf(code: Code, p: KernelParameters<Shared>, i: Int, isUpper: boolean): Row {
  const entry = code.let(int.add(p.table, int.shl(i, 4)));
  return {
    run: code.let(at(p.stencils, int.load(entry, isUpper ? 2 : 0))),
    values: code.let(at(p.values, int.load(entry, isUpper ? 3 : 1))),
    centre: code.let(at(p.x, i)),
  };
}

/** Visits the runs of a row while `proceeds` holds. The body may change x, but not the row's pointers. */
function eachRun(code: Code, row: Row, body: (x: Pointer, length: Pointer) => void, proceeds?: Int): void {
  const length = code.let(int.load(row.run, 1));
  code.while(proceeds ? int.select(proceeds, length, 0) : length, () => {
    body(code.let(at(row.centre, int.load(row.run))), length);
    code.set(row.values, at(row.values, length));
    code.advance(row.run, 8);
    code.set(length, int.load(row.run, 1));
  });
}

type Step = (values: Int, x: Int, offset: number, isPair: boolean) => void;

/** Steps through one run in pairs; one of the usual `width` is unrolled. */
function alongRun(code: Code, width: number, values: Pointer, x: Pointer, length: Pointer, step: Step): void {
  const unrolled = (): void => {
    for (let k = 0; k < width; k += 2) step(values, x, k, k + 1 < width);
  };
  code.if(int.eq(length, width), unrolled, () => {
    const entry = code.let(values);
    code.for(1, length, 2, () => {
      step(entry, x, 0, true);
      code.advance(entry, 16);
      code.advance(x, 16);
    });
    code.if(int.and(length, 1), () => step(entry, x, 0, false));
  });
}

/** x = L⁻¹ x or U⁻¹ x on the rows from ≤ i < to. L has a unit diagonal, and `pivots` holds the reciprocals of U's. */
export const substituteRows: (width: number, isUpper: boolean) => RowsKernel = kernelFamily(
  (width: number, isUpper: boolean) =>
    defineKernel({ name: "substituteRows", ...signature }, (code, p) => {
      code.for(p.from, p.to, 1, (count) => {
        const i = isUpper ? code.let(int.sub(int.add(p.from, p.to), int.add(count, 1))) : count;
        const row = rowOf(code, p, i, isUpper);
        const sums = [0, 1].map(() => code.let(pair.of(0)));
        eachRun(code, row, (x, length) =>
          alongRun(code, width, row.values, x, length, (values, source, k, isPair) => {
            const [load, sum] = [isPair ? pair.load : pair.loadOne, sums[(k / 2) % 2]];
            code.set(sum, pair.multiplyAdd(load(values, k), load(source, k), sum));
          }),
        );
        const total = code.let(pair.add(sums[0], sums[1]));
        const rest = real.sub(real.load(row.centre), real.add(pair.lane(total, 0), pair.lane(total, 1)));
        code.store(row.centre, isUpper ? real.mul(rest, real.load(at(p.pivots, i))) : rest);
      });
    }),
);

/** Copies a row to x, or back. */
function copyRow(code: Code, width: number, row: Row, toX: boolean): void {
  eachRun(code, row, (x, length) =>
    alongRun(code, width, row.values, x, length, (values, dense, k, isPair) => {
      const [source, target] = toX ? [values, dense] : [dense, values];
      code.store(target, isPair ? pair.load(source, k) : real.load(source, k), k);
    }),
  );
}

/** Entry (j, j + offset) of U, or 0. Its runs descend. */
function upperEntry(code: Code, p: KernelParameters<Shared>, j: Int, offset: Int): Variable<"f64"> {
  const row = rowOf(code, p, j, true);
  eachRun(code, row, () => {}, int.lt(offset, int.load(row.run)));
  const entry = code.let(real.of(0));
  const place = code.let(int.sub(offset, int.load(row.run)));
  code.if(int.lt(place, int.load(row.run, 1)), () => code.set(entry, real.load(at(row.values, place))));
  return entry;
}

/** x −= multiplier · row. With `from`, runs that end before this offset are left out. */
function subtractRow(code: Code, width: number, row: Row, multiplier: Variable<"f64">, from?: Int): void {
  const factor = code.let(pair.splat(real.neg(multiplier)));
  const subtract: Step = (values, target, offset, isPair) => {
    const load = isPair ? pair.load : pair.loadOne;
    const sum = pair.multiplyAdd(factor, load(values, offset), load(target, offset));
    code.store(target, isPair ? sum : pair.lane(sum, 0), offset);
  };
  const reaches = from && int.lt(from, int.add(int.load(row.run), int.load(row.run, 1)));
  eachRun(code, row, (x, length) => alongRun(code, width, row.values, x, length, subtract), reaches);
}

/**
 * ILU(0) of the rows from ≤ i < to, in place, with the dense vector x for the row at hand. Outside the pattern x collects
 * numbers that nobody reads. A symmetric matrix has L = Uᵀ D⁻¹, which saves the updates left of the diagonal.
 * Unknowns from `eliminated` on stay, and their rows and columns are left with the Schur complement on the pattern.
 */
export const factorRows: (width: number, symmetric: boolean) => RowsKernel = kernelFamily(
  (width: number, symmetric: boolean) =>
    defineKernel({ name: "factorRows", ...signature }, (code, p) => {
      code.for(p.from, p.to, 1, (i) => {
        if (!symmetric) copyRow(code, width, rowOf(code, p, i, false), true);
        copyRow(code, width, rowOf(code, p, i, true), true);
        const diagonal = code.let(real.load(at(p.pivots, i)));
        const lower = rowOf(code, p, i, false);
        code.store(lower.centre, diagonal);
        eachRun(code, lower, (x, length) => {
          const first = code.let(int.add(i, int.load(lower.run)));
          const rest = code.for(0, int.min(length, int.sub(p.eliminated, first)), 1, (k) => {
            const j = code.let(int.add(first, k));
            const distance = code.let(int.sub(i, j));
            const entry = symmetric ? upperEntry(code, p, j, distance) : real.load(at(x, k));
            const multiplier = code.let(real.mul(entry, real.load(at(p.pivots, j))));
            code.store(at(lower.values, k), multiplier);
            subtractRow(code, width, rowOf(code, p, j, true), multiplier, symmetric ? distance : undefined);
          });
          if (!symmetric) code.for(rest, length, 1, (k) => code.store(at(lower.values, k), real.load(at(x, k))));
        });
        copyRow(code, width, rowOf(code, p, i, true), false);
        const pivot = code.let(real.load(lower.centre));
        const vanishes = real.le(real.abs(pivot), real.mul(vanishingPivot, real.abs(diagonal)));
        const reciprocal = real.div(1, real.select(vanishes, diagonal, pivot));
        code.store(at(p.pivots, i), real.select(int.lt(i, p.eliminated), reciprocal, pivot));
      });
    }),
);
