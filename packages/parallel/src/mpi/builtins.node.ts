import { createRequire } from "node:module";

interface Builtins {
  crypto: typeof import("node:crypto");
  fs: typeof import("node:fs");
  os: typeof import("node:os");
}

/** Loaded on first use, so that a program pays nothing for MPI until it joins a job. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return createRequire(process.execPath)(`node:${name}`);
}
