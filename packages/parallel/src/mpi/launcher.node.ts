// What can be known of a job before MPI runs: what mpiexec or srun put in the environment, and where the rank is.
import { builtin } from "./builtins.node.js";
import type { Family } from "./library.node.js";

export interface Launch {
  /** The libraries that can talk to the launcher, the likelier first. */
  readonly families: readonly Family[];
  /** The number of ranks, if it says. */
  readonly size: number | undefined;
  /** Whether this process is the first of the job on its machine, or alone. */
  readonly isFirstOnHost: boolean;
}

function firstNumber(...names: string[]): number | undefined {
  const text = names.map((name) => process.env[name]).find(Boolean);
  return text === undefined ? undefined : Number(text);
}

function familiesOf({ OMPI_COMM_WORLD_SIZE, PMI_RANK }: NodeJS.ProcessEnv): Family[] {
  if (OMPI_COMM_WORLD_SIZE) return ["openmpi"];
  return PMI_RANK ? ["mpich"] : ["openmpi", "mpich"];
}

export function mpiLaunch(): Launch {
  const localRank = firstNumber("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID");
  return {
    families: familiesOf(process.env),
    size: firstNumber("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"),
    isFirstOnHost: !localRank,
  };
}

/** MPICH's launcher hands each rank a socket, which a program in between may fail to pass on. */
export function checkLineToLauncher(): void {
  const descriptor = firstNumber("PMI_FD");
  try {
    if (descriptor === undefined || builtin("fs").fstatSync(descriptor, { bigint: true }).isSocket()) return;
  } catch {
    // It is closed.
  }
  throw new RangeError(
    "The connection to the MPI launcher was lost on the way here. Start the program directly, not through npx, npm or pnpm.",
  );
}

/** Equal for ranks that run on the same cores of one machine. */
export function seatOfProcess(): string {
  const [{ hostname }, { readFileSync }] = [builtin("os"), builtin("fs")];
  try {
    return `${hostname()} ${/Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "latin1"))?.[1]}`;
  } catch {
    return hostname();
  }
}
