// The scripts of the worker threads. They are text, so that a bundler has no file to find.

/** The cells of the shared board: a failure flag, then for each rank a count of events and of finished jobs. */
export const failedCell = 0;
export const eventCell = (rank: number): number => 1 + 2 * rank;
export const jobCell = (rank: number): number => 2 + 2 * rank;

/** An error as it crosses threads. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly isRangeError?: boolean;
}

/** Sends a `Failure` to rank 0, and wakes every rank. */
const prelude = `
  const { workerData } = require("node:worker_threads");
  const fail = (failure) => {
    const { board, reports } = workerData;
    reports.postMessage(failure);
    Atomics.store(board, 0, 1);
    for (let cell = 1; cell < board.length; cell += 2) {
      Atomics.add(board, cell, 1);
      Atomics.notify(board, cell);
    }
  };`;

/** A module in TypeScript runs from source, with the packages that it imports. That needs Node 22.18. */
export const rankSource: string = `${prelude}
  workerData.fail = (error) => {
    const { name = "Error", message = String(error), stack } = error ?? {};
    fail({ name, message, stack, isRangeError: error instanceof RangeError });
  };
  if (workerData.module.endsWith(".ts")) {
    require("node:module").registerHooks?.({
      resolve(specifier, context, next) {
        const isSource = specifier.startsWith(".") && context.parentURL?.endsWith(".ts");
        const conditions = ["knotwork-source", ...context.conditions];
        return next(isSource ? specifier.replace(/\\.js$/, ".ts") : specifier, { ...context, conditions });
      },
    });
  }
  import(workerData.module)
    .then((module) => {
      module.default?.();
      if (!workerData.serves) throw new Error(workerData.module + " must have defineRank(...) as its default export.");
    })
    .catch(workerData.fail);`;

/** A rank that runs out of memory can report nothing, but its ports close. A blocked thread cannot see that; this one can. */
export const watcherSource: string = `${prelude}
  for (const [k, lifeline] of workerData.lifelines.entries()) {
    const message = "Rank " + (k + 1) + " stopped without finishing. It may have run out of memory.";
    lifeline.on("message", () => {}).on("close", () => fail({ name: "Error", message }));
  }`;
