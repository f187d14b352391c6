import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Call {
  readonly program: string;
  readonly args: readonly (string | number)[];
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

export interface ProcessRun {
  readonly seconds: number;
  /** The peak resident set, in units of 2²⁰ bytes. Absent where GNU time is not installed. */
  readonly peakMemoryMB?: number;
  readonly output: string;
}

let hasGnuTime: boolean | undefined;

const lastLines = (text: string): string => text.trim().split(/\r?\n/).slice(-5).join("\n");

/** Runs a program to its end in `scratch`, and measures it from outside. Throws unless it exits with status 0. */
export function runProcess({ program, args, env }: Call, scratch: string): ProcessRun {
  // Node cannot ask for a child's resource usage.
  hasGnuTime ??= /GNU/.test(spawnSync("time", ["--version"], { encoding: "utf8" }).stdout ?? "");
  const memoryFile = join(scratch, "peak-memory");
  const [file, ...rest] = [...(hasGnuTime ? ["time", "-f", "%M", "-o", memoryFile] : []), program, ...args.map(String)];
  const start = performance.now();
  const run = spawnSync(file, rest, { cwd: scratch, env: { ...process.env, ...env }, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (run.error) throw new Error(`${program} could not be run: ${run.error.message}`);
  if (run.status !== 0) {
    const ending = run.signal ?? `status ${run.status}`;
    throw new Error(`${program} ended with ${ending}: ${lastLines(run.stderr) || lastLines(run.stdout)}`);
  }
  const peakMemoryMB = hasGnuTime ? Number(readFileSync(memoryFile, "utf8")) / 1024 : undefined;
  return { seconds, peakMemoryMB, output: run.stdout };
}

/** The JSON object that ends a program's output. Lines before it, such as a library's warnings, are passed over. */
export function parseReport<Report>(output: string): Report {
  try {
    return JSON.parse(/^\{.*/ms.exec(output)?.[0] ?? "");
  } catch {
    throw new Error(`expected a JSON report, but the output ends with: ${lastLines(output)}`);
  }
}
