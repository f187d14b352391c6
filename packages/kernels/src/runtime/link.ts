import type { Heap } from "./heap.js";
import { type Kernel, sharesMemory } from "./kernel.js";
import type { KernelFunction, SharedProgram, TaskList } from "./tasks.js";
import { scratchBase, type Workspace } from "./workspace.js";

/** Calls in one workspace, made `rounds` times. `values` holds their arguments end to end. */
export interface Run {
  readonly workspace: Workspace;
  readonly kernels: Kernel[];
  readonly values: number[];
  readonly rounds: number;
  /** The arguments in the next round, and in the next task. Later ones follow by equal steps. */
  nextRound: readonly number[];
  nextTask: readonly number[];
}

/** Runs, as they are `steps` tasks after the one in which they were recorded. */
export type Task = readonly { readonly runs: readonly Run[]; readonly steps: number }[];

export interface Linked {
  readonly list: TaskList;
  readonly workspaces: readonly Workspace[];
  readonly functions: readonly KernelFunction[];
  /** Absent where the program must stay on one thread. */
  readonly shared?: SharedProgram;
}

interface Binding {
  readonly heap: Heap;
  readonly kernel: Kernel;
}

let programCount = 0;

/** The arrays of a task list, in one buffer that threads can share. */
function packTasks(tasks: readonly number[], runs: readonly number[], calls: readonly number[]): TaskList {
  const [tasksAt, runsAt] = [64 + 8 * calls.length, 64 + 8 * calls.length + 4 * tasks.length];
  const buffer = new (sharesMemory ? SharedArrayBuffer : ArrayBuffer)(runsAt + 4 * runs.length);
  const list = {
    counters: new Int32Array(buffer, 0, 3),
    calls: new Float64Array(buffer, 64, calls.length),
    tasks: new Int32Array(buffer, tasksAt, tasks.length),
    runs: new Int32Array(buffer, runsAt, runs.length),
  };
  list.calls.set(calls);
  list.tasks.set(tasks);
  list.runs.set(runs);
  return list;
}

function indexOfBinding(bindings: Binding[], heap: Heap, kernel: Kernel): number {
  for (let k = bindings.length - 1; k >= 0; k--)
    if (bindings[k].kernel === kernel && bindings[k].heap === heap) return k;
  return bindings.push({ heap, kernel }) - 1;
}

function appendRun(calls: number[], bindings: Binding[], run: Run): void {
  const { workspace, kernels, values, nextRound, nextTask } = run;
  const origin = workspace.pointer(0);
  const scratchOrigin = workspace.pointer(scratchBase);
  calls.push(run.rounds, kernels.length, workspace.scratchBytes);
  for (let call = 0, at = 0; call < kernels.length; call++) {
    const { pointerCount, parameters } = kernels[call];
    calls.push(indexOfBinding(bindings, workspace.heap, kernels[call]), pointerCount, parameters.length);
    for (let k = 0; k < parameters.length; k++, at++) {
      const value = values[at];
      const pointer = value >= scratchBase ? -scratchOrigin - 8 * (value - scratchBase) : origin + 8 * value;
      const unit = k < pointerCount ? 8 : 1;
      calls.push(k < pointerCount ? pointer : value, unit * (nextRound[at] - value), unit * (nextTask[at] - value));
    }
  }
}

/** Turns addresses into pointers and kernels into functions. This takes the workspaces' memory. */
export function link(stages: readonly (readonly Task[])[]): Linked {
  const bindings: Binding[] = [];
  const starts = new Map<Run, number>();
  const [tasks, runs, calls]: number[][] = [[], [], []];
  const startOf = (run: Run): number => {
    if (!starts.has(run)) {
      starts.set(run, calls.length);
      appendRun(calls, bindings, run);
    }
    return starts.get(run) as number;
  };
  for (const stage of stages) {
    const before = tasks.length / 2;
    stage.forEach((task) => {
      tasks.push(runs.length, before);
      task.forEach((part) => void part.runs.forEach((run) => void runs.push(startOf(run), part.steps)));
    });
  }
  tasks.push(runs.length);
  const list = packTasks(tasks, runs, calls);
  const workspaces = [...new Set(Array.from(starts.keys(), ({ workspace }) => workspace))];
  const functions = bindings.map(({ heap, kernel }) => heap.functionOf(kernel));
  const threads = workspaces.reduce((least, workspace) => Math.min(least, workspace.threads), 1024);
  const serial =
    threads === 1 || stages.every((stage) => stage.length < 2) || bindings.some(({ kernel }) => kernel.callbacks);
  const modules = bindings.map(({ heap, kernel }) => ({ module: kernel.module(), memory: heap.memory, heap: heap.id }));
  const shared = serial ? undefined : { ...list, id: programCount++ % 2 ** 31, threads, bindings: modules };
  return { list, workspaces, functions, shared };
}
