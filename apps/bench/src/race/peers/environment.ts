import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, resolve } from "node:path";
import { driverPath, Unavailable } from "../../files.js";
import { type Call, parseReport, runProcess } from "../process.js";
import type { Measurement } from "../race.js";

const variables = {
  KNOTWORK_PYIGA: "the folder that holds the built package pyiga",
  KNOTWORK_GISMO: "the folder that holds G+Smo's multiGrid_example",
  KNOTWORK_GEOPDES: "the folder that holds GeoPDEs' inst and src",
  KNOTWORK_PYTHON: "a Python 3 with NumPy, SciPy and threadpoolctl",
  KNOTWORK_OCTAVE: "the program octave-cli",
};

function read(variable: keyof typeof variables): string {
  const value = process.env[variable];
  if (!value) throw new Unavailable(`set ${variable} to ${variables[variable]}`);
  return value;
}

/** The absolute path of the folder that `variable` names, which must hold `entry`. */
export function findFolder(variable: keyof typeof variables, entry: string): string {
  const folder = resolve(read(variable));
  if (existsSync(resolve(folder, entry))) return folder;
  throw new Unavailable(`${folder} has no ${entry}; set ${variable} to ${variables[variable]}`);
}

function findProgram(variable: keyof typeof variables): string {
  const program = read(variable);
  if (program === basename(program)) return program; // left to the search path
  if (existsSync(program)) return resolve(program);
  throw new Unavailable(`${program} does not exist; set ${variable} to ${variables[variable]}`);
}

/** Whether Linux lists `flag` for this processor. False on other systems. */
export function processorHas(flag: "avx2" | "avx512vl"): boolean {
  return existsSync("/proc/cpuinfo") && readFileSync("/proc/cpuinfo", "utf8").split(/\s/).includes(flag);
}

/** Gives native code all cores, and OpenBLAS its AVX-512 kernels where they can run, whatever the shell has set. */
export function bestSettings(): NodeJS.ProcessEnv {
  const threads = String(availableParallelism());
  return {
    OMP_NUM_THREADS: threads,
    OPENBLAS_NUM_THREADS: threads,
    OPENBLAS_CORETYPE: processorHas("avx512vl") ? "SkylakeX" : process.env.OPENBLAS_CORETYPE,
  };
}

/**
 * Runs a script from drivers/, in Python or Octave by its extension, and returns the measurement that it prints.
 * One that prints no `seconds` is timed as a whole process.
 */
export function runDriver(name: string, { args, env }: Omit<Call, "program">, scratch: string): Measurement {
  const [program, ...flags] = name.endsWith(".py")
    ? [findProgram("KNOTWORK_PYTHON")]
    : [findProgram("KNOTWORK_OCTAVE"), "--norc", "--no-history", "--quiet"];
  const call = { program, args: [...flags, driverPath(name), ...args], env: { ...bestSettings(), ...env } };
  const { output, ...measured } = runProcess(call, scratch);
  return { ...measured, ...parseReport<Partial<Measurement>>(output) };
}
