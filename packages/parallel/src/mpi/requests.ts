import type { Argument, Call, Library } from "./library.node.js";

/** A call under way. */
export interface Request {
  /** Room for an MPI_Request of either family. */
  readonly handle: BigInt64Array;
  /** The library holds their addresses, so they must not be collected. */
  readonly args: readonly Argument[];
}

const pause = new Int32Array(new SharedArrayBuffer(4));
export const sleep = (milliseconds: number): void => void Atomics.wait(pause, 0, 0, milliseconds);

/** In milliseconds. */
const [shortestSleep, longestSleep] = [0.05, 2];
/** A wake-up asks this often, as a long message or a collective needs many steps of the library. */
const testsPerWake = 8;

/** Starts non-blocking calls and waits for them. MPI's own waits spin, which starves ranks that share a core. */
export class Requests {
  /** How many milliseconds to spin before sleeping. */
  patience = 0;
  /** Room for an MPI_Status of either family, as the last call left it. */
  readonly status: Int32Array = new Int32Array(32);
  readonly #library: Library;
  readonly #pending = new Set<Request>();
  readonly #flag = new Int32Array(1);

  constructor(library: Library) {
    this.#library = library;
  }

  /** Calls `name` with `args`, the world and a new request. */
  start(name: Call, ...args: Argument[]): Request {
    // Asking for its buffer moves a short array off the collector's heap, where it could change its address.
    for (const argument of args) if (ArrayBuffer.isView(argument)) void argument.buffer;
    const request = { handle: new BigInt64Array(1), args };
    this.#library.call(name, ...args, this.#library.world, request.handle);
    this.#pending.add(request);
    return request;
  }

  /** Sleeps for an eighth of the time that has passed, which bounds what sleeping adds. */
  wait(request: Request): void {
    for (const start = performance.now(); ; ) {
      for (let test = 0; test < testsPerWake; test++) {
        this.#library.call("Test", request.handle, this.#flag, this.status);
        if (this.#flag[0]) return void this.#pending.delete(request);
      }
      const waited = performance.now() - start;
      if (waited >= this.patience) sleep(Math.min(longestSleep, Math.max(shortestSleep, waited / 8)));
    }
  }

  run(name: Call, ...args: Argument[]): void {
    this.wait(this.start(name, ...args));
  }
}
