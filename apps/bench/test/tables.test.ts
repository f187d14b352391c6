import { afterEach, expect, it, vi } from "vitest";
import { main } from "../src/index.js";
import { spaceOn } from "../src/papers/016/domains.js";
import { runTables } from "../src/tables/command.js";
import { loadGeometry } from "../src/tables/geometry.js";
import { once } from "../src/tables/paper.js";
import { judge, notComparable, stepsWithin, upperBound } from "../src/tables/verdict.js";

afterEach(() => vi.restoreAllMocks());

const rows = [
  [1, 10, 2.5],
  [2, 20, null],
];

/** A paper whose tables all have the rows above. */
function fileOf(number, name, tables, aliases?) {
  const data = { title: "Steps | κ", columns: ["level", "steps", "kappa"], rows };
  const published = { authors: "A. Author", title: "Title", tables: { t1: data, t10: data, "tA2.1": data } };
  return { number, name, load: vi.fn(async () => ({ published, tables, aliases })) };
}

const exact = {
  quantities: { steps: stepsWithin(1), kappa: { relative: 0.1 } },
  compute: ({ level }) => ({ steps: 10 * level, kappa: 2.6 }),
};

async function captured(run) {
  const lines = [];
  vi.spyOn(console, "log").mockImplementation((line) => lines.push(line));
  return { status: await run(), text: lines.join("\n") };
}

async function cellsOf(table, ...args) {
  const { status, text } = await captured(() =>
    runTables(["--json", ...args], [fileOf("001", "a-2020", { t1: table })]),
  );
  const { cells } = JSON.parse(text);
  return { status, cells, verdicts: cells.map(({ verdict }) => verdict) };
}

it.each([
  [1.058, 1.056, { absolute: 0.002 }, "match"],
  [1.0581, 1.056, { absolute: 0.002 }, "worse"],
  [1.05, 1.056, { absolute: 0.002 }, "worse"],
  [8, 9, stepsWithin(1), "match"],
  [7, 9, stepsWithin(1), "better"],
  [11, 9, stepsWithin(1), "worse"],
  [80, 100, { relative: [0.2, 0.05] }, "match"],
  [106, 100, { relative: [0.2, 0.05] }, "worse"],
  [12, 10, { absolute: 2, relative: 0.1 }, "match"],
  [12.6, 13, { digits: 2 }, "match"],
  [2.76, 2.7, { digits: 2 }, "worse"],
  [9, 9, upperBound, "match"],
  [8, 9, upperBound, "better"],
  [10, 9, upperBound, "worse"],
])("judges %d against %d with %j: %s", (ours, published, tolerance, verdict) => {
  expect(judge(ours, published, tolerance)).toBe(verdict);
});

it("prints each cell with its row's parameters, from one computation a row", async () => {
  const compute = vi.fn(exact.compute);
  const { status, cells } = await cellsOf({ ...exact, compute });
  expect(status).toBe(0);
  expect(compute).toHaveBeenCalledTimes(2);
  expect(cells[0]).toEqual({
    table: "001-t1",
    parameters: { level: 1 },
    quantity: "steps",
    published: 10,
    ours: 10,
    verdict: "match",
    tolerance: "±1",
  });
  expect(cells[3]).toMatchObject({ published: null, ours: 2.6, verdict: "not-comparable", reason: expect.any(String) });
});

it("computes large cells only with --full", async () => {
  const kappa = vi.fn(async () => 2.5);
  const table = {
    ...exact,
    quick: (row, quantity) => row.level === 1 && quantity === "steps",
    compute: () => ({ steps: 10, kappa }),
  };
  expect((await cellsOf(table)).verdicts).toEqual(["match"]);
  expect(kappa).not.toHaveBeenCalled();
  expect((await cellsOf(table, "--full")).verdicts).toEqual(["match", "match", "better", "not-comparable"]);
});

