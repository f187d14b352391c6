import { type IetiOptions, type IetiProblem, solveIeti } from "@knotwork/ieti";

export interface Run {
  readonly iterations: number;
  readonly seconds: number;
  readonly primalCount: number;
}

/** Assembles and solves in this process. */
export function run(problem: IetiProblem, options: IetiOptions): Run {
  const start = performance.now();
  const { status, reason, iterations, primalCount } = solveIeti(problem, { threads: 1, ...options });
  if (status !== "converged") throw new Error(reason);
  return { iterations, primalCount, seconds: (performance.now() - start) / 1000 };
}
