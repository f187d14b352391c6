import type { Communicator } from "../communicator.js";
import { builtin } from "./builtins.node.js";
import { worldCommunicator } from "./communicator.js";
import { checkLineToLauncher, mpiLaunch, seatOfProcess } from "./launcher.node.js";
import { type Library, loadLibrary } from "./library.node.js";
import { Requests, sleep } from "./requests.js";

/** This process as one rank of an MPI job. It must end with `finish` or `fail`. */
export interface MpiJob {
  readonly communicator: Communicator;
  /** The library's name and version. */
  readonly library: string;
  /** This rank's share of the cores on which it may run: at least 1. */
  readonly cores: number;
  /** Whether all ranks pass the same data, judged by a hash. All must call it. */
  agrees(data: string | Uint8Array): boolean;
  /** Waits for the other ranks, and leaves the job. */
  finish(): void;
  /**
   * Ends all ranks with this exit status, whatever they are doing. However many ranks fail, `report` is called on one.
   * It must have written its message when it returns.
   */
  fail(status: number, report: () => void): never;
}

/** MPI_THREAD_FUNNELED: there are threads, and only this one calls MPI. */
const funneled = 1;
/** A rank that has failed sends an empty message with this tag to all others. */
const failureTag = 1;
/** In milliseconds: for a notice to arrive, for the launcher to pass on output, and for another rank to end the job. */
const [noticeTime, outputTime, silenceTime] = [250, 250, 8000];
/** How long a wait spins if each rank has a core, in milliseconds. */
const spinTime = 1;

function hashOf(data: string | Uint8Array): number {
  return builtin("crypto").createHash("sha256").update(data).digest().readUIntBE(0, 6);
}

/**
 * Whether this rank is the one to report. It stays silent if another has failed before; of those that fail at about the
 * same time, the lowest speaks. Ranks that are busy need not take part.
 */
function winsTheWord(library: Library, requests: Requests, { rank, size }: Communicator): boolean {
  const found = new Int32Array(1);
  const hears = (senders: readonly number[], milliseconds: number): boolean => {
    for (const end = performance.now() + milliseconds; performance.now() < end; sleep(5)) {
      for (const sender of senders) {
        library.call("Iprobe", sender, failureTag, library.world, found, requests.status);
        if (found[0]) return true;
      }
    }
    return false;
  };
  // Where all fail alike, the head start of rank 0 spares the others their notices.
  if (hears([library.anySource], rank === 0 ? noticeTime / 5 : noticeTime)) return false;
  const others = Array.from({ length: size }, (_, other) => other).filter((other) => other !== rank);
  for (const other of others) requests.start("Isend", null, 0, library.int, other, failureTag);
  // Probing also moves the notices along.
  return rank === 0 ? !hears([0], noticeTime / 5) : !hears(others.slice(0, rank), noticeTime);
}

let hasJoined = false;

/**
 * Loads the MPI library that suits the launcher, or the one that `KNOTWORK_MPI_LIBRARY` names, and joins the job. Without
 * a launcher the job has one rank. A process can do this once, on its main thread.
 * @throws RangeError, which says what to install or to set, if there is no library or it does not suit the launcher.
 */
export function joinMpi(): MpiJob {
  if (hasJoined) throw new RangeError("A process can join an MPI job only once.");
  const launch = mpiLaunch();
  checkLineToLauncher();
  // `fail` reports in its own words.
  process.env.OMPI_MCA_orte_execute_quiet ??= "1";
  // UCX would take over the signals by which the engine guards WebAssembly memories and by which a hang-up ends a rank.
  process.env.UCX_ERROR_SIGNALS ??= "";
  process.env.UCX_DEBUG_SIGNO ??= "0";
  const library = loadLibrary(launch.families, process.env.KNOTWORK_MPI_LIBRARY);
  const mismatch = (what: string): RangeError =>
    new RangeError(
      `${library.version} ${what}. Use the mpiexec that came with it, or set KNOTWORK_MPI_LIBRARY to the launcher's libmpi.`,
    );
  if (!launch.families.includes(library.family)) throw mismatch("does not work with this launcher");
  hasJoined = true;
  library.call("Init_thread", null, null, funneled, new Int32Array(1));
  library.call("Comm_set_errhandler", library.world, library.errorsReturn);
  const requests = new Requests(library);
  const communicator = worldCommunicator(library, requests);
  if (launch.size !== undefined && launch.size !== communicator.size) {
    library.call("Finalize");
    throw mismatch(`sees ${communicator.size} of the ${launch.size} ranks that were started`);
  }

  const alike = (data: string | Uint8Array): number => {
    const own = hashOf(data);
    return communicator.allGather(Float64Array.of(own)).filter(([hash]) => hash === own).length;
  };
  const cores = Math.floor(builtin("os").availableParallelism() / alike(seatOfProcess()));
  if (cores > 0) requests.patience = spinTime;
  return {
    communicator,
    library: library.version,
    cores: Math.max(1, cores),
    agrees: (data) => alike(data) === communicator.size,
    finish() {
      requests.run("Ibarrier");
      library.call("Finalize");
    },
    fail(status, report) {
      try {
        // Should the rank that has the word die before it speaks, a second message is better than none.
        if (communicator.size > 1 && !winsTheWord(library, requests, communicator)) sleep(silenceTime);
      } catch {
        // The library itself has failed, so every rank speaks for itself.
      }
      try {
        report();
        sleep(outputTime);
        // MPICH would add a line of its own.
        builtin("fs").closeSync(2);
      } finally {
        library.call("Abort", library.world, status);
      }
      return process.exit(status);
    },
  };
}
