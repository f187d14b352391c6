// The built command as a process of its own.

import { isAscii } from "node:buffer";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { example, folderWith } from "./support.js";

const bin = fileURLToPath(new URL("../bin/knotwork.js", import.meta.url));
const isBuilt = existsSync(new URL("../dist/index.js", import.meta.url));
const solve = [bin, "solve", example("problems/annulus.yaml"), "--out", ".", "--json"];

describe.skipIf(!isBuilt)("the built command", () => {
  it("solves from any folder, with nothing on standard error", () => {
    const { cwd, list } = folderWith();
    const { status, stdout, stderr } = spawnSync(process.execPath, solve, { cwd, encoding: "utf8" });
    expect([status, stderr, list()]).toEqual([0, "", ["annulus.html", "annulus.vts"]]);
    expect(JSON.parse(stdout).errors.l2).toBeLessThan(1e-6);
  });

  it("exits 2 with one line for a mistake", () => {
    const { status, stderr } = spawnSync(process.execPath, [bin, "solve", "none.json"], { encoding: "utf8" });
    expect([status, stderr]).toEqual([2, "knotwork: cannot read none.json: no such file or folder\n"]);
  });

  it.skipIf(process.platform === "win32")(
    "solves alike with a cache that is new, used, damaged, blocked or off",
    () => {
      const { cwd } = folderWith();
      const [root, folder] = [join(cwd, "cache"), join(cwd, "cache", "knotwork")];
      const errorWith = (variables = {}) => {
        const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: "", XDG_CACHE_HOME: root, ...variables };
        const { stdout, stderr } = spawnSync(process.execPath, solve, { cwd, env, encoding: "utf8" });
        return [JSON.parse(stdout).errors.l2, stderr];
      };
      const [expected] = errorWith({ NODE_DISABLE_COMPILE_CACHE: "1" });
      expect(existsSync(root)).toBe(false);
      expect(errorWith()).toEqual([expected, ""]);
      const [file] = readdirSync(folder).map((name) => join(folder, name));
      const { ino, size } = statSync(file);
      expect([errorWith(), statSync(file).ino]).toEqual([[expected, ""], ino]);
      truncateSync(file, size >> 1);
      expect([errorWith(), statSync(file).size > 0.9 * size]).toEqual([[expected, ""], true]);
      expect(errorWith({ XDG_CACHE_HOME: file })).toEqual([expected, ""]);
    },
  );

  it("is bundled as ASCII, which is how it is read", () => {
    expect(isAscii(readFileSync(new URL("../dist/command.cjs", import.meta.url)))).toBe(true);
  });

  it("takes a closed pipe calmly", async () => {
    const child = spawn(process.execPath, [bin, "--help"]);
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([status, stderr]).toEqual([0, []]);
  });

  it.skipIf(process.platform !== "linux")("solves under a limit on address space", () => {
    const args = ["-c", 'ulimit -v 6000000 && exec "$@"', "sh", process.execPath, ...solve];
    const { status, stdout } = spawnSync("sh", args, { cwd: folderWith().cwd, encoding: "utf8" });
    expect([status, JSON.parse(stdout).status]).toEqual([0, "converged"]);
  });
});
