// sin, cos and exp on pairs of doubles, to about one unit in the last place.
import type { Code } from "./wasm/code.js";
import { int, pair, type Value } from "./wasm/instructions.js";

type Lanes = Value<"v128">;
/** A constant in both lanes. Read from memory it takes one instruction; written in the code, four. */
export type Constants = (value: number) => Lanes;

/** Adding this rounds to a whole number, and leaves that number in the lowest bits. */
const rounder = 1.5 * 2 ** 52;
/** π and log 2 in parts with trailing zeros, whose products with a whole number are exact (Cody and Waite). */
const piParts = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21];
const logTwoParts = [0.6931471803691238, 1.9082149292705877e-10];

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Calls a scalar function on each lane. */
export function laneByLane(code: Code, module: "Math" | "callbacks", name: string, operands: readonly Lanes[]): Lanes {
  const [first, second] = ([0, 1] as const).map((lane) =>
    code.call(
      module,
      name,
      operands.map((operand) => pair.lane(operand, lane)),
    ),
  );
  return pair.join(first, second);
}

/** Σ coefficients[k] xᵏ, as two interleaved Horner schemes in x², which halves the chain of dependent steps. */
function polynomial(code: Code, constants: Constants, coefficients: readonly number[], x: Lanes): Lanes {
  const square = code.let(pair.mul(x, x));
  const [even, odd] = [0, 1].map((parity) =>
    coefficients
      .filter((_, k) => k % 2 === parity)
      .map(constants)
      .reduceRight((tail, coefficient) => pair.multiplyAdd(tail, square, coefficient)),
  );
  return pair.multiplyAdd(odd, x, even);
}

const reduced = (constants: Constants, x: Lanes, multiple: Lanes, parts: readonly number[]): Lanes =>
  parts.reduce((rest: Lanes, part) => pair.multiplyAdd(multiple, constants(-part), rest), x);

/** cos x = sin(x + π/2), and sin(r + kπ) = (−1)ᵏ sin r with |r| ≤ π/2. */
function sine(code: Code, constants: Constants, x: Lanes, shift: 0 | 0.5): Lanes {
  const rounded = code.let(pair.add(pair.multiplyAdd(x, constants(1 / Math.PI), constants(shift)), constants(rounder)));
  const multiple = code.let(pair.sub(pair.sub(rounded, constants(rounder)), constants(shift)));
  const r = code.let(reduced(constants, x, multiple, piParts));
  const square = code.let(pair.mul(r, r));
  const series = Array.from({ length: 10 }, (_, k) => (k % 2 === 0 ? -1 : 1) / factorial(2 * k + 3));
  const value = code.let(pair.multiplyAdd(pair.mul(r, square), polynomial(code, constants, series, square), r));
  // Rounding must not carry the value past ±1, where acos and sqrt(1 − s²) fail.
  const bounded = pair.blend(value, pair.trunc(value), pair.le(pair.abs(value), constants(1)));
  return pair.xor(bounded, pair.shiftLeft(rounded, 63));
}

/** exp(r + k log 2) = 2ᵏ exp r. */
function exponential(code: Code, constants: Constants, x: Lanes): Lanes {
  const biased = code.let(pair.multiplyAdd(x, constants(Math.LOG2E), constants(rounder + 1023)));
  const r = code.let(reduced(constants, x, code.let(pair.sub(biased, constants(rounder + 1023))), logTwoParts));
  const series = Array.from({ length: 13 }, (_, k) => 1 / factorial(k + 1));
  return pair.mul(
    pair.multiplyAdd(polynomial(code, constants, series, r), r, constants(1)),
    pair.shiftLeft(biased, 52),
  );
}

/** The function by its series, or by `Math` for arguments too large for the reduction. */
export function elementary(code: Code, constants: Constants, name: "sin" | "cos" | "exp", x: Lanes): Lanes {
  const result = code.let(
    name === "exp" ? exponential(code, constants, x) : sine(code, constants, x, name === "cos" ? 0.5 : 0),
  );
  const tooLarge = code.let(pair.lt(constants(name === "exp" ? 700 : 1e5), pair.abs(x)));
  code.if(int.ne(pair.maskBits(tooLarge), 0), () =>
    code.set(result, pair.blend(laneByLane(code, "Math", name, [x]), result, tooLarge)),
  );
  return result;
}
