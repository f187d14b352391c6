import { Code, type Variable } from "../wasm/code.js";
import { encodeModule } from "../wasm/encoding.js";

/** Whether memories can be shared between threads. A page without cross-origin isolation has no such memory. */
export const sharesMemory: boolean = typeof SharedArrayBuffer !== "undefined";

export type Arguments<Name extends string> = Readonly<Record<Name, number>>;
export type Callbacks = Readonly<Record<string, (...values: number[]) => number>>;

export interface KernelSignature<P extends string, I extends string, R extends string> {
  /** Shown by profilers. */
  readonly name: string;
  /** Given as workspace addresses; inside the kernel, byte pointers. */
  readonly pointers: readonly P[];
  readonly integers?: readonly I[];
  readonly reals?: readonly R[];
  /** Roughly the floating-point operations of one call. It decides whether threads pay. */
  readonly cost?: (values: Arguments<NoInfer<I>>) => number;
}

/** A WebAssembly function with named arguments, generated and compiled on first use. */
export interface Kernel<Name extends string = string> {
  /** The pointers come first. */
  readonly parameters: readonly Name[];
  /** @internal */
  readonly pointerCount: number;
  /** @internal */
  readonly cost?: (values: Arguments<string>) => number;
  /** @internal JavaScript functions that it calls; they tie it to the calling thread. */
  readonly callbacks?: Callbacks;
  /** @internal */
  module(): WebAssembly.Module;
}

export type KernelParameters<Integer extends string, R extends string = never> = Record<Integer, Variable<"i32">> &
  Record<R, Variable<"f64">>;

/** Defines a kernel. `write` adds its statements to `code`. */
export function defineKernel<const P extends string, const I extends string = never, const R extends string = never>(
  signature: KernelSignature<P, I, R>,
  write: (code: Code, parameters: KernelParameters<NoInfer<P | I>, NoInfer<R>>) => void,
): Kernel<NoInfer<P | I | R>> {
  const { name, pointers, integers = [], reals = [], cost } = signature;
  const parameters = [...pointers, ...integers, ...reals];
  let compiled: WebAssembly.Module | undefined;
  const compile = (): WebAssembly.Module => {
    const code = new Code();
    const firstReal = pointers.length + integers.length;
    const variables = parameters.map((parameter, k) => [parameter, code.parameter(k < firstReal ? "i32" : "f64")]);
    write(code, Object.fromEntries(variables));
    return new WebAssembly.Module(encodeModule(code.finish(name), sharesMemory));
  };
  return {
    parameters,
    pointerCount: pointers.length,
    cost: cost as Kernel["cost"],
    module: () => (compiled ??= compile()),
  };
}

/** Remembers what `make` returns for each list of plain options, so that a specialized kernel is compiled once. */
export function kernelFamily<Options extends readonly (number | boolean | string)[], K>(
  make: (...options: Options) => K,
): (...options: Options) => K {
  const made = new Map<string, K>();
  return (...options) => {
    const key = options.join();
    if (!made.has(key)) made.set(key, make(...options));
    return made.get(key) as K;
  };
}
