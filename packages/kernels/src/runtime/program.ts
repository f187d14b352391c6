import type { Heap } from "./heap.js";
import { type Arguments, type Kernel, sharesMemory } from "./kernel.js";
import { execute, paysToShare, threadCount } from "./pool.js";
import type { KernelFunction, SharedProgram, TaskList } from "./tasks.js";
import { scratchBase, type Workspace } from "./workspace.js";

/** Records one kernel call in the current task. */
export type Call = <Name extends string>(kernel: Kernel<Name>, values: Arguments<NoInfer<Name>>) => void;

/** Calls in one workspace; `values` holds their arguments end to end. */
interface Run {
  readonly workspace: Workspace;
  readonly kernels: Kernel[];
  readonly values: number[];
}
type Task = readonly Run[];

interface Linked {
  readonly list: TaskList;
  readonly workspaces: readonly Workspace[];
  readonly functions: readonly KernelFunction[];
  /** Absent where the program must stay on one thread. */
  readonly shared?: SharedProgram;
}

let programCount = 0;

/** The arrays of a task list, in one buffer that threads can share. */
function packTasks(tasks: readonly number[], calls: readonly number[]): TaskList {
  const bytes = 64 + 8 * calls.length + 4 * tasks.length;
  const buffer = sharesMemory ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  const list = {
    counters: new Int32Array(buffer, 0, 3),
    calls: new Float64Array(buffer, 64, calls.length),
    tasks: new Int32Array(buffer, 64 + 8 * calls.length, tasks.length),
  };
  list.calls.set(calls);
  list.tasks.set(tasks);
  return list;
}

/** Turns addresses into pointers and kernels into functions. This takes the workspaces' memory. */
function link(stages: readonly (readonly Task[])[]): Linked {
  const bindings: { heap: Heap; kernel: Kernel }[] = [];
  const workspaces = new Set<Workspace>();
  const tasks: number[] = [];
  const calls: number[] = [];
  const linkRun = ({ workspace, kernels, values }: Run): void => {
    const { heap, scratchBytes } = workspace;
    workspaces.add(workspace);
    let at = 0;
    for (const kernel of kernels) {
      let index = bindings.findLastIndex((binding) => binding.kernel === kernel && binding.heap === heap);
      if (index < 0) index = bindings.push({ heap, kernel }) - 1;
      calls.push(index, scratchBytes, kernel.pointerCount, kernel.parameters.length);
      for (let k = 0; k < kernel.parameters.length; k++) {
        const value = values[at++];
        calls.push(k >= kernel.pointerCount ? value : (value >= scratchBase ? -1 : 1) * workspace.pointer(value));
      }
    }
  };
  for (const stage of stages) {
    const before = tasks.length / 2;
    for (const task of stage) {
      tasks.push(calls.length, before);
      task.forEach(linkRun);
    }
  }
  tasks.push(calls.length);
  const list = packTasks(tasks, calls);
  const functions = bindings.map(({ heap, kernel }) => heap.functionOf(kernel));
  const threads = [...workspaces].reduce((least, workspace) => Math.min(least, workspace.threads), 1024);
  const serial =
    threads === 1 || stages.every((stage) => stage.length < 2) || bindings.some(({ kernel }) => kernel.callbacks);
  const modules = bindings.map(({ heap, kernel }) => ({ module: kernel.module(), memory: heap.memory, heap: heap.id }));
  const shared = serial ? undefined : { ...list, id: programCount++ % 2 ** 31, threads, bindings: modules };
  return { list, workspaces: [...workspaces], functions, shared };
}

/** What `link` made of each program, by its first workspace: disposing of that must let go of the heap here too. */
const linkedPrograms = (workspace: Workspace): WeakMap<Program, Linked> =>
  workspace.attachments as WeakMap<Program, Linked>;

/**
 * A recorded sequence of kernel calls that can be run many times, on all threads. It is a list of stages: the tasks of
 * a stage run in any order or at once, and a stage starts when the one before has ended.
 */
export class Program {
  #stages: Task[][] = [];
  #cost = 0;

  /** Roughly the floating-point operations of one run. */
  get cost(): number {
    return this.#cost;
  }

  /** Adds a stage of `taskCount` tasks; `record` is called now, for each, to list its calls. */
  stage(workspace: Workspace, taskCount: number, record: (call: Call, task: number) => void): this {
    const tasks = Array.from({ length: taskCount }, (_, task): Task => {
      const run: Run = { workspace, kernels: [], values: [] };
      const call = (kernel: Kernel, values: Arguments<string>): void => {
        run.kernels.push(kernel);
        for (const name of kernel.parameters) run.values.push(values[name]);
        this.#cost += kernel.cost?.(values) ?? 0;
      };
      record(call as Call, task);
      return [run];
    });
    if (taskCount > 0) this.#stages.push(tasks);
    return this;
  }

  /**
   * Runs independent programs, of any workspaces, as one. Those that are a small share of the whole become single tasks,
   * so that many small patches keep all threads busy.
   */
  static together(programs: readonly Program[]): Program {
    if (programs.length === 1) return programs[0];
    const whole = new Program();
    whole.#cost = programs.reduce((total, program) => total + program.#cost, 0);
    const threads = threadCount();
    const isSmall = (program: Program): boolean => program.#cost * 6 * threads <= whole.#cost;
    const small = programs.filter((program) => isSmall(program) && program.#stages.length > 0);
    const large = programs.filter((program) => !isSmall(program));
    whole.#stages = large.flatMap((program) => program.#stages);
    if (small.length > 0)
      whole.#stages.push(small.sort((a, b) => b.#cost - a.#cost).map((program) => program.#stages.flat(2)));
    return whole;
  }

  run(): void {
    if (this.#stages.length === 0) return;
    const cache = linkedPrograms(this.#stages[0][0][0].workspace);
    let linked = cache.get(this);
    if (linked?.list.tasks.length !== 2 * this.#stages.reduce((count, stage) => count + stage.length, 0) + 1) {
      linked = link(this.#stages);
      cache.set(this, linked);
    }
    // Reading `heap` throws for a disposed workspace, whose range may belong to another by now.
    for (const workspace of linked.workspaces) void workspace.heap;
    execute(linked.list, linked.functions, linked.shared && paysToShare(this.#cost) ? linked.shared : undefined);
  }
}
