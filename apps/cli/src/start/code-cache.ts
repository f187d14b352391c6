import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { Script } from "node:vm";

/** Files of other builds and versions of Node that stay in the folder. */
const keptFiles = 4;

function cacheFolder({ env, platform }: NodeJS.Process): string | undefined {
  if (env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  const inHome = env.HOME && join(env.HOME, platform === "darwin" ? "Library/Caches" : ".cache");
  const root = platform === "win32" ? env.LOCALAPPDATA : env.XDG_CACHE_HOME || inHome;
  return root && isAbsolute(root) ? join(root, "knotwork") : undefined;
}

/** The cache only saves time, so a folder that is missing, full or read-only is no fault. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function store(path: string, bytes: Buffer): void {
  const folder = dirname(path);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const byAge = readdirSync(folder)
    .filter((name) => name.includes(".bytecode"))
    .map((name) => ({ name, written: statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { name } of byAge.slice(keptFiles)) rmSync(join(folder, name));
  const draft = `${path}.${Math.random().toString(36).slice(2)}`;
  writeFileSync(draft, bytes);
  renameSync(draft, path);
}

/**
 * Compiles a script, from the user's cache if it is there. `save` puts it there, with the bytecode of all functions
 * that have run by then. V8 refuses bytecode of another version or other flags, but not that of another source.
 * @param digest - Of the source.
 */
export function compileCached(source: string, filename: string, digest: string): { script: Script; save(): void } {
  const folder = cacheFolder(process);
  const path = folder && join(folder, `${digest}-${process.version}-${process.arch}.bytecode`);
  const cachedData = path ? ifPossible(() => readFileSync(path)) : undefined;
  const script = new Script(source, { filename, cachedData });
  const save = (): void => {
    if (path && (!cachedData || script.cachedDataRejected)) ifPossible(() => store(path, script.createCachedData()));
  };
  return { script, save };
}
