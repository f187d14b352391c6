// Runs the files and commands of the tutorials, and checks what they quote. Their programs run with the examples.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { example, folderWith } from "./support.js";

const tutorials = example("../docs/tutorials");
const blocksOf = (page) => [
  ...readFileSync(join(tutorials, page), "utf8").matchAll(/^```(yaml|console)\n(.*?)^```/gms),
];
const linesOf = (text) => text.split("\n").flatMap((line) => line.trim().replace(/\s+/g, " ") || []);
const number = /((?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)/;

/** Whether `printed` rounds to `quoted` at the last digit of the latter. */
function roundsTo(printed, quoted) {
  const [, decimals = "", exponent = "0"] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(quoted);
  return Math.abs(printed - quoted) <= 0.5 * 10 ** (exponent - decimals.length);
}

/** A quoted line has its figures rounded, and … for any text. */
function isQuotedAs(printed, quoted) {
  const parts = quoted.split(number);
  const asPattern = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll("…", ".*?");
  const pattern = parts.map((part, k) => (k % 2 ? number.source : asPattern(part))).join("");
  const figures = new RegExp(`^${pattern}$`).exec(printed)?.slice(1);
  return figures?.every((figure, k) => roundsTo(figure, parts[2 * k + 1])) ?? false;
}

/** A block is named by its first line. It is a new file, or lines of an example. */
function provide(cwd, block) {
  const path = join(cwd, /^# (\S+)\n/.exec(block)[1]);
  if (!existsSync(path)) return writeFileSync(path, block);
  expect(linesOf(readFileSync(path, "utf8"))).toEqual(expect.arrayContaining(linesOf(block).slice(1)));
}

async function replay(knotwork, session) {
  const [command, ...quoted] = linesOf(session);
  const [program, ...args] = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  const { status, stdout, stderr } = await knotwork([...args, "--threads=1"]);
  expect([program, status], stderr).toEqual(["knotwork", quoted[0].startsWith("knotwork:") ? 2 : 0]);
  const printed = linesOf(stdout + stderr);
  const missing = quoted.filter((line) => !printed.some((candidate) => isQuotedAs(candidate, line)));
  expect(missing, `${command}\n${stdout}${stderr}`).toEqual([]);
}

it.each(readdirSync(tutorials).filter((page) => blocksOf(page).length > 0))("%s", async (page) => {
  const { cwd, knotwork } = folderWith();
  for (const folder of ["geometry", "problems"])
    cpSync(example(folder), join(cwd, "examples", folder), { recursive: true });
  for (const [, language, block] of blocksOf(page)) {
    if (language === "yaml") provide(cwd, block);
    else for (const session of block.split(/^\$ /m).slice(1)) await replay(knotwork, session);
  }
});

it.each([
  ["L2 5.9e-7, order …", true],
  ["L2 6e-7, … 3.9", true],
  ["L2 0.000, order 3.86", true],
  ["L2 5.8e-7, order …", false],
  ["L2 5.9e-8, order …", false],
  ["L2 -5.9e-7, order …", false],
  ["L2 5.9e-7", false],
  ["H1 5.9e-7, order …", false],
])("judges the quote %s", (quoted, verdict) => {
  expect(isQuotedAs("L2 5.906e-7, order 3.86", quoted)).toBe(verdict);
});
