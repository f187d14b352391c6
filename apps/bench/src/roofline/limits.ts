// What the machine allows a WebAssembly kernel, on the present number of threads.
import { at, defineKernel, Program, pair, Workspace } from "@knotwork/kernels";
import { bestSeconds } from "./timing.js";

export interface Limits {
  /** Operations a second, of independent multiply-adds in registers. */
  readonly flops: number;
  /** Bytes a second, of reading an array that no cache holds. */
  readonly bandwidth: number;
}

const chains = 12;
const tasks = 256;

const multiplyAdds = defineKernel(
  { name: "multiplyAdds", pointers: ["x"], integers: ["count"], cost: ({ count }) => 4 * chains * count },
  (code, { x, count }) => {
    const factor = code.let(pair.load(x));
    const sums = Array.from({ length: chains }, (_, k) => code.let(pair.load(x, 2 * k)));
    code.for(0, count, 1, () => {
      for (const sum of sums) code.set(sum, pair.multiplyAdd(factor, sum, factor));
    });
    for (const [k, sum] of sums.entries()) code.store(x, sum, 2 * (chains + k));
  },
);

/** One load for each cache line. */
const readLines = defineKernel(
  { name: "readLines", pointers: ["x"], integers: ["count"], cost: ({ count }) => count },
  (code, { x, count }) => {
    const any = code.let(pair.of(0));
    code.for(0, count, 8, (i) => code.set(any, pair.or(any, pair.load(at(x, i)))));
    code.store(x, any);
  },
);

export function measureLimits(small: boolean): Limits {
  const count = small ? 2 ** 10 : 2 ** 18;
  const workspace = new Workspace();
  try {
    const array = workspace.allocate(tasks * count);
    const [computing, reading] = [multiplyAdds, readLines].map((kernel) =>
      new Program().stage(workspace, tasks, (call, task) => call(kernel, { x: array + task * count, count })),
    );
    workspace.view(array, tasks * count).fill(0.5);
    return {
      flops: computing.cost / bestSeconds(() => computing.run(), small),
      bandwidth: (8 * tasks * count) / bestSeconds(() => reading.run(), small),
    };
  } finally {
    workspace.dispose();
  }
}
