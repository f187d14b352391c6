import { host } from "#host";
import { type Kernel, sharesMemory } from "./kernel.js";
import { requireAddressSpace, requireMemory } from "./memory-limits.js";
import { forgetMemory } from "./pool.js";
import type { KernelFunction } from "./tasks.js";

const pageBytes = 2 ** 16;
/** Small workspaces share memories of this size, as a process can hold only some thousands of memories. */
const sharedHeapBytes = 2 ** 26;
/** Letting go of a heap this large is worth a garbage collection of a few milliseconds. */
const collectedHeapBytes = 2 ** 27;
let heapCount = 0;

/** One WebAssembly memory of fixed size, so that views of it stay valid, with a first-fit allocator. */
export class Heap {
  readonly id: number = heapCount++;
  readonly memory: WebAssembly.Memory;
  /** Never touched, so it takes no memory. The collector counts it, which it does not for a shared memory. */
  readonly ballast: ArrayBuffer | undefined;
  readonly #functions = new WeakMap<Kernel, KernelFunction>();
  /** Free ranges in ascending order. */
  #holes: [start: number, end: number][];
  /** Bytes below this have been handed out before, and may not be zero. */
  #touched = 0;

  constructor(bytes: number) {
    requireMemory(bytes, "A work array");
    requireAddressSpace();
    const pages = Math.ceil(bytes / pageBytes);
    const limited = Number.isFinite(host.freeAddressSpace());
    // The first shared heap does without: the collection that it would set off is a tenth of a small solve.
    const isFirst = this.id === 0 && bytes === sharedHeapBytes;
    this.ballast = sharesMemory && !limited && !isFirst ? new ArrayBuffer(bytes) : undefined;
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: sharesMemory });
    this.#holes = [[0, bytes]];
  }

  /** The offset of a free range whose first `zeroed` bytes are zero, if there is one. */
  take(bytes: number, zeroed: number): number | undefined {
    const hole = this.#holes.find(([start, end]) => end - start >= bytes);
    if (!hole) return undefined;
    const start = hole[0];
    hole[0] += bytes;
    const dirty = Math.min(zeroed, this.#touched - start);
    if (dirty > 0) new Float64Array(this.memory.buffer, start, dirty / 8).fill(0);
    this.#touched = Math.max(this.#touched, start + bytes);
    return start;
  }

  give(start: number, bytes: number): void {
    const before = this.#holes.filter(([from, to]) => from < to && to <= start);
    const after = this.#holes.filter(([from, to]) => from < to && from > start);
    const from = before.at(-1)?.[1] === start ? (before.pop() as number[])[0] : start;
    const to = after[0]?.[0] === start + bytes ? (after.shift() as number[])[1] : start + bytes;
    this.#holes = [...before, [from, to], ...after];
  }

  functionOf(kernel: Kernel): KernelFunction {
    let run = this.#functions.get(kernel);
    if (!run) {
      const imports = {
        env: { memory: this.memory },
        Math,
        callbacks: kernel.callbacks,
      } as unknown as WebAssembly.Imports;
      run = new WebAssembly.Instance(kernel.module(), imports).exports.run as KernelFunction;
      this.#functions.set(kernel, run);
    }
    return run;
  }
}

/** A range of a heap. A heap lives as long as a lease of it does, so dropping a workspace needs no bookkeeping. */
export interface Lease {
  heap: Heap | undefined;
  readonly start: number;
  readonly bytes: number;
}

let current: Heap | undefined;

export function lease(bytes: number, zeroed: number): Lease {
  if (bytes > sharedHeapBytes / 2) return { heap: new Heap(bytes), start: 0, bytes };
  const start = current?.take(bytes, zeroed);
  if (start !== undefined) return { heap: current, start, bytes };
  current = new Heap(sharedHeapBytes);
  return lease(bytes, zeroed);
}

export function release(held: Lease): void {
  if (!held.heap) return;
  if (held.heap === current) current.give(held.start, held.bytes);
  else if (held.bytes > sharedHeapBytes / 2) forgetMemory(held.heap.id);
  held.heap = undefined;
  if (held.bytes >= collectedHeapBytes) host.collectGarbage();
}
