import { expect, it } from "vitest";
import { combineRows } from "../src/combine-rows.js";
import { Program, setThreadCount, Workspace } from "../src/index.js";
import { packRows } from "../src/row-table.js";

// A band of 23 × 12 with uneven starts and some zeros, applied in 4 runs of 5 rows and a rest of 3.
const [rows, columns, width, lanes] = [23, 12, 3, 11];
const first = Int32Array.from({ length: rows }, (_, r) => (r * r) % (columns - width + 1));
const values = Float64Array.from({ length: rows * width }, (_, i) => (i % 7 === 2 ? 0 : Math.sin(i)));
const matrix = { rows, columns, width, first, values };
const x = Float64Array.from({ length: columns * lanes }, (_, i) => Math.cos(3 * i));

function planned() {
  const workspace = new Workspace();
  const [source, target] = [workspace.constant(x), workspace.allocate(rows * lanes)];
  const runs = packRows([{ terms: [{ matrix }], to: 20, targetRow: (row) => row % 5 }], 4);
  const rest = packRows([{ terms: [{ matrix }], from: 20, targetRow: (row) => row - 20 }]);
  const [runsAt, restAt] = [runs, rest].map(({ data }) => workspace.constant(data));
  const recorded = [];
  const record = (call, task) => {
    recorded.push(task);
    const table = task < 4 ? runsAt + task * runs.stride : restAt;
    const strides = { table, entries: 1, lanes: 1, sourceStride: lanes, targetStride: lanes };
    call.repeat(lanes, (l) =>
      call(combineRows(), { ...strides, source: source + l, target: target + 5 * task * lanes + l }),
    );
  };
  const program = new Program().stage(workspace, 5, record, 4);
  return { program, recorded, result: () => Array.from(workspace.view(target, rows * lanes)) };
}

const expected = Array.from({ length: rows * lanes }, (_, i) => {
  const [r, l] = [Math.floor(i / lanes), i % lanes];
  const terms = values.subarray(r * width, (r + 1) * width).map((weight, k) => weight * x[(first[r] + k) * lanes + l]);
  return expect.closeTo(terms[0] + terms[1] + terms[2], 13);
});

it("records two of the tasks that are alike, and runs them all", () => {
  const { program, recorded, result } = planned();
  program.run();
  expect(recorded).toEqual([0, 1, 4]);
  expect(result()).toEqual(expected);
});

it("keeps their steps when small programs become single tasks", () => {
  setThreadCount(1);
  const all = Array.from({ length: 8 }, planned);
  Program.together(all.map(({ program }) => program)).run();
  for (const { result } of all) expect(result()).toEqual(expected);
});
