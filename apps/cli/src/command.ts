import type { Options } from "./arguments.js";
import type { Files } from "./files.js";
import type { Team } from "./team.js";
import type { ProgressLine } from "./terminal.js";

export interface Invocation {
  readonly operands: readonly string[];
  readonly options: Options;
  readonly team: Team;
  readonly files: Files;
  /** Undefined under `--quiet`. */
  readonly progress: ProgressLine | undefined;
  /** Seconds since the command began. */
  seconds(): number;
}

export interface Outcome {
  /** Printed under `--json`. */
  readonly report: { readonly warnings: readonly string[] };
  /** Printed otherwise. */
  summary(): string[];
  /** Why the work did not succeed, though the input was good: exit status 1. */
  readonly failure?: string | undefined;
}

export interface Command {
  /** As the help shows them; those in brackets may be left out. */
  readonly operands: readonly string[];
  readonly purpose: string;
  /** The options that only some commands take, each with its line of help. */
  readonly options: { readonly [Name in "levels" | "set" | "out" | "html" | "mpi"]?: string };
  run(invocation: Invocation): Outcome | Promise<Outcome>;
}

export const peakMemoryMB = (): number => Math.round(process.resourceUsage().maxRSS / 1024);
