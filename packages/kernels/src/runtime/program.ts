import type { Arguments, Kernel } from "./kernel.js";
import { type Linked, link, type Run, type Task } from "./link.js";
import { execute, paysToShare, threadCount } from "./pool.js";
import type { Workspace } from "./workspace.js";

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

/** The runs of one task, and the operations that they take. */
function recordTask(workspace: Workspace, record: (call: Recorder) => void): { runs: Run[]; cost: number } {
  const runs: Run[] = [];
  let cost = 0;
  const open = (rounds: number): Run => {
    const values: number[] = [];
    return { workspace, kernels: [], values, rounds, nextRound: values, nextTask: values };
  };
  let run = open(1);
  const call = (kernel: Kernel, values: Arguments<string>): void => {
    const { parameters } = kernel;
    run.kernels.push(kernel);
    for (let k = 0; k < parameters.length; k++) run.values.push(values[parameters[k]]);
    cost += run.rounds * (kernel.cost?.(values) ?? 0);
  };
  call.repeat = (count: number, recordRound: (round: number) => void): void => {
    if (count === 0) return;
    const first = open(count);
    runs.push(run, first);
    run = first;
    recordRound(0);
    if (count > 1) {
      run = open(0);
      recordRound(1);
      first.nextRound = run.values;
    }
    run = open(1);
  };
  record(call as Recorder);
  return { runs: [...runs, run].filter(({ kernels }) => kernels.length > 0), cost };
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
  /** The workspace of the first stage. */
  #home: Workspace | undefined;

  /** Roughly the floating-point operations of one run. */
  get cost(): number {
    return this.#cost;
  }

  /**
   * Adds a stage of `taskCount` tasks; `record` is called now, for each, to list its calls.
   * @param alike - The first so many tasks make the same calls, with arguments that change by equal steps. Only two of them are recorded.
   */
  stage(workspace: Workspace, taskCount: number, record: (call: Recorder, task: number) => void, alike = 0): this {
    const recorded = (task: number) => recordTask(workspace, (call) => record(call, task));
    const tasks: Task[] = [];
    if (alike > 2) {
      const [{ runs, cost }, next] = [recorded(0), recorded(1)];
      for (const [k, run] of runs.entries()) run.nextTask = next.runs[k].values;
      for (let steps = 0; steps < alike; steps++) tasks.push([{ runs, steps }]);
      this.#cost += alike * cost;
    }
    while (tasks.length < taskCount) {
      const { runs, cost } = recorded(tasks.length);
      tasks.push([{ runs, steps: 0 }]);
      this.#cost += cost;
    }
    if (taskCount === 0) return this;
    this.#stages.push(tasks);
    this.#home ??= workspace;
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
    whole.#home = programs.map((program) => program.#home).find(Boolean);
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
    if (!this.#home) return;
    const cache = linkedPrograms(this.#home);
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
