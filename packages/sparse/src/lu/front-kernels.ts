// A front is a dense row-major matrix of `size` × `size`. Only its first `summed` rows and columns may hold pivots.
import { at, defineKernel, type Int, int, type Kernel, kernelFamily, real, type Value } from "@knotwork/kernels";
import { integerAt } from "../cholesky/tiles.js";
import { copyRow, largestMagnitude, subtractMultiple } from "./row-code.js";

/** A pivot is at least this share of every entry of its row. */
const pivotThreshold = 0.02;

/**
 * Finds pivots in the rows `from` … `to − 1` and eliminates them within those rows. Pivots move to the front, with the
 * names of their rows and columns. Writes to `status` the first row that is left without one.
 */
export const pivotKernel: () => Kernel<
  "front" | "rowNames" | "columnNames" | "status" | "size" | "summed" | "from" | "to"
> = kernelFamily(() =>
  defineKernel(
    {
      name: "luPivot",
      pointers: ["front", "rowNames", "columnNames", "status"],
      integers: ["size", "summed", "from", "to"],
    },
    (code, p) => {
      const entry = (i: Int, j: Int): Int => at(p.front, int.add(int.mul(i, p.size), j));
      const swap = (a: Int, b: Int, load: (pointer: Int) => Value<"i32" | "f64">): void => {
        const kept = code.let(load(a));
        code.store(a, load(b));
        code.store(b, kept);
      };
      const k = code.let(p.from);
      const moveHere = (index: Int, names: Int, place: (index: Int, along: Int) => Int): void =>
        code.if(int.ne(index, k), () => {
          swap(integerAt(names, index), integerAt(names, k), int.load);
          code.for(0, p.size, 1, (along) => swap(place(index, along), place(k, along), real.load));
        });
      code.for(p.from, p.to, 1, (row) => {
        const candidate = largestMagnitude(code, entry(row, k), int.sub(p.summed, k));
        const least = code.let(
          real.mul(pivotThreshold, largestMagnitude(code, entry(row, p.summed), int.sub(p.size, p.summed))),
        );
        code.if(int.and(real.lt(0, candidate), real.le(least, candidate)), () => {
          // Keep the diagonal if it is nearly as good: swapping columns is slow.
          const column = code.let(k);
          const magnitude = real.abs(real.load(entry(row, column)));
          code.if(int.or(real.lt(real.mul(2, magnitude), candidate), real.lt(magnitude, least)), () =>
            code.while(real.lt(magnitude, candidate), () => code.advance(column, 1)),
          );
          moveHere(row, p.rowNames, entry);
          moveHere(column, p.columnNames, (index, along) => entry(along, index));
          const pivot = code.let(int.of(entry(k, k)));
          code.for(int.add(k, 1), p.to, 1, (i) => {
            const below = code.let(int.of(entry(i, k)));
            code.store(below, real.div(real.load(below), real.load(pivot)));
            subtractMultiple(code, at(below, 1), real.load(below), at(pivot, 1), int.sub(int.sub(p.size, k), 1));
          });
          code.advance(k, 1);
        });
      });
      code.store(p.status, k);
    },
  ),
);

/** X = X U⁻¹ for `rows` rows, with an upper triangular U of a small, fixed width. */
export const divideKernel: (width: number) => Kernel<"x" | "triangle" | "rows" | "size"> = kernelFamily(
  (width: number) =>
    defineKernel({ name: "luDivide", pointers: ["x", "triangle"], integers: ["rows", "size"] }, (code, p) => {
      const upper = Array.from({ length: width }, (_, k) => code.let(at(p.triangle, int.mul(p.size, k))));
      const inverses = upper.map((row, k) => code.let(real.div(1, real.load(row, k))));
      code.for(0, p.rows, 1, () => {
        const x = upper.map((_, j) => code.let(real.load(p.x, j)));
        for (const [k, row] of upper.entries()) {
          code.set(x[k], real.mul(x[k], inverses[k]));
          for (let j = k + 1; j < width; j++) code.set(x[j], real.sub(x[j], real.mul(x[k], real.load(row, j))));
        }
        for (const [j, value] of x.entries()) code.store(p.x, value, j);
        code.set(p.x, at(p.x, p.size));
      });
    }),
);

/** front[rowPlaces[i]][columnPlaces[j]] += block[i][j]. */
export const extendKernel: () => Kernel<"front" | "block" | "rowPlaces" | "columnPlaces" | "size" | "blockSize"> =
  kernelFamily(() =>
    defineKernel(
      { name: "luExtend", pointers: ["front", "block", "rowPlaces", "columnPlaces"], integers: ["size", "blockSize"] },
      (code, p) => {
        code.for(0, p.blockSize, 1, (i) => {
          const row = code.let(at(p.front, int.mul(int.load(integerAt(p.rowPlaces, i)), p.size)));
          code.for(0, p.blockSize, 1, (j) => {
            const target = code.let(at(row, int.load(integerAt(p.columnPlaces, j))));
            code.store(target, real.add(real.load(target), real.load(p.block)));
            code.advance(p.block, 8);
          });
        });
      },
    ),
  );

/** Copies a block of a front to contiguous rows. The two may overlap if the target comes first. */
export const packKernel: () => Kernel<"target" | "source" | "rows" | "columns" | "size"> = kernelFamily(() =>
  defineKernel({ name: "luPack", pointers: ["target", "source"], integers: ["rows", "columns", "size"] }, (code, p) => {
    code.for(0, p.rows, 1, (i) =>
      copyRow(code, at(p.target, int.mul(i, p.columns)), at(p.source, int.mul(i, p.size)), p.columns),
    );
  }),
);
