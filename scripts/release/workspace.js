// The published packages, and how the checks run other programs.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Each has its `folder`, its `shortName` and the keys of its manifest. */
export function workspacePackages(checkout = root) {
  return ["packages", "apps"]
    .flatMap((group) =>
      readdirSync(join(checkout, group)).map((shortName) => [join(checkout, group, shortName), shortName]),
    )
    .filter(([folder]) => existsSync(join(folder, "package.json")))
    .map(([folder, shortName]) => ({ ...readManifest(folder), folder, shortName }));
}

export const publishedPackages = (checkout) => workspacePackages(checkout).filter((entry) => !entry.private);

/** The standard output of a program. If it fails, the error holds all that it printed. */
export function run(program, args, cwd, options = {}) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) => {
      if (error)
        reject(new Error(`${program} ${args.join(" ")} failed in ${cwd}:\n${stdout}${stderr || error.message}`));
      else resolve(stdout);
    });
  });
}

/** On Windows npm and npx are batch files, which only a shell can start. */
const tool = (name, args, cwd) =>
  process.platform === "win32"
    ? run(
        name,
        args.map((arg) => `"${arg}"`),
        cwd,
        { shell: true },
      )
    : run(name, args, cwd);

export const npm = (args, cwd) => tool("npm", args, cwd);
export const pnpm = (args, cwd) => tool("npx", ["--yes", readManifest(root).packageManager, ...args], cwd);
