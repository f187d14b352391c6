import { addressSpaceIsTight } from "@knotwork/kernels/internal";
import { fs, load } from "./builtins.js";
import { runAsRank } from "./mpi.js";
import { run } from "./run.js";

const noGuardPages = "--disable-wasm-trap-handler";

/** Writes at once and in full. `process.stdout` is slow to start, and would queue progress behind a running solve. */
function write(descriptor: 1 | 2, text: string): void {
  // Only Node's streams translate UTF-8 for a Windows console.
  if (process.platform === "win32") {
    (descriptor === 1 ? process.stdout : process.stderr).once("error", () => {}).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      // A reader that has gone away, such as `head`, wants no more.
      else if (code === "EPIPE" || descriptor === 2) return;
      else {
        write(2, `knotwork: cannot write to standard output (${code})\n`);
        process.exit(2);
      }
    }
  }
}

/** The standard three, and the one through which MPICH's launcher talks to a rank. */
function inheritedDescriptors(): (number | "ignore")[] {
  const launcher = Number(process.env.PMI_FD) || 0;
  return Array.from({ length: Math.max(2, launcher) + 1 }, (_, k) => (k <= 2 || k === launcher ? k : "ignore"));
}

/** Under `ulimit -v` the guard pages of WebAssembly memories do not fit, and only a new process can do without. */
function runWithoutGuardPages(): Promise<number> {
  const { spawn } = load("node:child_process") as typeof import("node:child_process");
  const env = { ...process.env, KNOTWORK_STARTED: String(Date.now() - 1000 * process.uptime()) };
  const child = spawn(process.execPath, [noGuardPages, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: inheritedDescriptors(),
    env,
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.once(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    const giveUp = (cause: string): void => {
      write(2, `knotwork: the solver was stopped (${cause}); the limit of "ulimit -v" may be too low\n`);
      resolve(2);
    };
    child.on("error", (error) => giveUp(error.message));
    child.on("exit", (status, signal) => {
      if (status !== null) resolve(status);
      else if (child.killed && signal) process.kill(process.pid, signal);
      else giveUp(String(signal));
    });
  });
}

/** Runs this process's command line and sets its exit status. */
export async function main(): Promise<void> {
  if (addressSpaceIsTight() && process.allowedNodeEnvironmentFlags.has(noGuardPages)) {
    process.exitCode = await runWithoutGuardPages();
    return;
  }
  const restarted = process.execArgv.includes(noGuardPages) && Number(process.env.KNOTWORK_STARTED);
  const before = restarted ? (Date.now() - restarted) / 1000 - process.uptime() : 0;
  // Node 20 fails to follow links in the next import after a plain fstat of a pipe; the bigint form is safe.
  const isDevice = fs.fstatSync(2, { bigint: true }).isCharacterDevice();
  const isTerminal = isDevice && process.stderr.isTTY && process.env.TERM !== "dumb";
  const args = process.argv.slice(2);
  process.exitCode = await (args.includes("--mpi") ? runAsRank : run)(args, {
    cwd: process.cwd(),
    stdout: (text) => write(1, text),
    stderr: (text) => write(2, text),
    progressColumns: () => (isTerminal ? process.stderr.columns || 80 : undefined),
    seconds: () => before + process.uptime(),
  });
}
