// Runs every example program, and every `js` block of the docs, against the built packages.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const listed = (folder, ending) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const node = async (file, cwd = join(root, "examples")) =>
  (await promisify(execFile)(process.execPath, [file], { cwd })).stdout;

/** From a file, which a program may start its threads from, in a folder that takes what it writes. */
async function run(code) {
  const folder = mkdtempSync(join(root, "examples/node_modules/.program-"));
  try {
    writeFileSync(join(folder, "program.mjs"), code);
    return await node(join(folder, "program.mjs"), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The blocks of a page, as one program: later ones may go on from earlier ones. A block that imports starts anew. */
function programsOf(page) {
  const blocks = [...readFileSync(join(root, page), "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);
  const programs = [];
  for (const code of blocks) programs.push(/^import /m.test(code) ? code : (programs.pop() ?? "") + code);
  return programs;
}

const pages = [...listed("docs", ".md"), ...listed("packages", "").map((folder) => `${folder}/README.md`)];

describe("runs and prints", () => {
  it.each(listed("examples", ".js"))("%s", async (file) => {
    expect(await node(join(root, file))).not.toMatch(/^$|NaN|undefined/);
  });

  it.each(pages.flatMap((page) => programsOf(page).map((code) => [page, code])))("%s (%#)", async (_, code) => {
    expect(await run(code)).not.toMatch(/NaN|undefined/);
  });
});

// In a tutorial, the comment after each `console.log` is the line that it prints.
it.each(listed("docs/tutorials", ".md").flatMap((page) => programsOf(page).map((code) => [page, code])))(
  "%s prints what it quotes",
  async (_, code) => {
    const quoted = [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, line]) => line);
    expect((await run(code)).trimEnd().split("\n")).toEqual(quoted);
  },
);

it("the README's example solves its problem", async () => {
  const [, iterations, error] = /^converged in (\d+) iterations, L² error (\S+)/.exec(
    await run(programsOf("README.md")[0]),
  );
  expect(Number(iterations)).toBeLessThan(25);
  expect(Number(error)).toBeLessThan(3e-6);
});
