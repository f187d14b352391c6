import { at, defineKernel, type Int, int, type Kernel, kernelFamily, pair, real, type Value } from "@knotwork/kernels";

/** Entry `index` of a list of 32-bit integers. */
export const listEntry = (list: Int, index: Int): Value<"i32"> => int.load(int.add(list, int.shl(index, 2)));

/** target[r · stride + l] = source[r · lanes + l]. */
export const copyRows: () => Kernel<"source" | "target" | "rows" | "lanes" | "stride"> = kernelFamily(() =>
  defineKernel(
    {
      name: "copyRows",
      pointers: ["source", "target"],
      integers: ["rows", "lanes", "stride"],
      cost: ({ rows, lanes }) => 2 * rows * lanes,
    },
    (code, { source, target, rows, lanes, stride }) => {
      code.for(0, rows, 1, () => {
        const rest = code.for(0, int.sub(lanes, 1), 2, (l) => code.store(at(target, l), pair.load(at(source, l))));
        code.for(rest, lanes, 1, (l) => code.store(at(target, l), real.load(at(source, l))));
        code.set(source, at(source, lanes));
        code.set(target, at(target, stride));
      });
    },
  ),
);

type ScatterNames = "source" | "target" | `${"places" | "rows"}${1 | 2 | 3}` | "size1" | "size2";

/** target[places₃[r₃]][places₂[r₂]][places₁[r₁]] (+)= source[r₃][r₂][r₁]. A negative place leaves its entries out. */
export const scatterTensor: (adds: boolean) => Kernel<ScatterNames> = kernelFamily((adds: boolean) =>
  defineKernel(
    {
      name: "scatterTensor",
      pointers: ["source", "target", "places1", "places2", "places3"],
      integers: ["rows1", "rows2", "rows3", "size1", "size2"],
      cost: ({ rows1, rows2, rows3 }) => 8 * rows1 * rows2 * rows3,
    },
    (code, p) => {
      const eachPlace = (places: Int, rows: Int, body: (row: Int, place: Int) => void): void =>
        void code.for(0, rows, 1, (row) => {
          const place = code.let(listEntry(places, row));
          code.if(int.le(0, place), () => body(row, place));
        });
      eachPlace(p.places3, p.rows3, (r3, place3) =>
        eachPlace(p.places2, p.rows2, (r2, place2) => {
          const source = code.let(at(p.source, int.mul(int.add(int.mul(r3, p.rows2), r2), p.rows1)));
          const line = code.let(at(p.target, int.mul(int.add(int.mul(place3, p.size2), place2), p.size1)));
          eachPlace(p.places1, p.rows1, (r1, place1) => {
            const [target, entry] = [code.let(at(line, place1)), real.load(at(source, r1))];
            code.store(target, adds ? real.add(real.load(target), entry) : entry);
          });
        }),
      );
    },
  ),
);
