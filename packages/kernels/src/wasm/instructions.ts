// Typed WebAssembly expressions. Each function returns the bytes that leave one value on the stack,
// so a value that is used twice is computed twice unless `Code.let` holds it.
import { type Bytes, encodeModule, signed, unsigned, type ValueType } from "./encoding.js";

export interface Value<T extends ValueType> {
  readonly type: T;
  readonly bytes: Bytes;
}
/** A 32-bit integer; as a pointer, a byte address. */
export type Int = Value<"i32"> | number;
/** A double. */
export type Real = Value<"f64"> | number;
/** Two doubles in one SIMD register. */
export type Pair = Value<"v128"> | number;
type Operand<T extends ValueType> = Value<T> | number;

const doubleBytes = (value: number): number[] => [...new Uint8Array(Float64Array.of(value).buffer)];
export const simd = (opcode: number): Bytes => [0xfd, unsigned(opcode)];
/** The immediate of a load or store: no alignment promised, and a constant offset in bytes. */
export const memoryOffset = (bytes: number): Bytes => [0, unsigned(bytes)];

export function bytesOf<T extends ValueType>(type: T, operand: Operand<T>): Bytes {
  if (typeof operand !== "number") return operand.bytes;
  if (type === "i32") return [0x41, signed(operand)];
  return type === "f64" ? [0x44, doubleBytes(operand)] : [simd(0x0c), doubleBytes(operand), doubleBytes(operand)];
}

type Unary<T extends ValueType, R extends ValueType = T> = (a: Operand<T>) => Value<R>;
type Binary<T extends ValueType, R extends ValueType = T> = (a: Operand<T>, b: Operand<T>) => Value<R>;
/** Reads at `pointer`, plus a constant, non-negative `offset` counted in the units that are read. */
type Load<R extends ValueType> = (pointer: Int, offset?: number) => Value<R>;

function instruction<T extends ValueType, R extends ValueType>(from: T, to: R, opcode: Bytes) {
  return (...operands: Operand<T>[]): Value<R> => ({
    type: to,
    bytes: [operands.map((a) => bytesOf(from, a)), opcode],
  });
}

function load<R extends ValueType>(type: R, opcode: Bytes, unit: number): Load<R> {
  return (pointer, offset = 0) => ({ type, bytes: [bytesOf("i32", pointer), opcode, memoryOffset(offset * unit)] });
}

function named<K extends string, F>(opcodes: Record<K, number>, make: (opcode: number) => F): Record<K, F> {
  const entries = Object.entries<number>(opcodes).map(([name, opcode]) => [name, make(opcode)]);
  return Object.fromEntries(entries);
}

type Select<T extends ValueType> = (condition: Int, a: Operand<T>, b: Operand<T>) => Value<T>;
function select<T extends ValueType>(type: T): Select<T> {
  return (condition, a, b) => ({ type, bytes: [bytesOf(type, a), bytesOf(type, b), bytesOf("i32", condition), 0x1b] });
}

type Arithmetic = "add" | "sub" | "mul";
type Comparison = "eq" | "ne" | "lt" | "le";
type Common<T extends ValueType> = { of: Unary<T>; load: Load<T>; select: Select<T> };

function common<T extends ValueType>(type: T, loadOpcode: Bytes, unit: number): Common<T> {
  return { of: instruction(type, type, []), load: load(type, loadOpcode, unit), select: select(type) };
}

/** Integers. Comparisons are signed, except `below`, which is for pointers. */
export const int: Common<"i32"> &
  Record<Arithmetic | Comparison | "below" | "div" | "and" | "or" | "shl" | "shr" | "min" | "max", Binary<"i32">> = {
  ...common("i32", 0x28, 4),
  ...named({ add: 0x6a, sub: 0x6b, mul: 0x6c, div: 0x6d, and: 0x71, or: 0x72, shl: 0x74, shr: 0x75 }, (opcode) =>
    instruction("i32", "i32", opcode),
  ),
  ...named({ eq: 0x46, ne: 0x47, lt: 0x48, le: 0x4c, below: 0x49 }, (opcode) => instruction("i32", "i32", opcode)),
  min: (a, b) => int.select(int.lt(a, b), a, b),
  max: (a, b) => int.select(int.lt(a, b), b, a),
};

/** The pointer `count` doubles after `pointer`. */
export const at = (pointer: Int, count: Int): Value<"i32"> => int.add(pointer, int.shl(count, 3));

