import { gunzipSync } from "node:zlib";
import {
  createDomain,
  type Domain,
  Patch,
  permuteDirections,
  reverseDirection,
  transformPatch,
} from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { describe, expect, it } from "vitest";
import { formatOfFileName, type GeometryFormat, writeGeometry } from "../src/index.js";
import { expectSameDomain, fixture, read, sidesOf, textOf } from "./support.js";

const formats = ["gismo", "gismo-gzip", "geopdes", "g2", "mfem", "geomdl"] as const;
const hook = () => read(fixture("hook.xml")).domain;
const written = (domain: Domain, format: GeometryFormat) => textOf(writeGeometry(domain, format).data);

/** A curved rational block from x = `left` to `left` + 1, with another degree and count in each direction. */
function block(dimension: number, left = 0, spaceDimension = dimension) {
  const bases = [2, 1, 3]
    .slice(0, dimension)
    .map((degree, k) => SplineBasis.fromBreakpoints(degree, [0, 0.3 + k / 7, 1]));
  const nodes = bases.reduce((list, basis) => [...basis.greville()].flatMap((t) => list.map((node) => [...node, t])), [
    [],
  ] as number[][]);
  const points = nodes.flatMap(([u, v = 0, w = 0]) =>
    [left + u + v * w * 0.2, v + 0.1 * (left + u) ** 2, w + v * v * 0.3].slice(0, spaceDimension),
  );
  return new Patch({
    bases,
    points,
    spaceDimension,
    weights: nodes.map(([u, v = 0, w = 0]) => 1 + (left + u) / 3 + v / 5 + w / 7),
  });
}

describe.each(formats)("%s", (format) => {
  it.each([
    [1, 1],
    [1, 2],
    [2, 2],
    [2, 3],
    [3, 3],
  ])("holds two rational patches with %i directions in %iD", (d, s) => {
    const domain = createDomain([block(d, 0, s), block(d, 1, s)]);
    const back = read(writeGeometry(domain, format).data);
    expect(domain.interfaces).toHaveLength(1);
    expect(back.format).toBe(format);
    expectSameDomain(back.domain, domain);
    expect(sidesOf(back.domain)).toEqual(sidesOf(domain));
    expect(back.warnings).toEqual([]);
  });

  it("warns of what it drops, and of nothing else", () => {
    const { data, warnings } = writeGeometry(hook(), format);
    const { domain } = read(data);
    const keepsNames = /gismo|geopdes/.test(format);
    expect(domain.boundaries[0].name).toBe(keepsNames ? "Wärme" : undefined);
    expect(warnings.join().includes('"Wärme"')).toBe(!keepsNames);
    expect(warnings.join().includes("boundary numbers")).toBe(`${sidesOf(domain)}` !== `${sidesOf(hook())}`);
  });

  it("warns of a periodic pair", () => {
    const domain = createDomain([block(2)]);
    const pair = {
      first: { patch: 0, side: 1 },
      second: { patch: 0, side: 2 },
      directions: [0, 1],
      reversed: [false, false],
      periodic: true,
    };
    const { data, warnings } = writeGeometry(
      { ...domain, interfaces: [pair], outerSides: domain.outerSides.slice(2) },
      format,
    );
    expect(warnings[0]).toMatch(/1 periodic pair/);
    expect(read(data).domain.outerSides).toHaveLength(4);
  });
});

it.each(["gismo", "geopdes", "mfem"] as const)("%s records each of the 48 orientations of a neighbour", (format) => {
  for (const order of [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ]) {
    for (let flips = 0; flips < 8; flips++) {
      const turned = [0, 1, 2]
        .filter((k) => flips & (1 << k))
        .reduce(reverseDirection, permuteDirections(block(3, 1), order));
      const domain = createDomain([block(3), turned]);
      const back = read(writeGeometry(domain, format).data);
      expect(back.warnings).toEqual([]);
      expect(back.domain.interfaces).toEqual(domain.interfaces);
      expect(domain.interfaces).toHaveLength(1);
    }
  }
});

