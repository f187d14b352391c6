import { Patch } from "@knotwork/geometry";
import {
  applyTensor,
  elevateDegree,
  evaluateOnGrid,
  SplineBasis,
  subdivide,
  tensorSize,
  transferMatrix,
} from "@knotwork/splines";
import { binomial } from "@knotwork/splines/internal";
import { describe, expect, it } from "vitest";
import { sampleParameters, writePvd, writeVtm, writeVts, writeVtu } from "../src/index.js";
import { fixture, read, textOf } from "./support.js";

/** The XML part of a file, and the appended arrays of its last piece by name. */
function open(bytes: Uint8Array) {
  const start = Buffer.from(bytes).indexOf('"raw">\n_') + 8;
  const head = textOf(bytes.subarray(0, start));
  const arrays: Record<string, number[]> = {};
  for (const [, type, name, offset] of head.matchAll(/type="(\w+)" Name="([^"]*)".*?offset="(\d+)"/g)) {
    const at = start + Number(offset);
    const { buffer } = bytes.slice(at + 8, at + 8 + Number(new BigUint64Array(bytes.slice(at, at + 8).buffer)[0]));
    arrays[name] = [
      ...(type === "Float64"
        ? new Float64Array(buffer)
        : type === "Int32"
          ? new Int32Array(buffer)
          : new Uint8Array(buffer)),
    ];
  }
  return { head, arrays };
}

const noise = (length: number, seed: number) => Float64Array.from({ length }, (_, i) => 1.5 + Math.sin(seed + i * i));

describe("sampled grids", () => {
  it("pads points and plane vectors, and escapes names", () => {
    const fields = [
      { name: 'a<"b', components: 1, values: Float64Array.of(7, 8) },
      { name: "v", components: 2, values: Float64Array.of(0, 1, 2, 3, 4).subarray(1) },
    ];
    const { head, arrays } = open(writeVts({ sizes: [1, 2], points: Float64Array.of(0.1, 0.2, 0.3, 0.4), fields }));
    expect(head).toContain('WholeExtent="0 0 0 1 0 0"');
    expect(arrays).toEqual({ "a&lt;&quot;b": [7, 8], v: [1, 2, 0, 3, 4, 0], Points: [0.1, 0.2, 0, 0.3, 0.4, 0] });
  });

  it("refuses arrays that do not fit the grid", () => {
    const [points, field] = [new Float64Array(6), { name: "u", components: 1, values: new Float64Array(3) }];
    expect(() => writeVts({ sizes: [4], points })).toThrow(/4 points/);
    expect(() => writeVts({ sizes: [2], points, fields: [field] })).toThrow(/"u" needs 2 x 1/);
    expect(() => writeVts({ sizes: [3], points, fields: [field, field] })).toThrow(/distinct/);
  });

  it("puts a grid line on every knot", () => {
    expect([...sampleParameters(new SplineBasis(2, [1, 1, 1, 2, 2, 5, 5, 5]), 2)]).toEqual([1, 1.5, 2, 3.5, 5]);
  });

  it("lists blocks and steps", () => {
    expect(textOf(writeVtm([{ name: "a\n&", file: "d/0.vts" }]))).toContain(
      '<DataSet index="0" name="a&#10;&amp;" file="d/0.vts"/>',
    );
    expect(textOf(writePvd([{ time: 0.25, file: "<.vtm" }]))).toContain(
      '<DataSet timestep="0.25" part="0" file="&lt;.vtm"/>',
    );
    expect(() => writePvd([{ time: Number.NaN, file: "a" }])).toThrow(RangeError);
  });
});

/** VTK's number of the node (i, j, k) of a cell with these degrees, counted entity by entity. */
function nodeNumber([i, j = 0, k = 0]: number[], [p, q, r]: number[]) {
  if (q === undefined) return i === 0 ? 0 : i === p ? 1 : i + 1;
  const [onI, onJ, onK] = [i === 0 || i === p, j === 0 || j === q, k === 0 || k === r];
  const [a, b, c] = [p - 1, q - 1, (r ?? 1) - 1];
  const layers = r === undefined ? 1 : 2;
  const corner = i ? (j ? 2 : 1) : j ? 3 : 0;
  if (onI && onJ && onK) return corner + (k ? 4 : 0);
  let first = 4 * layers;
  if (onK && onJ) return first + (k ? 2 * (a + b) : 0) + (j ? a + b : 0) + i - 1;
  if (onK && onI) return first + (k ? 2 * (a + b) : 0) + (i ? a : 2 * a + b) + j - 1;
  first += 2 * layers * (a + b);
  if (onI && onJ) return first + corner * c + k - 1;
  first += 4 * c;
  if (onI) return first + (i ? b * c : 0) + j - 1 + b * (k - 1);
  if (onJ) return first + 2 * b * c + (j ? a * c : 0) + i - 1 + a * (k - 1);
  first += 2 * (a + b) * c;
  return first + (onK ? (k ? a * b : 0) : 2 * a * b + a * b * (k - 1)) + i - 1 + a * (j - 1);
}

