// What every rank runs in the tests of solveOnRanks: its part of a problem, checked against the whole in one process.
import assert from "node:assert/strict";
import { type Communicator, defineRank } from "@knotwork/parallel";
import { defineProblem, type OutputFile, solveOnRanks, solveProblem } from "../src/index.js";
import { shareAll } from "../src/internal.js";
import { arraysOf } from "./support.js";

/** Equal but for rounding in the numbers. */
function assertClose(actual: unknown, expected: unknown, path: string): void {
  if (typeof expected === "number" && typeof actual === "number")
    assert.ok(Math.abs(actual - expected) <= 1e-9 * (1 + Math.abs(expected)), `${path}: ${actual}, not ${expected}`);
  else if (expected && actual && typeof expected === "object") {
    for (const key of Object.keys({ ...actual, ...expected }))
      assertClose(actual[key], expected[key], `${path}.${key}`);
  } else assert.equal(actual, expected, path);
}

function contentOf(file: OutputFile): unknown {
  if (/\.vt[su]$/.test(file.path)) return arraysOf(file);
  const text = Buffer.concat([...file.chunks]).toString();
  return file.path.endsWith(".csv") ? text.split(/[,\n]/).map((cell) => Number(cell) || 0) : text;
}

/** Returns the warnings that only ranks give, and how many files each rank writes. */
export function program(communicator: Communicator, keys: object) {
  const problem = defineProblem(keys);
  const [part, whole] = [solveOnRanks(problem, communicator), solveProblem(problem)];
  const { warnings, ...report } = part.report;
  const { seconds, threads } = report;
  const { warnings: usual, ...expected } = whole.report;
  // Near the rounding level the estimate of the condition depends on the order of sums.
  const solver = { ...expected.solver, condition: report.solver.condition };
  assertClose(report, { ...expected, solver, seconds, threads, ranks: communicator.size }, "report");
  assert.deepEqual(
    usual.filter((warning) => !warnings.includes(warning)),
    [],
  );
  const paths = shareAll(
    communicator,
    part.outputs.map(({ path }) => path),
  );
  assert.deepEqual(paths.flat().sort(), whole.outputs.map(({ path }) => path).sort());
  for (const file of part.outputs)
    assertClose(
      contentOf(file),
      contentOf(whole.outputs.find(({ path }) => path === file.path) as OutputFile),
      file.path,
    );
  return {
    status: report.status,
    advice: warnings.filter((warning) => !usual.includes(warning)),
    files: paths.map(({ length }) => length),
  };
}

export default defineRank(program);