it("writes the records that the formats prescribe", () => {
  expect(written(hook(), "gismo")).toContain("\n0 3 1 1 1 0 0 0\n");
  expect(written(hook(), "geopdes")).toBe(fixture("hook.txt").replace(/# A quarter.*\n/, ""));
  expect(written(hook(), "g2")).toBe(fixture("hook.g2").replace("4 255 0 0 255", "0"));
  expect(written(hook(), "mfem")).toContain("elements\n2\n1 3 0 1 3 2\n1 3 1 4 5 0\n");
  expect(written(createDomain([block(1)]), "gismo")).toMatch(/<Geometry type="Nurbs".*\n.*"NurbsBasis"/);
  expect(textOf(gunzipSync(writeGeometry(hook(), "gismo-gzip").data))).toBe(written(hook(), "gismo"));
  expect(JSON.parse(written(hook(), "geomdl")).shape.data[1]).toMatchObject(
    JSON.parse(fixture("hook.json").replace(/(\[\d, [-.\d]+), 0\]/g, "$1]")).shape.data[1],
  );
});

it("runs MFEM's edges of one knot vector the same way", () => {
  const rows = written(hook(), "mfem").split("edges\n7\n")[1].split("\n").slice(0, 7);
  // The vertices 0, 2 and 5 lie on the inner side, and 1, 3 and 4 on the outer.
  expect(rows.filter((row) => row.startsWith("0 ")).sort()).toEqual(["0 0 1", "0 2 3", "0 5 4"]);
});

it("keeps every bit in base64", () => {
  const domain = createDomain([block(3)]);
  const { data } = writeGeometry(domain, "gismo", { base64: true });
  expect(textOf(data).match(/B64Float64/g)).toHaveLength(5);
  expectSameDomain(read(data).domain, domain, 0);
});

describe("names and numbers", () => {
  const relabelled = (labels: { name?: string; number?: number }[]) =>
    createDomain(hook().patches, { boundaries: hook().boundaries.map(({ sides }, i) => ({ ...labels[i], sides })) });

  it.each(["two\nlines", "# no comment", "12", "1 2", " \r", '"/><a>&amp;', "bell\x07", "壁\u2028"])(
    "keeps %j as text",
    (name) => {
      const domain = relabelled([{ name }, { name: "b" }]);
      for (const format of ["gismo", "geopdes"] as const) {
        const { data, warnings } = writeGeometry(domain, format);
        const back = read(data).domain;
        expect(sidesOf(back)).toEqual(sidesOf(domain));
        expect(warnings).toHaveLength(back.boundaries[0].name === name ? 0 : 1);
        if (format === "gismo") expect(back.boundaries[0].name).toBe(name.replace("\x07", "\ufffd"));
      }
    },
  );

  it("keeps numbers with gaps where it can, and reports where it cannot", () => {
    const domain = relabelled([{ number: 3 }, { number: 10 }]);
    for (const format of ["gismo", "mfem"] as const)
      expect(sidesOf(read(written(domain, format)).domain)).toEqual(sidesOf(domain));
    expect(writeGeometry(domain, "geopdes").warnings).toEqual(["boundary numbers change: 3 becomes 1, 10 becomes 2"]);
  });
});

describe("MFEM refuses", () => {
  const ring = (corners: string[]) => {
    const knots = `0 ${corners.map((_, i) => i).join(" ")} ${corners.length - 1}`;
    const points = [1, 2].flatMap((r) => corners.map((corner) => corner.replaceAll("1", `${r}`))).join("\n");
    return `200 1 0 0\n2 0\n${corners.length} 2\n${knots}\n2 2\n0 0 1 1\n${points}\n`;
  };
  const heavier = (patch: Patch) => new Patch({ ...patch, weights: patch.weights?.map((w) => 2 * w) });
  const finer = read("200 1 0 0 2 0 2 2 0 0 1 1 3 2 0 0 .5 1 1 1 0 2 0 1 .5 2 .5 1 1 2 1").domain.patches[0];
  const square = read("200 1 0 0 2 0 2 2 0 0 1 1 2 2 0 0 1 1 0 0 1 0 0 1 1 1").domain.patches[0];
  it.each([
    ["meets itself", () => read(ring(["1 0", "0 1", "-1 0", "0 -1", "1 0"])).domain],
    [
      "different edges between the same corners",
      () => read(ring(["1 0", "0 1", "-1 0"]) + ring(["-1 0", "0 -1", "1 0"])).domain,
    ],
    ["different knots", () => createDomain([square, finer])],
    ["different weights", () => createDomain([block(2), heavier(block(2, 1))])],
  ])("a geometry that has or does this: %s", (cause, make) => {
    expect(() => writeGeometry(make(), "mfem")).toThrow(cause);
  });

  it("nothing that only lies apart", () => {
    const domain = createDomain([square, transformPatch(finer, ([x, y]) => [x + 5, y])]);
    expectSameDomain(read(written(domain, "mfem")).domain, domain);
  });
});

it("tells formats from names, and refuses the others", () => {
  expect(["a.XML", "a.b.xml.gz", "a.txt", "a.iges"].map(formatOfFileName)).toEqual([
    "gismo",
    "gismo-gzip",
    "geopdes",
    "iges",
  ]);
  expect(() => formatOfFileName("a.stl")).toThrow(/a.stl.*\.g2/);
  expect(() => writeGeometry(hook(), "iges")).toThrow(/not written/);
  expect(() => writeGeometry(hook(), "g2", { base64: true })).toThrow(/only G\+Smo/);
});
