import { evaluate, fromFunction, parseFormula, variable } from "@knotwork/expressions";
import * as fc from "fast-check";
import { afterEach, describe, expect, it } from "vitest";
import {
  gemm,
  gemmScratch,
  MemoryError,
  Program,
  requireMemory,
  setThreadCount,
  startThreads,
  Workspace,
} from "../src/index.js";
import { combineRows, packRows, pointwiseKernel } from "../src/internal.js";

const wave = (count, seed) => Float64Array.from({ length: count }, (_, i) => Math.sin(seed + 1.7 * i * i));
const largestGap = (a, b) => a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i])), 0);
const size = (max) => fc.integer({ min: 1, max });

it("gemm equals three loops for every shape and option, and leaves the padding of C alone", () => {
  const shapes = fc.tuple(fc.oneof(size(9), size(200)), size(11), fc.oneof(fc.nat(5), size(600)));
  const property = fc.property(
    shapes,
    fc.boolean(),
    fc.boolean(),
    fc.boolean(),
    ([m, n, k], transposeA, transposeB, accumulate) => {
      const [aStride, bStride, cStride] = [(transposeA ? m : k) + 1, (transposeB ? k : n) + 2, n + 3];
      const [A, B, C] = [
        wave(aStride * (transposeA ? k : m), 1),
        wave(bStride * (transposeB ? n : k), 2),
        wave(cStride * m, 3),
      ];
      const workspace = new Workspace();
      const [a, b, c] = [A, B, C].map((values) => workspace.constant(values));
      const pack = workspace.scratch(gemmScratch);
      workspace.call(gemm({ transposeA, transposeB, accumulate }), {
        a,
        b,
        c,
        pack,
        m,
        n,
        k,
        aStride,
        bStride,
        cStride,
        alpha: -0.5,
      });
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++) {
          let sum = 0;
          for (let l = 0; l < k; l++)
            sum +=
              A[transposeA ? l * aStride + i : i * aStride + l] * B[transposeB ? j * bStride + l : l * bStride + j];
          C[i * cStride + j] = (accumulate ? C[i * cStride + j] : 0) - 0.5 * sum;
        }
      }
      expect(largestGap(C, workspace.view(c, C.length))).toBeLessThan(1e-12);
      workspace.dispose();
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it("combineRows equals the dense product, for bands in any order", () => {
  const firsts = fc.array(fc.nat(6), { minLength: 1, maxLength: 7 });
  const property = fc.property(
    firsts,
    fc.oneof(size(12), size(600)),
    fc.boolean(),
    fc.boolean(),
    (first, lanes, transpose, accumulate) => {
      const rows = first.length;
      const matrix = { rows, columns: 9, width: 3, first: Int32Array.from(first), values: wave(3 * rows, 4) };
      const { data, entries } = packRows([{ terms: [{ matrix }, { matrix, sourceRow: (column) => 9 + column }] }]);
      const [sourceStride, targetStride] = [lanes + 1, (transpose ? rows : lanes) + 2];
      const [X, Y] = [wave(18 * sourceStride, 5), wave((transpose ? lanes : rows) * targetStride, 6)];
      const workspace = new Workspace();
      const [table, source, target] = [data, X, Y].map((values) => workspace.constant(values));
      workspace.call(combineRows({ transpose, accumulate }), {
        table,
        source,
        target,
        lanes,
        sourceStride,
        targetStride,
        entries,
      });
      for (let r = 0; r < rows; r++) {
        for (let l = 0; l < lanes; l++) {
          const place = transpose ? l * targetStride + r : r * targetStride + l;
          if (!accumulate) Y[place] = 0;
          for (const shift of [0, 9]) {
            for (let k = 0; k < 3; k++)
              Y[place] += matrix.values[3 * r + k] * X[(shift + first[r] + k) * sourceStride + l];
          }
        }
      }
      expect(largestGap(Y, workspace.view(target, Y.length))).toBeLessThan(1e-14);
      workspace.dispose();
    },
  );
  fc.assert(property, { seed: 2, numRuns: 150 });
});

describe("pointwiseKernel", () => {
  function run(outputs, points, checks = []) {
    const { kernel, constants } = pointwiseKernel({ inputs: ["x"], uniforms: ["t"], outputs, checks });
    const workspace = new Workspace();
    const stride = points.length + 1;
    const addresses = {
      inputs: workspace.constant(Float64Array.from(points)),
      stored: 0,
      uniforms: workspace.constant(Float64Array.of(0.75)),
      outputs: workspace.allocate(stride * outputs.length),
      constants: workspace.constant(constants),
      status: workspace.allocate(1),
    };
    workspace.call(kernel, { ...addresses, count: points.length, stride });
    return {
      values: outputs.map((_, k) => workspace.view(addresses.outputs + k * stride, points.length)),
      status: [...workspace.integerView(addresses.status, 2)],
    };
  }

  const points = [
    0,
    1e-300,
    -1e-9,
    0.75,
    Math.PI,
    Math.PI / 2,
    699,
    -699,
    750,
    -750,
    99_999,
    3e8,
    Number.NaN,
    ...wave(400, 0).map((x) => 40 * x),
  ];
  const names = "sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs floor sign".split(" ");
  const formulas = [
    "atan2(x, t)",
    "t^x",
    "x^-3",
    "min(x, t)",
    "max(x, t)",
    "x < t ? -x : x >= 2",
    "x == t || x > 9 && x != 699",
  ];
  it.each([...names.map((name) => `${name}(x)`), ...formulas])("computes %s to rounding", (text) => {
    const formula = parseFormula(text);
    const [values] = run([formula], points).values;
    for (const [i, x] of points.entries()) {
      const expected = evaluate(formula, { x, t: 0.75 });
      if (Number.isFinite(expected))
        expect(Math.abs(values[i] - expected)).toBeLessThanOrEqual(5e-16 * Math.abs(expected));
      else expect(values[i]).toBe(expected);
    }
  });

  it("reports the first failed check and its point, but not the padding lane", () => {
    const checks = [parseFormula("x + 5"), parseFormula("x")];
    expect(run([], [1, 2, 3], checks).status).toEqual([0, 0]);
    expect(run([], [1, 2, 3, -1, -9], checks).status).toEqual([2, 3]);
    expect(run([], [1, 2, Number.NaN], checks).status).toEqual([1, 2]);
  });

  it("calls JavaScript functions", () => {
    expect([...run([fromFunction(Math.hypot, [variable("x"), 4])], [3, 0, -3]).values[0]]).toEqual([5, 4, 5]);
  });
});

describe("programs", () => {
  afterEach(() => setThreadCount(1));

  /** Each stage multiplies by A in scratch and needs every task of the stage before. */
  function powers(n) {
    const workspace = new Workspace();
    const a = workspace.constant(wave(n * n, 1).map((value) => value / Math.sqrt(n)));
    const buffers = [workspace.allocate(n * n), workspace.allocate(n * n)];
    const pack = workspace.scratch(gemmScratch);
    const program = new Program();
    for (let stage = 0; stage < 4; stage++) {
      program.stage(workspace, n / 8, (call, task) => {
        const [b, c] = [stage === 0 ? a : buffers[stage % 2], buffers[1 - (stage % 2)] + 8 * task * n];
        call(gemm(), { a: a + 8 * task * n, b, c, pack, m: 8, n, k: n, aStride: n, bStride: n, cStride: n, alpha: 1 });
      });
    }
    return { workspace, program, result: () => workspace.view(buffers[0], n * n).slice() };
  }

  it.each([2, 5])("give the same bits on %i threads as on one, alone and together", (threads) => {
    const sizes = [96, ...Array(40).fill(24)];
    const expected = sizes.map((n) => {
      const { program, result } = powers(n);
      program.run();
      return result();
    });
    setThreadCount(threads);
    startThreads();
    for (let round = 0; round < 40; round++) {
      const parts = sizes.map(powers);
      const whole = Program.together(parts.map(({ program }) => program));
      for (let again = 0; again < 3; again++) whole.run();
      expect(Math.max(...parts.map(({ result }, k) => largestGap(result(), expected[k])))).toBe(0);
      for (const { workspace } of parts) workspace.dispose();
    }
  });

  it("refuse to run after dispose, and hand out zeroed memory again", () => {
    const { workspace, program } = powers(16);
    program.run();
    workspace.dispose();
    expect(() => program.run()).toThrow(/disposed/);
    const next = new Workspace();
    expect(next.view(next.allocate(3000), 3000).every((value) => value === 0)).toBe(true);
  });

  it("reach addresses beyond 2 GiB, and refuse what cannot fit before taking it", () => {
    const workspace = new Workspace();
    workspace.allocate(2 ** 28 + 8);
    const [a, c] = [workspace.constant(Float64Array.of(3)), workspace.allocate(1)];
    const values = {
      a,
      b: a,
      c,
      pack: workspace.scratch(gemmScratch),
      m: 1,
      n: 1,
      k: 1,
      aStride: 1,
      bStride: 1,
      cStride: 1,
      alpha: 1,
    };
    new Program().stage(workspace, 1, (call) => call(gemm(), values)).run();
    expect(workspace.view(c, 1)[0]).toBe(9);
    workspace.dispose();

    const huge = new Workspace();
    expect(() => huge.view(huge.allocate(2 ** 30), 1)).toThrow(MemoryError);
    expect(() => requireMemory(1e15, "The matrix")).toThrow(/The matrix needs about/);
  });
});
