import { type Heap, type Lease, lease, release } from "./heap.js";
import type { Arguments, Kernel } from "./kernel.js";
import { formatBytes, MemoryError } from "./memory-limits.js";
import { threadCount } from "./pool.js";

/** A place in a workspace, counted in doubles: `address + 3` is the third double after it. */
export type Address = number;

/** Addresses from here on lie in the scratch area of whichever thread runs the kernel. */
export const scratchBase: number = 2 ** 40;

/** What one workspace can hold: the 4 GiB of a WebAssembly memory. Larger operators use several. */
export const workspaceLimitBytes: number = 2 ** 32 - 2 ** 16;

/** Arrays start on cache lines, and kernels may read a few doubles past their end. */
const padded = (count: number): number => Math.ceil((count + 1) / 8) * 8;

/**
 * Memory that kernels can reach. First plan it with `allocate`, `scratch` and `constant`, which only hand out addresses,
 * so that `bytes` is known before any is taken. The first `view`, `call` or run of a program takes the memory, and ends the planning.
 * It comes back on `dispose`, or when the workspace is collected.
 */
export class Workspace {
  /** How many threads have a scratch area here. */
  readonly threads: number = threadCount();
  /** @internal Things that refer to the heap, such as linked programs. `dispose` drops them. */
  attachments: WeakMap<object, unknown> = new WeakMap();
  #size = 0;
  #scratchSize = 0;
  #constants: [Address, Float64Array | Int32Array][] = [];
  #lease: Lease | undefined;

  get bytes(): number {
    return 8 * (this.#size + this.threads * this.#scratchSize);
  }

  /** Room for `count` doubles, all zero. */
  allocate(count: number): Address {
    const address = this.#size;
    this.#size += this.#planned(count);
    return address;
  }

  /** Room for `count` doubles of which each thread has its own copy. Their values do not outlast a task. */
  scratch(count: number): Address {
    const address = scratchBase + this.#scratchSize;
    this.#scratchSize += this.#planned(count);
    return address;
  }

  /** Room that holds `values`. They are copied when the planning ends, so leave them unchanged until then. */
  constant(values: Float64Array | Int32Array): Address {
    const address = this.allocate(Math.ceil(values.byteLength / 8));
    this.#constants.push([address, values]);
    return address;
  }

  /** `count` doubles at an address. Take views as you need them: one that is kept holds the memory after `dispose`. */
  view(address: Address, count: number): Float64Array {
    return new Float64Array(this.heap.memory.buffer, this.pointer(address), count);
  }

  /** `count` 32-bit integers at an address. */
  integerView(address: Address, count: number): Int32Array {
    return new Int32Array(this.heap.memory.buffer, this.pointer(address), count);
  }

  /** Runs one kernel now, on this thread. */
  call<Name extends string>(kernel: Kernel<Name>, values: Arguments<NoInfer<Name>>): void {
    const run = this.heap.functionOf(kernel);
    run(...kernel.parameters.map((name, k) => (k < kernel.pointerCount ? this.pointer(values[name]) : values[name])));
  }

  dispose(): void {
    this.#lease ??= { heap: undefined, start: 0, bytes: 0 };
    this.#constants = [];
    this.attachments = new WeakMap();
    release(this.#lease);
  }

  /** @internal */
  get heap(): Heap {
    const { heap } = this.#lease ?? this.#take();
    if (!heap) throw new Error("This object was disposed and cannot be used any more.");
    return heap;
  }

  /** @internal */
  get scratchBytes(): number {
    return 8 * this.#scratchSize;
  }

  /** @internal The byte address in the heap; for scratch, that of the calling thread. */
  pointer(address: Address): number {
    const { start } = this.#lease ?? this.#take();
    return start + 8 * (address >= scratchBase ? address - scratchBase + this.#size : address);
  }

  #planned(count: number): number {
    if (this.#lease) throw new Error("A workspace cannot grow once it is in use.");
    if (!Number.isInteger(count) || count < 0) throw new Error(`Cannot allocate ${count} numbers.`);
    return padded(count);
  }

  #take(): Lease {
    this.allocate(0);
    if (this.bytes > workspaceLimitBytes) {
      throw new MemoryError(`A work array of ${formatBytes(this.bytes)} exceeds the 4 GiB of a WebAssembly memory.`);
    }
    this.#lease = lease(this.bytes, 8 * this.#size);
    for (const [address, values] of this.#constants.splice(0)) {
      const target =
        values instanceof Int32Array ? this.integerView(address, values.length) : this.view(address, values.length);
      target.set(values);
    }
    return this.#lease;
  }
}
