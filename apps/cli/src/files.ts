import { basename, dirname, resolve } from "node:path";
import type { OutputFile } from "@knotwork/problems";
import { fs } from "./builtins.js";

const causes: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
  ERR_INVALID_ARG_VALUE: "the name is not valid",
};

/** Runs `action`, and turns what the system refuses into a user's error. */
function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!code || !(syscall || code in causes)) throw error;
    throw new RangeError(`cannot ${verb} ${path}: ${causes[code] ?? message}`);
  }
}

const identity = ({ dev, ino }: { dev: bigint; ino: bigint }): string => `${dev}:${ino}`;

/** The files of one command. It remembers what was read, so that no output replaces an input under any name. */
export class Files {
  readonly #cwd: string;
  readonly #inputs = new Set<string>();

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  exists(path: string): boolean {
    return fs.existsSync(resolve(this.#cwd, path));
  }

  /** Reads at most `limit` bytes, also from a pipe, which does not tell its size. */
  read(path: string, limit: number): Uint8Array {
    return attempt("read", path, () => {
      const tooLarge = (): RangeError =>
        new RangeError(`${path}: the file is too large; the limit is ${limit / 2 ** 20} MiB`);
      const descriptor = fs.openSync(resolve(this.#cwd, path), "r");
      try {
        const status = fs.fstatSync(descriptor, { bigint: true });
        if (status.size > limit) throw tooLarge();
        this.#inputs.add(identity(status));
        const chunks: Uint8Array[] = [];
        for (let total = 0; total <= limit; ) {
          const chunk = Buffer.allocUnsafe(Math.max(Number(status.size) - total, 65536));
          const count = fs.readSync(descriptor, chunk);
          if (count === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
          chunks.push(chunk.subarray(0, count));
          total += count;
        }
        throw tooLarge();
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  /** Refuses a path that `write` would fail on or must not touch. Changes nothing. */
  checkWritable(path: string): void {
    attempt("write", path, () => {
      const target = this.#target(path);
      const status = fs.statSync(target, { bigint: true, throwIfNoEntry: false });
      let refusal: string | undefined;
      if (status?.isDirectory() || /[\\/]$/.test(path)) refusal = "it is a folder; give the name of a file";
      else if (status && !status.isFile()) refusal = "it is not a regular file";
      else if (status && this.#inputs.has(identity(status))) refusal = "that would overwrite an input file";
      if (status && !refusal) fs.accessSync(target, fs.constants.W_OK);
      let folder = dirname(target);
      while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
      if (!fs.statSync(folder).isDirectory()) refusal = causes.ENOTDIR;
      if (refusal) throw new RangeError(`cannot write ${path}: ${refusal}`);
      fs.accessSync(folder, fs.constants.W_OK);
    });
  }

  /** Writes all files or none: each under a temporary name, and only then are they renamed, in their order. */
  write(files: Iterable<OutputFile>): void {
    const pending: { path: string; temporary: string; target: string }[] = [];
    const folders: string[] = [];
    try {
      for (const { path, chunks } of files) {
        this.checkWritable(path);
        attempt("write", path, () => {
          const target = this.#target(path);
          makeFolder(dirname(target), folders);
          const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
          const temporary = resolve(dirname(target), `.${basename(target).slice(0, 40)}.${unique}.tmp`);
          const descriptor = fs.openSync(temporary, "wx", fs.statSync(target, { throwIfNoEntry: false })?.mode);
          pending.push({ path, temporary, target });
          try {
            for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
          } finally {
            fs.closeSync(descriptor);
          }
        });
      }
      for (const { path, temporary, target } of pending) attempt("write", path, () => fs.renameSync(temporary, target));
    } catch (error) {
      for (const { temporary } of pending) fs.rmSync(temporary, { force: true });
      for (const folder of folders.reverse()) if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
      throw error;
    }
  }

  /** A link is written through, not replaced. */
  #target(path: string): string {
    const absolute = resolve(this.#cwd, path);
    return fs.existsSync(absolute) ? fs.realpathSync(absolute) : absolute;
  }
}

function makeFolder(folder: string, made: string[]): void {
  if (fs.existsSync(folder) || folder === dirname(folder)) return;
  makeFolder(dirname(folder), made);
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) made.push(folder);
}
