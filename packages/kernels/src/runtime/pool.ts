// The thread pool. Workers only ever help: the calling thread takes tasks too, and finishes a program alone
// if they are still starting, so nothing waits for a worker that has not begun a task.
import { host } from "#host";
import type { Helper } from "./host.js";
import {
  type KernelFunction,
  runTasks,
  type SharedProgram,
  serve,
  type TaskList,
  type WorkerSettings,
} from "./tasks.js";

/** Starting a worker takes as long as about this many floating-point operations. */
const startingCost = 1e8;
/** Waking the workers pays from about this many. */
const sharingCost = 2e5;
const keepFor = 1000;
const addressSpacePerWorker = 2 ** 30;

interface Pool {
  readonly workers: readonly Helper[];
  readonly control: Int32Array;
  readonly spins: number;
  /** When each program last ran with the workers, which hold it for `keepFor` milliseconds. */
  readonly sharedAt: WeakMap<SharedProgram, number>;
}

let threads: number | undefined;
let pool: Pool | undefined;
let costSoFar = 0;

/** The number of threads that programs may use, the calling one included. All cores, unless set. */
export function threadCount(): number {
  threads ??= host.coreCount();
  return threads;
}

/** Sets the number of threads for workspaces made from now on. Results do not depend on it. */
export function setThreadCount(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > 1024) {
    throw new RangeError(`The number of threads must be a whole number from 1 to 1024, not ${count}.`);
  }
  if (count === threads) return;
  threads = host.spawn ? count : 1;
  if (pool) request(pool, -2);
  pool = undefined;
}

/** Starts the workers now. Otherwise they start once enough work has been seen to pay for them. */
export function startThreads(): void {
  if (pool || !host.spawn || threadCount() === 1) return;
  const control = new Int32Array(new SharedArrayBuffer(8));
  control[1] = -1;
  // Spinning for a fraction of a millisecond bridges the serial work between programs, if every thread has a core.
  const spins = threadCount() <= host.coreCount() ? 100_000 : 0;
  const count = Math.min(threadCount() - 1, Math.floor(host.freeAddressSpace() / addressSpacePerWorker));
  const workers: Helper[] = [];
  for (let thread = 1; thread <= count; thread++) {
    const settings: WorkerSettings = { control, thread, spins, keepFor };
    workers.push(host.spawn(String(serve), String(runTasks), settings));
  }
  pool = { workers, control, spins, sharedAt: new WeakMap() };
}

function request({ control }: Pool, program: number): void {
  Atomics.store(control, 1, program);
  Atomics.add(control, 0, 1);
  Atomics.notify(control, 0);
}

/** Tells the workers to let go of a heap. */
export function forgetMemory(heap: number): void {
  if (!pool) return;
  for (const worker of pool.workers) worker.postMessage({ forget: heap });
  request(pool, -1);
}

/** Whether a program of this cost should be offered to the workers. */
export function paysToShare(cost: number): boolean {
  if (cost < sharingCost) return false;
  costSoFar += cost;
  if (costSoFar >= startingCost) startThreads();
  return pool !== undefined;
}

/** Runs all tasks, with the workers if `shared` is given. */
export function execute(list: TaskList, functions: readonly KernelFunction[], shared?: SharedProgram): void {
  list.counters[2] = 0;
  Atomics.store(list.counters, 1, 0);
  Atomics.store(list.counters, 0, 0);
  if (shared && pool) {
    const now = Date.now();
    const held = now - (pool.sharedAt.get(shared) ?? Number.NEGATIVE_INFINITY) < keepFor / 2;
    if (!held) for (const worker of pool.workers) worker.postMessage(shared);
    pool.sharedAt.set(shared, now);
    request(pool, shared.id);
  }
  const failure = runTasks(list, functions, 0, pool?.spins ?? 0);
  if (list.counters[2]) throw failure ?? new Error("A kernel failed on a worker thread.");
}
