import { type Address, at, defineKernel, kernelFamily, Program, real, type Workspace } from "@knotwork/kernels";

const pageDoubles = 512;
const taskDoubles = 2 ** 18;

const touchKernel = kernelFamily(() =>
  defineKernel(
    { name: "touch", pointers: ["start"], integers: ["count"], cost: ({ count }) => 16 * count },
    (code, p) => {
      code.for(0, p.count, pageDoubles, (k) => code.store(at(p.start, k), real.of(0)));
    },
  ),
);

/** Writes a zero to each page of a large, unused array, so that all threads share the system's work of providing them. */
export function touchPages(workspace: Workspace, start: Address, doubles: number): void {
  if (doubles <= 4 * taskDoubles) return;
  new Program()
    .stage(workspace, Math.ceil(doubles / taskDoubles), (call, task) => {
      const done = task * taskDoubles;
      call(touchKernel(), { start: start + done, count: Math.min(taskDoubles, doubles - done) });
    })
    .run();
}
