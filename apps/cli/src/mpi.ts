// The command as one rank of an MPI job.
import { setThreadCount } from "@knotwork/kernels";
import { joinMpi, type MpiJob, mpiLaunch } from "@knotwork/parallel/mpi";
import { type OutputFile, solveOnRanks } from "@knotwork/problems";
import { shareAll } from "@knotwork/problems/internal";
import { peakMemoryMB } from "./command.js";
import { Files } from "./files.js";
import { reportFailure, runIn } from "./run.js";
import type { Team } from "./team.js";
import type { Terminal } from "./terminal.js";

/** Ranks with different input would wait for each other for ever, or solve a mixture of two problems. */
class CommonFiles extends Files {
  readonly #job: MpiJob;

  constructor(cwd: string, job: MpiJob) {
    super(cwd);
    this.#job = job;
  }

  override read(path: string, limit: number): Uint8Array {
    const bytes = super.read(path, limit);
    if (this.#job.agrees(bytes)) return bytes;
    throw new RangeError(`${path} is not the same on all ranks; put it on a file system that they share`);
  }
}

function teamOf(job: MpiJob): Team {
  const { communicator } = job;
  return {
    files: (cwd) => new CommonFiles(cwd, job),
    solve: (problem, options) => solveOnRanks(problem, communicator, options),
    write(files, outputs) {
      let paths: string[][] = [];
      // Files get their names once all have been iterated: so no index appears before every rank has written its part.
      function* thenMeet(): Iterable<OutputFile> {
        yield* outputs;
        paths = shareAll(
          communicator,
          outputs.map(({ path }) => path),
        );
      }
      files.write(thenMeet());
      return [...paths.slice(1).flat(), ...paths[0]];
    },
    peakMemoryMB() {
      const most = Float64Array.of(peakMemoryMB());
      communicator.allReduce(most, "max");
      return most[0];
    },
  };
}

/** A launcher ends the job when the first process leaves, so the silent ones stay this many milliseconds. */
const timeToSpeak = 2000;

/** Runs the command line on this rank. One rank prints for all, and a failure on any ends the job. */
export async function runAsRank(args: readonly string[], terminal: Terminal): Promise<number> {
  let job: MpiJob;
  try {
    job = joinMpi();
  } catch (error) {
    if (mpiLaunch().isFirstOnHost) return reportFailure(error, args, terminal);
    await new Promise((resolve) => setTimeout(resolve, timeToSpeak));
    return 2;
  }
  setThreadCount(job.cores);
  const lines: [stream: "stdout" | "stderr", text: string][] = [];
  const held: Terminal = {
    ...terminal,
    stdout: (text) => lines.push(["stdout", text]),
    stderr: (text) => lines.push(["stderr", text]),
    progressColumns: () => undefined,
  };
  const print = (): void => {
    for (const [stream, text] of lines) terminal[stream](text);
  };
  const status = job.agrees(JSON.stringify(args))
    ? await runIn(teamOf(job), args, held)
    : reportFailure(new RangeError("the ranks were started with different arguments"), args, held);
  if (status !== 0) job.fail(status, print);
  job.finish();
  if (job.communicator.rank === 0) print();
  return 0;
}
