import {
  type OutputFile,
  type Problem,
  type RankSolution,
  type SolveProblemOptions,
  solveProblem,
} from "@knotwork/problems";
import { peakMemoryMB } from "./command.js";
import { Files } from "./files.js";

/** What a solve does differently when several processes share it. */
export interface Team {
  files(cwd: string): Files;
  solve(problem: Problem, options: SolveProblemOptions): RankSolution;
  /** Writes this process's outputs, and returns the paths of all. */
  write(files: Files, outputs: readonly OutputFile[]): string[];
  /** Of the process that needed most. */
  peakMemoryMB(): number;
}

export const alone: Team = {
  files: (cwd) => new Files(cwd),
  solve: solveProblem,
  write(files, outputs) {
    files.write(outputs);
    return outputs.map(({ path }) => path);
  },
  peakMemoryMB,
};
