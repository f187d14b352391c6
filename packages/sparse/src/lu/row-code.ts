// Loops over one row, for the kernels of LU.
import { at, type Code, type Int, int, pair, type Real, real, type Value, type Variable } from "@knotwork/kernels";

/** Runs `four` on groups of four of `count` entries and `one` on the rest, with pointers that move along. */
function alongRows(code: Code, starts: Int[], count: Int, four: (p: Int[]) => void, one: (p: Int[]) => void): void {
  const pointers = starts.map((start) => code.let(int.of(start)));
  const ends = [int.and(count, -4), count].map((length) => code.let(at(pointers[0], length)));
  for (const [phase, body] of [four, one].entries()) {
    code.while(int.ne(pointers[0], ends[phase]), () => {
      body(pointers);
      for (const pointer of pointers) code.advance(pointer, phase === 0 ? 32 : 8);
    });
  }
}

/** y −= factor · x. */
export function subtractMultiple(code: Code, y: Int, factor: Real, x: Int, count: Int): void {
  const negated = code.let(pair.splat(real.neg(factor)));
  alongRows(
    code,
    [y, x],
    count,
    ([y, x]) => {
      for (const k of [0, 2]) code.store(y, pair.multiplyAdd(negated, pair.load(x, k), pair.load(y, k)), k);
    },
    ([y, x]) => code.store(y, pair.lane(pair.multiplyAdd(negated, pair.loadOne(x), pair.loadOne(y)), 0)),
  );
}

export function dotProduct(code: Code, x: Int, y: Int, count: Int): Value<"f64"> {
  const sums = [code.let(pair.of(0)), code.let(pair.of(0))];
  alongRows(
    code,
    [x, y],
    count,
    ([x, y]) => {
      for (const [k, sum] of sums.entries())
        code.set(sum, pair.multiplyAdd(pair.load(x, 2 * k), pair.load(y, 2 * k), sum));
    },
    ([x, y]) => code.set(sums[0], pair.multiplyAdd(pair.loadOne(x), pair.loadOne(y), sums[0])),
  );
  const sum = code.let(pair.add(sums[0], sums[1]));
  return real.add(pair.lane(sum, 0), pair.lane(sum, 1));
}

export function largestMagnitude(code: Code, x: Int, count: Int): Variable<"f64"> {
  const largest = code.let(pair.of(0));
  alongRows(
    code,
    [x],
    count,
    ([x]) => code.set(largest, pair.max(largest, pair.max(pair.abs(pair.load(x)), pair.abs(pair.load(x, 2))))),
    ([x]) => code.set(largest, pair.max(largest, pair.abs(pair.loadOne(x)))),
  );
  return code.let(pair.lane(pair.max(largest, pair.shuffle(largest, largest, 1, 0)), 0));
}

/** The two may overlap if the target comes first. */
export function copyRow(code: Code, target: Int, source: Int, count: Int): void {
  alongRows(
    code,
    [target, source],
    count,
    ([target, source]) => {
      for (const k of [0, 2]) code.store(target, pair.load(source, k), k);
    },
    ([target, source]) => code.store(target, real.load(source)),
  );
}
