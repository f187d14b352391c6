import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { findLaunchers, type Launcher } from "../apps/bench/src/race/launchers.js";

function hasKoffi(): boolean {
  try {
    return Boolean(createRequire(new URL("../packages/parallel/", import.meta.url))("koffi"));
  } catch {
    return false;
  }
}

/** Both libraries. Tests skip those that are not installed, unless `KNOTWORK_REQUIRE_MPI` is set. */
export const launchers = findLaunchers().map((launcher) => ({
  ...launcher,
  isSkipped: !process.env.KNOTWORK_REQUIRE_MPI && !(launcher.isInstalled && hasKoffi()),
}));

/** Runs a job to its end. One that hangs is stopped after a minute and a half. */
export async function runRanks(launcher: Launcher, ranks: number, command: string[], options: RunOptions = {}) {
  const { program, args, env } = launcher.call(ranks, command);
  const job = spawn(program, args, {
    cwd: options.cwd,
    env: { ...process.env, ...env, ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 90_000,
  });
  const [stdout, stderr] = [job.stdout, job.stderr].map(async (stream) => (await stream.toArray()).join(""));
  const [status] = await once(job, "close");
  return { status, stdout: await stdout, stderr: await stderr };
}

interface RunOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}
