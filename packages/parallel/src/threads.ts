import type { Communicator } from "./communicator.js";

export type RankProgram<Input, Result = void> = (communicator: Communicator, input: Input) => Result;

/** Ranks that wait for jobs. They do not keep the process alive. */
export interface Ranks {
  /** With the caller, which is rank 0. */
  readonly size: number;
  /** Whether a failure or `dispose` has ended them. */
  readonly ended: boolean;
  /**
   * Runs the module's program on the other ranks, with copies of `input`, and `program` here. Returns when all have
   * finished. If one throws or dies, all are ended and that error is thrown.
   */
  run<Input, Result>(input: Input, program: RankProgram<Input, Result>): Result;
  dispose(): void;
}

/** What differs between Node and a browser. */
export interface Threads {
  start(module: string, size: number): Ranks;
  isMissing(module: string): boolean;
  /** Makes this worker a rank. */
  serve(program: RankProgram<never>): void;
}

// A page cannot block while a worker answers, so a browser has one rank.
export const threads: Threads | undefined = undefined;
