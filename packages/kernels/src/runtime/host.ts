/** A worker thread, as far as the pool talks to it. */
export interface Helper {
  postMessage(message: unknown): void;
}

/** What differs between Node and a browser. */
export interface Host {
  coreCount(): number;
  /** Bytes of memory that can still be filled. */
  freeMemory(): number;
  /** Bytes of address space left under `ulimit -v`; infinite without such a limit. */
  freeAddressSpace(): number;
  /** Bytes of address space that each WebAssembly memory reserves, whatever its size. */
  guardBytes(): number;
  collectGarbage(): void;
  /** Starts a thread that runs `serve(data, receive, collectGarbage, runTasks)`, given as source text. */
  spawn?(serve: string, runTasks: string, data: unknown): Helper;
}

// A page cannot block while a worker starts or receives a memory, so in a browser kernels run on the calling thread.
export const host: Host = {
  coreCount: () => 1,
  // A browser does not tell. With no limit a hopeless size would end the tab, where it should be refused.
  freeMemory: () => 2 ** 32,
  freeAddressSpace: () => Number.POSITIVE_INFINITY,
  guardBytes: () => 0,
  collectGarbage: () => {},
};
