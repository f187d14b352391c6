import type { Heap } from "./heap.js";
import { type Arguments, type Kernel, sharesMemory } from "./kernel.js";
import { execute, paysToShare, threadCount } from "./pool.js";
import type { KernelFunction, SharedProgram, TaskList } from "./tasks.js";
import { scratchBase, type Workspace } from "./workspace.js";

/** Records one kernel call in the current task. */
export type Call = <Name extends string>(kernel: Kernel<Name>, values: Arguments<NoInfer<Name>>) => void;

/** What a task's calls are recorded with. */
export interface Recorder extends Call {
  /**
   * The same as `record(0)`, …, `record(count − 1)`, where all rounds call the same kernels with arguments that change
   * by equal steps. Only two rounds are recorded. It cannot be nested.
   */
  repeat(count: number, record: (round: number) => void): void;
}

/** Calls in one workspace, made `rounds` times. `values` holds their arguments end to end, and `steps` what a round adds. */
interface Run {
  readonly workspace: Workspace;
  readonly kernels: Kernel[];
  readonly values: number[];
  rounds: number;
  steps?: readonly number[];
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
  const linkRun = ({ workspace, kernels, values, rounds, steps }: Run): void => {
    if (kernels.length === 0) return;
    const { heap, scratchBytes } = workspace;
    const [origin, scratchOrigin] = [workspace.pointer(0), workspace.pointer(scratchBase)];
    workspaces.add(workspace);
    calls.push(rounds, kernels.length, scratchBytes);
    for (let call = 0, at = 0; call < kernels.length; call++) {
      const kernel = kernels[call];
      const { pointerCount, parameters } = kernel;
      let index = bindings.length - 1;
      while (index >= 0 && (bindings[index].kernel !== kernel || bindings[index].heap !== heap)) index--;
      calls.push(index < 0 ? bindings.push({ heap, kernel }) - 1 : index, pointerCount, parameters.length);
      for (let k = 0; k < parameters.length; k++, at++) {
        const value = values[at];
        const step = steps ? steps[at] : 0;
        if (k >= pointerCount) calls.push(value, step);
        else
          calls.push(value >= scratchBase ? -scratchOrigin - 8 * (value - scratchBase) : origin + 8 * value, 8 * step);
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
  stage(workspace: Workspace, taskCount: number, record: (call: Recorder, task: number) => void): this {
    let runs: Run[] = [];
    const newRun = (rounds = 1): Run => ({ workspace, kernels: [], values: [], rounds, steps: undefined });
    const call = (kernel: Kernel, values: Arguments<string>): void => {
      const run = runs[runs.length - 1];
      const { parameters } = kernel;
      run.kernels.push(kernel);
      for (let k = 0; k < parameters.length; k++) run.values.push(values[parameters[k]]);
      this.#cost += run.rounds * (kernel.cost?.(values) ?? 0);
    };
    call.repeat = (count: number, recordRound: (round: number) => void): void => {
      const [first, second] = [newRun(count), newRun(0)];
      for (const [round, run] of [first, second].slice(0, count).entries()) {
        runs.push(run);
        recordRound(round);
      }
      if (count > 1) first.steps = (runs.pop() as Run).values.map((value, k) => value - first.values[k]);
      runs.push(newRun());
    };
    const tasks = Array.from({ length: taskCount }, (_, task): Task => {
      runs = [newRun()];
      record(call as Recorder, task);
      return runs;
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