const tuples = (sizes: number[]) =>
  sizes.reduce((list, size) => Array.from({ length: size }, (_, i) => list.map((tuple) => [...tuple, i])).flat(), [
    [],
  ] as number[][]);

describe("Bézier cells", () => {
  it.each([
    { degrees: [3], rational: true },
    { degrees: [2, 3], rational: true },
    { degrees: [1, 3, 4], rational: false },
    { degrees: [2, 1, 3], rational: true },
  ])("hold geometry and fields exactly for degrees $degrees, rational: $rational", ({ degrees, rational }) => {
    const own = degrees.map((p, k) => SplineBasis.fromBreakpoints(p, [k, k + 0.3, k + 2]));
    const count = tensorSize(own.map(({ size }) => size));
    const patch = new Patch({
      bases: own,
      spaceDimension: 3,
      points: noise(3 * count, 1),
      weights: rational ? noise(count, 2) : undefined,
    });
    // The first direction is of higher degree and jumps at its new knots.
    const bases = own.map((basis, k) => (k === 0 ? subdivide(elevateDegree(basis), 2, -1) : basis));
    const c = noise(tensorSize(bases.map(({ size }) => size)), 3);
    const w = applyTensor(
      own.map((basis, k) => transferMatrix(basis, bases[k])),
      patch.weights ?? new Float64Array(count).fill(1),
    );
    const fields = [false, true].map((kind) => ({
      name: `${kind}`,
      components: 1,
      bases,
      coefficients: [c],
      rational: kind,
    }));
    const { head, arrays } = open(writeVtu([{ patch, fields }]));
    expect(head).toContain('version="2.2"');
    expect(new Set(arrays.types)).toEqual(new Set([73 + 2 * degrees.length]));

    const t = [0.21, 0.67, 0.43];
    const cellDegrees = arrays.HigherOrderDegrees.slice(0, degrees.length);
    const nodes = tuples(cellDegrees.map((p) => p + 1));
    for (const [cell, element] of tuples(bases.map(({ elementCount }) => elementCount)).entries()) {
      const terms = nodes.map((node) => {
        const point = arrays.connectivity[arrays.offsets[cell] - nodes.length + nodeNumber(node, cellDegrees)];
        const bernstein = cellDegrees.reduce(
          (b, p, k) => b * binomial(p, node[k]) * t[k] ** node[k] * (1 - t[k]) ** (p - node[k]),
          1,
        );
        return { point, weight: bernstein * (arrays.RationalWeights?.[point] ?? 1) };
      });
      const sum = (value: (point: number) => number) =>
        terms.reduce((s, { point, weight }) => s + weight * value(point), 0);
      const shown = (name: string, width = 1, i = 0) => sum((point) => arrays[name][width * point + i]) / sum(() => 1);
      const u = bases.map(({ breakpoints: b }, k) => b[element[k]] + t[k] * (b[element[k] + 1] - b[element[k]]));
      const spline = (coefficients: Float64Array) =>
        evaluateOnGrid(
          bases,
          coefficients,
          u.map((value) => [value]),
        )[0];
      for (const [i, x] of patch.evaluate(u).entries()) expect(shown("Points", 3, i)).toBeCloseTo(x, 12);
      expect(shown("false")).toBeCloseTo(spline(c), 12);
      expect(shown("true")).toBeCloseTo(spline(c.map((value, i) => value * w[i])) / spline(w), 12);
    }
  });

  const ringField = (degree: number, rational = false) => {
    const [patch] = read(fixture("hook.xml")).domain.patches;
    const bases = [SplineBasis.uniform(degree, 1), SplineBasis.uniform(degree, 1)];
    return {
      patch,
      fields: [{ name: "u", components: 1, bases, coefficients: [noise((degree + 1) ** 2, 0)], rational }],
    };
  };

  it("raise the degree only where the weights vary", () => {
    expect(open(writeVtu([ringField(3)])).arrays.HigherOrderDegrees).toEqual([3, 5, 0]);
    expect(open(writeVtu([ringField(3, true)])).arrays.HigherOrderDegrees).toEqual([3, 3, 0]);
  });

  it("refuse what they cannot hold", () => {
    expect(() => writeVtu([ringField(19)])).toThrow(/degree 21.*\.vts/);
    expect(() => writeVtu([ringField(1, true)])).toThrow(/cannot hold the geometry's weights/);
    expect(() => writeVtu([ringField(2), { patch: ringField(2).patch }])).toThrow(/other fields/);
  });
});