/** Doubles. */
export const real: Common<"f64"> &
  Record<Arithmetic | "div", Binary<"f64">> &
  Record<"abs" | "neg" | "sqrt", Unary<"f64">> &
  Record<Comparison, Binary<"f64", "i32">> & { fromInt: Unary<"i32", "f64"> } = {
  ...common("f64", 0x2b, 8),
  ...named({ add: 0xa0, sub: 0xa1, mul: 0xa2, div: 0xa3, abs: 0x99, neg: 0x9a, sqrt: 0x9f }, (opcode) =>
    instruction("f64", "f64", opcode),
  ),
  ...named({ eq: 0x61, ne: 0x62, lt: 0x63, le: 0x65 }, (opcode) => instruction("f64", "i32", opcode)),
  fromInt: instruction("i32", "f64", 0xb7),
};

const relaxedMultiplyAdd = instruction("v128", "v128", simd(0x107));
let fused: boolean | undefined;

/** Whether kernels use the fused multiply-add of relaxed SIMD, which Node has from version 22. */
function usesFusedMultiplyAdd(): boolean {
  const probe = [relaxedMultiplyAdd(0, 0, 0).bytes, 0x1a];
  fused ??= WebAssembly.validate(
    encodeModule({ name: "probe", parameters: [], locals: [], imports: [], body: probe }, false),
  );
  return fused;
}

const laneBytes = (lane: number): number[] => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte);

export interface PairInstructions
  extends Common<"v128">,
    Record<Arithmetic | Comparison | "div" | "min" | "max" | "and" | "or" | "xor", Binary<"v128">>,
    Record<"abs" | "neg" | "sqrt" | "floor" | "trunc", Unary<"v128">> {
  /** One double from memory in both lanes. */
  loadSplat: Load<"v128">;
  /** One double from memory in the first lane, and zero in the second. */
  loadOne: Load<"v128">;
  splat: Unary<"f64", "v128">;
  /** a · b + c, fused where the engine can. */
  multiplyAdd(a: Pair, b: Pair, c: Pair): Value<"v128">;
  /** Lane by lane, `a` where `mask` is set and else `b`. */
  blend(a: Pair, b: Pair, mask: Pair): Value<"v128">;
  /** Picks two of the four lanes a₀, a₁, b₀, b₁. */
  shuffle(a: Pair, b: Pair, first: number, second: number): Value<"v128">;
  lane(a: Pair, lane: 0 | 1): Value<"f64">;
  join(first: Real, second: Real): Value<"v128">;
  /** Shifts the 64 bits of each lane. */
  shiftLeft(a: Pair, bits: number): Value<"v128">;
  /** Bit k is set where lane k of the mask is. */
  maskBits: Unary<"v128", "i32">;
}

const pairInstruction = (opcode: number) => instruction("v128", "v128", simd(opcode));

/** Pairs of doubles. Load offsets count doubles; comparisons give masks. */
export const pair: PairInstructions = {
  ...common("v128", simd(0x00), 8),
  ...named(
    { add: 0xf0, sub: 0xf1, mul: 0xf2, div: 0xf3, min: 0xf4, max: 0xf5, and: 0x4e, or: 0x50, xor: 0x51 },
    pairInstruction,
  ),
  ...named({ eq: 0x47, ne: 0x48, lt: 0x49, le: 0x4b, blend: 0x52 }, pairInstruction),
  ...named({ abs: 0xec, neg: 0xed, sqrt: 0xef, floor: 0x75, trunc: 0x7a }, pairInstruction),
  loadSplat: load("v128", simd(0x0a), 8),
  loadOne: load("v128", simd(0x5d), 8),
  splat: instruction("f64", "v128", simd(0x14)),
  multiplyAdd: (a, b, c) => (usesFusedMultiplyAdd() ? relaxedMultiplyAdd(a, b, c) : pair.add(c, pair.mul(a, b))),
  shuffle: (a, b, first, second) =>
    instruction("v128", "v128", [simd(0x0d), laneBytes(first), laneBytes(second)])(a, b),
  lane: (a, lane) => instruction("v128", "f64", [simd(0x21), lane])(a),
  join: (first, second) => ({ type: "v128", bytes: [pair.splat(first).bytes, bytesOf("f64", second), simd(0x22), 1] }),
  shiftLeft: (a, bits) => ({ type: "v128", bytes: [bytesOf("v128", a), bytesOf("i32", bits), simd(0xcb)] }),
  maskBits: instruction("v128", "i32", simd(0xc4)),
};
