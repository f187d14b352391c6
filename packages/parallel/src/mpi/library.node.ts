// The system's MPI library. The standard fixes the calls but not the handles: in MPICH and its relatives (Intel MPI,
// MVAPICH, Cray) they are the whole numbers of mpi.h, and in Open MPI the addresses of global variables.
import { createRequire } from "node:module";

export type Family = "mpich" | "openmpi";
export type Handle = number | bigint;

/** As each family's mpi.h defines them. */
const handles = {
  world: { mpich: 0x44000000, openmpi: "ompi_mpi_comm_world" },
  double: { mpich: 0x4c00080b, openmpi: "ompi_mpi_double" },
  int: { mpich: 0x4c000405, openmpi: "ompi_mpi_int" },
  max: { mpich: 0x58000001, openmpi: "ompi_mpi_op_max" },
  min: { mpich: 0x58000002, openmpi: "ompi_mpi_op_min" },
  sum: { mpich: 0x58000003, openmpi: "ompi_mpi_op_sum" },
  errorsReturn: { mpich: 0x54000001, openmpi: "ompi_mpi_errors_return" },
} as const;
const anySource = { mpich: -2, openmpi: -1 };

/** The parameters of each call, as in the standard: a pointer, an int or a handle. All return an int. */
const signatures = {
  Init_thread: "ppip",
  Finalize: "",
  Abort: "hi",
  Comm_rank: "hp",
  Comm_size: "hp",
  Comm_set_errhandler: "hh",
  Error_string: "ipp",
  Isend: "pihiihp",
  Irecv: "pihiihp",
  Iprobe: "iihpp",
  Test: "ppp",
  Get_count: "php",
  Iallreduce: "ppihhhp",
  Iallgather: "pihpihhp",
  Iallgatherv: "pihppphhp",
  Igather: "pihpihihp",
  Igatherv: "pihppphihp",
  Ibcast: "pihihp",
  Ibarrier: "hp",
} as const;

export type Argument = Handle | ArrayBufferView | null;
export type Call = keyof typeof signatures;

export interface Library extends Record<keyof typeof handles, Handle> {
  readonly family: Family;
  /** The first line of what the library says of itself. */
  readonly version: string;
  readonly anySource: number;
  /** Calls MPI_name, and throws unless it returns MPI_SUCCESS. */
  call(name: Call, ...args: Argument[]): void;
}

/** The little that is used of koffi, so that types do not need an optional package. */
interface SharedObject {
  func(name: string, result: string, parameters: string[]): (...args: Argument[]) => number;
  symbol(name: string): bigint;
}
interface Koffi {
  load(path: string, options: { global: boolean }): SharedObject;
}

const fileNames: Record<Family, readonly string[]> =
  process.platform === "darwin"
    ? { mpich: ["libmpi.12.dylib"], openmpi: ["libmpi.40.dylib"] }
    : { mpich: ["libmpi.so.12", "libmpich.so.12"], openmpi: ["libmpi.so.40"] };

/** MPI_MAX_LIBRARY_VERSION_STRING of MPICH, which is the longest of the texts. */
const textBytes = 8192;

function textOf(write: (text: Uint8Array, length: Int32Array) => void): string {
  const text = Buffer.alloc(textBytes);
  write(text, new Int32Array(1));
  return text.toString("latin1", 0, text.indexOf(0));
}

function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)("koffi");
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new RangeError(`MPI needs the optional package koffi; install it with "npm install koffi" (${cause}).`);
  }
}

function open(paths: readonly string[]): SharedObject {
  const koffi = loadKoffi();
  const causes: string[] = [];
  for (const path of paths) {
    try {
      // Open MPI's plug-ins look for its symbols in the global scope.
      return koffi.load(path, { global: true });
    } catch (error) {
      causes.push((error as Error).message.replace(/^Failed to load shared library: /, ""));
    }
  }
  throw new RangeError(
    `No MPI library could be loaded (${causes.join("; ")}). Install MPICH or Open MPI, as with "apt install mpich", ` +
      "or load the cluster's MPI module, or set KNOTWORK_MPI_LIBRARY to the path of its libmpi.",
  );
}

function identify(shared: SharedObject): { family: Family; version: string } {
  let describe: ReturnType<SharedObject["func"]>;
  try {
    describe = shared.func("MPI_Get_library_version", "int", ["void *", "void *"]);
  } catch {
    throw new RangeError("The library is not one of MPI 3 or later. Check KNOTWORK_MPI_LIBRARY.");
  }
  const text = textOf(describe);
  const version = text.split(/[\n,]/)[0].replace(/\s+/g, " ").trim();
  if (/Open MPI/.test(text)) return { family: "openmpi", version };
  if (/MPICH|MVAPICH|Intel\(R\) MPI/.test(text)) return { family: "mpich", version };
  throw new RangeError(`The handles of "${version}" are not known. Use MPICH, a relative of it, or Open MPI.`);
}

/** Opens the file at `path`, or else the first library of these families that the system finds. */
export function loadLibrary(families: readonly Family[], path?: string): Library {
  const shared = open(path ? [path] : families.flatMap((family) => fileNames[family]));
  const { family, version } = identify(shared);
  const types: Record<string, string> = { p: "void *", i: "int", h: family === "mpich" ? "int" : "void *" };
  const bind = (name: string, signature: string) =>
    shared.func(
      `MPI_${name}`,
      "int",
      Array.from(signature, (letter) => types[letter]),
    );
  const functions = Object.fromEntries(
    Object.entries(signatures).map(([name, letters]) => [name, bind(name, letters)]),
  );
  const constants = Object.fromEntries(
    Object.entries(handles).map(([name, own]) => [name, family === "mpich" ? own.mpich : shared.symbol(own.openmpi)]),
  ) as Record<keyof typeof handles, Handle>;
  return {
    ...constants,
    family,
    version,
    anySource: anySource[family],
    call(name, ...args) {
      const code = functions[name](...args);
      if (code === 0) return;
      const cause = textOf((text, length) => functions.Error_string(code, text, length));
      throw new Error(`MPI_${name} failed: ${cause.replace(/\s+/g, " ")}`);
    },
  };
}
