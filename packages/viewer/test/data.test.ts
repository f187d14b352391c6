import * as fc from "fast-check";
import { expect, it } from "vitest";
import { writePage } from "../src/index.js";
import { packView, unpackView } from "../src/packing.js";
import { cutThrough, interpolate } from "../src/shape/cut.js";
import { edgeSegments, gridsOf, meshSegments } from "../src/shape/grids.js";
import { normalized } from "../src/shape/placement.js";
import { magnitude, showNumber } from "../src/shape/values.js";

const line = (values, name = "u") => ({
  patches: [{ sizes: [values.length], meshLines: [[]] }],
  coordinates: [Float64Array.from(values, (_, i) => 1e6 + i / 7)],
  fields: [{ name, values: [[Float64Array.from(values)]] }],
});

it("packs values to 16 bits of their range, and names as they are", () => {
  const values = fc.array(fc.double(), { minLength: 2, maxLength: 20 });
  const names = fc.oneof(fc.string({ unit: "binary" }), fc.constant("</script><!--"));
  const property = fc.property(values, names, (given, name) => {
    const text = packView({ title: name, scene: line(given, name) });
    expect(text).not.toContain("<");
    const { title, scene } = unpackView(text);
    expect([title, scene.fields[0].name]).toEqual([name, name]);
    const finite = given.filter(Number.isFinite);
    const step = (Math.max(...finite) / 2 - Math.min(...finite) / 2) / 65534;
    for (const [q, value] of scene.fields[0].values[0][0].entries()) {
      if (!Number.isFinite(given[q])) expect(value).toBeNaN();
      else expect(Math.abs(value - given[q])).toBeLessThanOrEqual(1.001 * step + 1e-15 * Math.abs(value) + 1e-300);
      expect(scene.coordinates[0][q]).toBeCloseTo(1e6 + q / 7, 8);
    }
  });
  fc.assert(property, { seed: 12 });
});

it("packs an array that takes many pieces of base 64", () => {
  const given = Array.from({ length: 20_001 }, (_, i) => Math.sin(i));
  const [values] = unpackView(packView({ title: "", scene: line(given) })).scene.fields[0].values[0];
  expect(Math.max(...values.map((value, q) => Math.abs(value - given[q])))).toBeLessThan(1.6e-5);
});

it.each([
  [{ coordinates: [new Float64Array(2)] }, "a coordinate has 2 values, and the patches have 3 points"],
  [{ patches: [{ sizes: [3], meshLines: [[3]] }] }, "mesh lines"],
  [{ fields: [{ name: "v", components: ["a", "b"], values: [[new Float64Array(3)]] }] }, "v needs 2 component"],
  [{ marks: [{ group: "", text: "end", patch: 0, side: 3 }] }, "end is on no patch or side"],
])("refuses a scene that does not add up (%#)", (change, message) => {
  expect(() => writePage({ title: "", scene: { ...line([1, 2, 3]), ...change } })).toThrow(message);
});

// The unit cube, mirrored, in uneven cells and behind another patch.
const [xs, ys, zs] = [
  [1, 0.7, 0.1, 0],
  [0, 0.45, 1],
  [0, 0.2, 0.3, 0.8, 1],
];
const cube = zs.flatMap((z) => ys.flatMap((y) => xs.flatMap((x) => [x, y, z])));
const positions = Float32Array.from([...new Array(24).fill(9), ...cube]);
const grids = gridsOf([
  { sizes: [2, 2, 2], meshLines: [[], [], []] },
  { sizes: [4, 3, 5], meshLines: [[], [], [2]] },
]);
const between = (points, a, b) => [0, 1, 2].map((c) => points[3 * b + c] - points[3 * a + c]);
const lengthOf = (points, segments) =>
  segments.reduce((sum, a, i) => (i % 2 ? sum : sum + Math.hypot(...between(points, a, segments[i + 1]))), 0);

it("cuts a cube in its regular hexagon", () => {
  const heights = Float32Array.from({ length: positions.length / 3 }, (_, q) =>
    positions.subarray(3 * q, 3 * q + 3).reduce((sum, x) => sum + x, -1.5),
  );
  const cut = cutThrough(grids, heights);
  const points = interpolate(cut, positions, 3);
  let area = 0;
  for (let t = 0; t < cut.triangles.length; t += 3) {
    const [u, v] = [1, 2].map((k) => between(points, cut.triangles[t], cut.triangles[t + k]));
    area += Math.hypot(...[0, 1, 2].map((c) => u[c] * v[(c + 1) % 3] - v[c] * u[(c + 1) % 3])) / 2;
  }
  expect(area).toBeCloseTo((3 * Math.sqrt(3)) / 4, 5);
  expect(lengthOf(points, cut.edgeSegments)).toBeCloseTo(3 * Math.SQRT2, 5);
  // At z = 0.3 it runs from (1, 0.2) to (0.2, 1).
  expect(lengthOf(points, cut.meshSegments)).toBeCloseTo(0.8 * Math.SQRT2, 5);
});

it("draws the edges and mesh lines of each side", () => {
  expect(lengthOf(positions, edgeSegments(grids[1]))).toBeCloseTo(6 * 4, 5);
  expect(lengthOf(positions, meshSegments(grids[1]))).toBeCloseTo(4, 5);
});

it("keeps a small model that lies far away, and vectors of any size", () => {
  const { positions } = normalized([Float64Array.of(1e9, 1e9 + 0.75), Float64Array.of(-5, -4)]);
  expect([...positions]).toEqual([-0.3, -0.4, 0, 0.3, 0.4, 0].map(Math.fround));
  for (const unit of [1e-200, 1e200])
    expect(magnitude([Float64Array.of(3 * unit), Float64Array.of(-4 * unit)])[0] / unit).toBeCloseTo(5, 12);
});

it("shows the digits that tell values on a scale apart", () => {
  const shown = [
    showNumber(300.0012345, 0.002),
    showNumber(1.23456e-7, 2e-7),
    showNumber(1e-17, 1),
    showNumber(Number.NaN),
  ];
  expect(shown).toEqual(["300.001235", "1.235e-7", "0", "not finite"]);
});
