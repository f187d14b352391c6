import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { run } from "../src/run.js";

export const example = (path) => fileURLToPath(new URL(`../../../examples/${path}`, import.meta.url));

/** A fresh folder with these files, in which to run the command. Objects are saved as JSON. */
export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "knotwork-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(cwd, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return {
    cwd,
    list: () =>
      readdirSync(cwd, { recursive: true })
        .map((name) => name.replaceAll("\\", "/"))
        .sort(),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    async knotwork(args, columns?) {
      let [stdout, stderr] = ["", ""];
      const status = await run(args, {
        cwd,
        stdout: (text) => (stdout += text),
        stderr: (text) => (stderr += text),
        progressColumns: () => columns,
        seconds: () => process.uptime(),
      });
      return { status, stdout, stderr, report: args.includes("--json") ? JSON.parse(stdout) : undefined };
    },
  };
}
