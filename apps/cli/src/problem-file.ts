import { dirname, isAbsolute, join } from "node:path";
import { readLimits } from "@knotwork/io/internal";
import { type Problem, readProblem } from "@knotwork/problems";
import { problemLimits } from "@knotwork/problems/internal";
import type { Invocation } from "./command.js";

export interface ProblemFile {
  readonly problem: Problem;
  /** A path of the problem, which is relative to its file, as seen from the working folder. */
  beside(path: string): string;
  readFile(path: string): Uint8Array;
}

export const setHelp = "change one value of the problem, as in --set space.degree=4; repeatable";

/** Reads the problem that the first operand names, with the changes of `--set`. */
export async function openProblem({ operands: [name], options, files }: Invocation): Promise<ProblemFile> {
  const problem = await readProblem(files.read(name, problemLimits.bytes), { name, set: options.set });
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(name), path));
  return {
    problem,
    beside,
    readFile(path) {
      // A problem that was written on Windows separates folders with backslashes.
      const found = [path, path.replaceAll("\\", "/")].map(beside).find((candidate) => files.exists(candidate));
      return files.read(found ?? beside(path), readLimits.bytes);
    },
  };
}
