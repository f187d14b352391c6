import { assemble, type BoxShape, createSpace, diffusionForm, elementLoopMatrix, massForm } from "@knotwork/assembly";
import { annulusSector, twistedBox } from "@knotwork/geometry";
import { setThreadCount, startThreads, threadCount } from "@knotwork/kernels";
import { once } from "../../tables/paper.js";

/** `standard` is the plain element loop. */
export type Method = BoxShape | "standard";
export type Matrix = "stiffness" | "mass";

/** Assembles on the quarter annulus or the twisted box, with `elements` in each direction. */
export function assembler(
  method: Method,
  matrix: Matrix,
  dimension: number,
  degree: number,
  elements: number,
): () => void {
  const space = createSpace(dimension === 2 ? annulusSector() : twistedBox(), { degree, subdivisions: elements });
  const form = matrix === "mass" ? massForm(space) : diffusionForm(space);
  return () =>
    method === "standard" ? void elementLoopMatrix(space, form) : assemble(space, form, { box: method }).dispose();
}

export const wallClock = (): number => performance.now() / 1e3;

/** Other programs disturb it less than the wall clock. */
function processorClock(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The shortest of several runs, the first of which compiles. A run of over a second is made only once. */
export function shortestTime(run: () => void, threads = 1, clock: () => number = processorClock): number {
  const before = threadCount();
  setThreadCount(threads);
  try {
    startThreads();
    let shortest = Number.POSITIVE_INFINITY;
    for (let round = 0, total = 0; round < 6 && total < 1; round++) {
      const start = clock();
      run();
      const seconds = clock() - start;
      [shortest, total] = [Math.min(shortest, seconds), total + seconds];
    }
    return shortest;
  } finally {
    setThreadCount(before);
  }
}

/** Seconds on one thread. The plain loop costs the same on each element, so it is timed on few and scaled. */
export const assemblySeconds: (...args: Parameters<typeof assembler>) => number = once(
  (method, matrix, dimension, degree, elements) => {
    const affordable = Math.max(2, Math.min(40, Math.round(2e8 ** (1 / dimension) / (degree + 1) ** 3)));
    const timed = method === "standard" ? Math.min(elements, affordable) : elements;
    return shortestTime(assembler(method, matrix, dimension, degree, timed)) * (elements / timed) ** dimension;
  },
);

/** The e of the least-squares fit cost = c · (p + 1)^e. */
export function fittedExponent(degrees: readonly number[], cost: (degree: number) => number): number {
  const logs = degrees.map((degree) => Math.log(degree + 1));
  const centred = logs.map((x) => x - logs.reduce((a, b) => a + b) / logs.length);
  return (
    centred.reduce((sum, x, k) => sum + x * Math.log(cost(degrees[k])), 0) / centred.reduce((sum, x) => sum + x * x, 0)
  );
}
