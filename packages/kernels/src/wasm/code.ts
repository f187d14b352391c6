import { type Bytes, type FunctionImport, type FunctionText, unsigned, type ValueType } from "./encoding.js";
import { at, bytesOf, type Int, int, memoryOffset, type Real, simd, type Value } from "./instructions.js";

export interface Variable<T extends ValueType> extends Value<T> {
  readonly index: number;
}

const stores: Record<ValueType, [opcode: Bytes, unit: number]> = {
  i32: [0x36, 4],
  f64: [0x39, 8],
  v128: [simd(0x0b), 8],
};
const [loop, block, noResult, end] = [0x03, 0x02, 0x40, 0x0b];

/** Collects the statements of one kernel. TypeScript loops around these calls unroll; `for` and `while` do not. */
export class Code {
  readonly #parameters: ValueType[] = [];
  readonly #locals: ValueType[] = [];
  readonly #imports: FunctionImport[] = [];
  readonly #body: Bytes[] = [];

  /** @internal */
  parameter<T extends ValueType>(type: T): Variable<T> {
    const index = this.#parameters.push(type) - 1;
    return { type, index, bytes: [0x20, unsigned(index)] };
  }

  /** A new variable that holds the value. */
  let<T extends ValueType>(value: Value<T>): Variable<T> {
    const index = this.#parameters.length + this.#locals.push(value.type) - 1;
    const variable = { type: value.type, index, bytes: [0x20, unsigned(index)] };
    this.set(variable, value);
    return variable;
  }

  set<T extends ValueType>(variable: Variable<T>, value: Value<T> | number): void {
    this.#body.push([bytesOf(variable.type, value), 0x21, unsigned(variable.index)]);
  }

  /** variable += step. For a pointer the step is in bytes. */
  advance(variable: Variable<"i32">, step: Int): void {
    this.set(variable, int.add(variable, step));
  }

  /** Writes at `pointer` plus a constant offset, counted in doubles or, for an integer, in integers. */
  store(pointer: Int, value: Value<ValueType>, offset = 0): void {
    const [opcode, unit] = stores[value.type];
    this.#body.push([bytesOf("i32", pointer), value.bytes, opcode, memoryOffset(offset * unit)]);
  }

  if(condition: Int, whenTrue: () => void, whenFalse?: () => void): void {
    this.#body.push([bytesOf("i32", condition), 0x04, noResult]);
    whenTrue();
    if (whenFalse) this.#body.push(0x05);
    whenFalse?.();
    this.#body.push(end);
  }

  /** Runs the body at least once. */
  doWhile(body: () => void, condition: Int): void {
    this.#body.push([loop, noResult]);
    body();
    this.#body.push([bytesOf("i32", condition), 0x0d, 0, end]);
  }

  while(condition: Int, body: () => void): void {
    this.#body.push([block, noResult, bytesOf("i32", condition), 0x45, 0x0d, 0]);
    this.doWhile(body, condition);
    this.#body.push(end);
  }

  /** for (i = start; i < limit; i += step). Returns i, so that a tail loop can go on from it. */
  for(start: Int, limit: Int, step: Int, body: (index: Variable<"i32">) => void): Variable<"i32"> {
    const index = this.let(int.of(start));
    const bound = this.let(int.of(limit));
    this.while(int.lt(index, bound), () => {
      body(index);
      this.advance(index, step);
    });
    return index;
  }

  /**
   * Brings `count` doubles into the cache. WebAssembly has no prefetch instruction, but a loop that does nothing
   * but load keeps many more misses in flight than one that computes, and reads memory about three times as fast.
   */
  prefetch(pointer: Int, count: Int): void {
    const start = this.let(int.of(pointer));
    this.for(0, count, 8, (index) => this.let(int.load(at(start, index))));
  }

  /** @internal Calls a function of `Math`, or one of the kernel's callbacks. */
  call(module: FunctionImport["module"], name: string, operands: readonly Real[]): Value<"f64"> {
    const known = this.#imports.findIndex((entry) => entry.module === module && entry.name === name);
    const index = known >= 0 ? known : this.#imports.push({ module, name, arity: operands.length }) - 1;
    return { type: "f64", bytes: [operands.map((operand) => bytesOf("f64", operand)), 0x10, unsigned(index)] };
  }

  /** @internal */
  finish(name: string): FunctionText {
    return { name, parameters: this.#parameters, locals: this.#locals, imports: this.#imports, body: this.#body };
  }
}
