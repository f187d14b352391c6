// `runTasks` and `serve` are sent to worker threads as source text. They may use nothing from outside themselves.

export type KernelFunction = (...values: number[]) => void;

/** A program as all threads see it. */
export interface TaskList {
  /** The next task to take, the number of tasks done, and whether one failed. */
  readonly counters: Int32Array;
  /** Per task: where its part of `runs` starts, and how many tasks must be done before it. Then the end of `runs`. */
  readonly tasks: Int32Array;
  /** Pairs: where a run starts in `calls`, and how many steps from task to task its arguments take. */
  readonly runs: Int32Array;
  /**
   * Runs of calls. Per run: its rounds, its number of calls, and the bytes of a thread's scratch area. Then per call: the
   * function, the number of pointers and of arguments, and for each argument its value, its step from round to round and its
   * step from task to task. A negative pointer p lies in scratch: at −p for thread 0, and one area further for each next thread.
   */
  readonly calls: Float64Array;
}

/** Takes tasks until none is left, waiting where one needs the stages before it. Returns the first error met. */
export function runTasks(list: TaskList, functions: readonly KernelFunction[], thread: number, spins: number): unknown {
  const { counters, tasks, runs, calls } = list;
  const taskCount = tasks.length >> 1;
  const valuesByCount: number[][] = [];
  const runCalls = (start: number, steps: number): void => {
    const scratchShift = thread * calls[start + 2];
    for (let round = 0; round < calls[start]; round++) {
      for (let call = 0, at = start + 3; call < calls[start + 1]; call++) {
        const run = functions[calls[at]];
        const pointerCount = calls[at + 1];
        const count = calls[at + 2];
        valuesByCount[count] ??= new Array(count).fill(0.5);
        const values = valuesByCount[count];
        at += 3;
        for (let k = 0; k < count; k++, at += 3) {
          const first = k < pointerCount && calls[at] < 0 ? scratchShift - calls[at] : calls[at];
          values[k] = first + round * calls[at + 1] + steps * calls[at + 2];
        }
        run(...values);
      }
    }
  };
  let failure: unknown;
  for (;;) {
    const task = Atomics.add(counters, 0, 1);
    if (task >= taskCount && thread > 0) return failure;
    const needed = task < taskCount ? tasks[2 * task + 1] : taskCount;
    for (let spin = 0, done = 0; ; spin++) {
      done = Atomics.load(counters, 1);
      if (done >= needed) break;
      if (spin > spins) Atomics.wait(counters, 1, done);
    }
    if (task >= taskCount) return failure;
    try {
      const end = counters[2] ? 0 : tasks[2 * task + 2];
      for (let at = tasks[2 * task]; at < end; at += 2) runCalls(runs[at], runs[at + 1]);
    } catch (error) {
      failure ??= error;
      Atomics.store(counters, 2, 1);
    }
    Atomics.add(counters, 1, 1);
    Atomics.notify(counters, 1);
  }
}

export interface SharedProgram extends TaskList {
  readonly id: number;
  readonly threads: number;
  readonly bindings: readonly { module: WebAssembly.Module; memory: WebAssembly.Memory; heap: number }[];
}

export type PoolMessage = SharedProgram | { readonly forget: number };

export interface WorkerSettings {
  /** A number that changes with each request, and the program to help with (−1: none; −2: stop). */
  readonly control: Int32Array;
  readonly thread: number;
  readonly spins: number;
  /** After this many milliseconds without use, a worker lets go of a program and its memories. */
  readonly keepFor: number;
}

/** The life of a worker: wait for a request, read the messages that came before it, help. */
export function serve(
  { control, thread, spins, keepFor }: WorkerSettings,
  receive: () => PoolMessage | undefined,
  collectGarbage: () => void,
  run: typeof runTasks,
): void {
  const programs = new Map<number, { program: SharedProgram; functions?: KernelFunction[]; usedAt: number }>();
  let droppedBytes = 0;
  let sweptAt = 0;
  const drop = (isDead: (program: SharedProgram, usedAt: number) => boolean): void => {
    const dead = new Map<number, number>();
    for (const [id, { program, usedAt }] of programs) {
      if (!isDead(program, usedAt)) continue;
      programs.delete(id);
      // Its calls and instances are outside the heap that the collector watches, so a hundred or so call for a collection.
      droppedBytes += 2 ** 20 + program.calls.byteLength;
      for (const { heap, memory } of program.bindings) dead.set(heap, memory.buffer.byteLength);
    }
    for (const { program } of programs.values()) for (const { heap } of program.bindings) dead.delete(heap);
    for (const bytes of dead.values()) droppedBytes += bytes;
  };
  const readMessages = (): void => {
    for (let message = receive(); message; message = receive()) {
      if ("id" in message) programs.set(message.id, { program: message, usedAt: Date.now() });
      else drop(({ bindings }) => bindings.some(({ heap }) => heap === message.forget));
    }
  };
  const help = (id: number): void => {
    const entry = programs.get(id);
    if (!entry || thread >= entry.program.threads) return;
    entry.functions ??= entry.program.bindings.map(({ module, memory }) => {
      const imports = { env: { memory }, Math } as unknown as WebAssembly.Imports;
      return new WebAssembly.Instance(module, imports).exports.run as KernelFunction;
    });
    run(entry.program, entry.functions, thread, spins);
    entry.usedAt = Date.now();
  };
  for (let seen = -1; ; ) {
    for (let spin = 0; spin < spins && Atomics.load(control, 0) === seen; ) spin++;
    Atomics.wait(control, 0, seen, programs.size > 0 ? keepFor : undefined);
    seen = Atomics.load(control, 0);
    const id = Atomics.load(control, 1);
    if (id === -2) return;
    readMessages();
    help(id);
    const now = Date.now();
    if (now - sweptAt >= keepFor / 4) {
      sweptAt = now;
      drop((_, usedAt) => now - usedAt >= keepFor);
    }
    if (droppedBytes >= 2 ** 27) {
      droppedBytes = 0;
      collectGarbage();
    }
  }
}
