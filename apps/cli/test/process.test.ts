// The built command as a process of its own.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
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