it.each([
  ["a value outside the tolerance", () => ({ steps: 99, kappa: 1 }), "steps"],
  ["an error", () => ({ kappa: () => Promise.reject(new RangeError("diverged")), steps: 10 }), "kappa"],
  ["NaN", () => ({ steps: 10, kappa: Number.NaN }), "kappa"],
  ["a missing value", () => ({ steps: 10 }), "kappa"],
])("exits with 1 on %s, even in a cell that is not comparable", async (_, compute, quantity) => {
  const { status, cells } = await cellsOf({
    quantities: { steps: upperBound, kappa: notComparable("misprint") },
    compute,
  });
  expect(status).toBe(1);
  expect(cells.filter(({ verdict }) => verdict === "worse").map((cell) => cell.quantity)).toEqual([quantity, quantity]);
});

it.each([
  [/not implemented/, { skip: () => "not implemented" }],
  [/needs about .* are free/, { bytes: () => 2 ** 50 }],
  [/KNOTWORK_SHARED.*a book/, { compute: () => loadGeometry({ file: "absent.xml", publishedAt: "a book" }) }],
])("skips with the reason %s", async (reason, change) => {
  const { status, cells } = await cellsOf({ ...exact, ...change });
  expect(status).toBe(0);
  const skipped = { ours: null, verdict: "skipped", reason: expect.stringMatching(reason) };
  expect(cells).toMatchObject([skipped, skipped, skipped, skipped]);
});

it("finds tables by number, name and alias, and loads no other paper", async () => {
  const files = [
    fileOf("001", "ant-2020", { t1: exact, t10: exact }),
    fileOf("002", "bee-2019", { t1: exact }, ["honey"]),
    fileOf("002", "bee-2019-appendix", { "tA2.1": exact }),
  ];
  const tables = async (...ids) => {
    const { text } = await captured(() => runTables(["--json", ...ids], files));
    return [...new Set(JSON.parse(text).cells.map(({ table }) => table))];
  };
  expect(await tables("001-t1")).toEqual(["001-t1"]);
  expect(await tables("001-t10", "ant")).toEqual(["001-t1", "001-t10"]);
  expect(files[1].load).not.toHaveBeenCalled();
  expect(await tables("002-tA2.1")).toEqual(["002-tA2.1"]);
  expect(await tables("bee-2019")).toEqual(["002-t1", "002-tA2.1"]);
  expect(await tables("honey")).toEqual(["002-t1"]);
  expect(await tables()).toHaveLength(4);
});

it.each([["999"], ["01"], ["016-t99"], [""], ["--fast"], ["--markdown"]])("refuses %j with status 2", async (arg) => {
  const { status, text } = await captured(() => main(["tables", "--json", arg]));
  expect([status, JSON.parse(text).status]).toEqual([2, "error"]);
});

it("writes text and Markdown with the credit and the reasons", async () => {
  const files = [fileOf("001", "a-2020", { t1: exact })];
  const { text } = await captured(() => runTables([], files));
  expect(text).toMatch(/A\. Author, "Title".*kappa +1 +2\.5 +2\.6 +match \(±10 %\).*\[1\] the paper gives no figure/s);
  const page = (await captured(() => runTables(["--markdown"], files))).text;
  expect(page).toContain(
    "| 001-t1 | Steps \\| κ | 3 match, 1 not-comparable | steps: ±1; kappa: ±10 % | kappa: the paper",
  );
});

it("shares a computation between equal arguments", () => {
  const compute = vi.fn((a, b) => a + b.c);
  const shared = once(compute);
  expect([shared(1, { c: 2 }), shared(1, { c: 2 }), shared(1, { c: 3 })]).toEqual([3, 3, 4]);
  expect(compute).toHaveBeenCalledTimes(2);
});

it("glues the patches of the star and the disc", () => {
  const m = 16 + 3;
  expect(spaceOn("star", 16, 3).size).toBe(5 * m * (m - 1) + 1);
  expect(spaceOn("multipatch disc", 16, 3).size).toBe(m ** 2 + 4 * (m - 1) ** 2);
});
