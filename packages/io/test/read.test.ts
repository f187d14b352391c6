import { gzipSync } from "node:zlib";
import { domainMeasure } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { formatOfFileName, readGeometry } from "../src/index.js";
import { edited, expectSameDomain, fixture, hooks, read, sidesOf } from "./support.js";

const hook = () => read(fixture("hook.xml")).domain;

describe.each(hooks)("%s", (name) => {
  it("is told by its content, and has exact radii whether its points are plain or weighted", () => {
    const { domain, format } = read(fixture(name), "misleading.txt");
    expect(format).toBe(formatOfFileName(name));
    expect([domain.dimension, domain.spaceDimension]).toEqual([2, 2]);
    expect(domainMeasure(domain)).toBeCloseTo(1 + (3 * Math.PI) / 4, 9);
    for (const u of [0, 0.3, 1]) expect(Math.hypot(...domain.patches[0].evaluate([u, 0.37]))).toBeCloseTo(1 + u, 14);
    expect([...domain.patches[1].evaluate([0.25, 0.25])]).toEqual([1.75, -0.5]);
    expect(domain.interfaces).toMatchObject([
      { first: { patch: 0, side: 3 }, second: { patch: 1, side: 1 }, directions: [1, 0], reversed: [true, true] },
    ]);
    expect(domain.warnings).toEqual([]);
  });
});

it.each(["hook.xml", "hook.txt", "hook.mesh", "hook-global.mesh"])("keeps the boundaries of %s", (name) => {
  const { domain, warnings } = read(fixture(name));
  expect(sidesOf(domain)).toEqual(["1: 0.1 1.4", "2: 0.2 0.4 1.2 1.3"]);
  expect(domain.boundaries.map((b) => b.name)).toEqual(
    name.endsWith("mesh") ? [undefined, undefined] : ["Wärme", "outer & ends"],
  );
  expect(warnings).toEqual([]);
});

describe("G+Smo", () => {
  const base64 = (array: Float64Array | Float32Array) => Buffer.from(array.buffer).toString("base64");
  const square = /<coefs geoDim="2">[^<]*/;
  const points = [2, 0, 2, -0.5, 2, -1, 1, 0, 1, -0.5, 1, -1];
  it.each([
    ["fractions", "0 0 0.25 1 1", "0 0 1/4 1 1"],
    [
      "uniform knots",
      '<KnotVector degree="2">0 0 0 1 1 1</KnotVector>',
      '<KnotVector mode="uniform" csize="3" degree="2"/>',
    ],
    ["points by coordinate", square, '<coefs geoDim="2" order="coordinates">2 2 2 1 1 1 0 -.5 -1 0 -.5 -1'],
    ["doubles in base64", square, `<coefs geoDim='2' format="b64float64">\n ${base64(Float64Array.from(points))} `],
    ["floats in base64", square, `<coefs geoDim="2" format="B64Float32">${base64(Float32Array.from(points))}`],
    ["CDATA", "0 0 0.25 1 1", "<![CDATA[0 0 0.25 1 1]]>"],
    ["one patch with a third coordinate", square, '<coefs geoDim="3">2 0 0 2 -.5 0 2 -1 0 1 0 0 1 -.5 0 1 -1 0'],
    ["a list of ids", '"id_range"', '"id_index"'],
    ["a record from 2014", "1 1 0 0 0<", "1 0<"],
    ["nonsense for the normal direction", "1 1 0 0 0<", "1 1 0 0 1<"],
    ["a DTD that is not needed", "<xml>", '<!DOCTYPE xml SYSTEM "a.dtd" [<!ENTITY a "x>y"><!-- it\'s > -->]><xml>'],
  ])("reads %s", (_, from, to) => {
    const { domain, warnings } = read(edited("hook.xml", from, to));
    expectSameDomain(domain, hook());
    expect(warnings).toEqual([]);
  });

  it("reads gzip, also of several members", () => {
    const text = fixture("hook.xml");
    const { domain, format } = read(Buffer.concat([gzipSync(text.slice(0, 500)), gzipSync(text.slice(500))]));
    expect(format).toBe("gismo-gzip");
    expectSameDomain(domain, hook());
  });

  it("tells records of five from full ones when both divide the total", () => {
    const { domain, warnings } = read(edited("hook.xml", "7 3 8 1 1 0 0 0", "7 3 8 1 0 ".repeat(8)));
    expect(domain.interfaces).toHaveLength(1);
    expect(warnings.join()).not.toMatch(/unknown|impossible/);
  });

  it("finds the interfaces without a MultiPatch, and says so", () => {
    const { domain, warnings } = read(edited("hook.xml", /<MultiPatch.*<\/MultiPatch>/s, ""));
    expect(domain.interfaces).toHaveLength(1);
    expect(warnings[0]).toMatch(/no <MultiPatch>/);
  });

  it("keeps the side numbers of a lone patch whose boundary has no name", () => {
    const one = '<MultiPatch><patches type="id_range">7 7</patches><boundary>7 1 7 2 7 3 7 4</boundary></MultiPatch>';
    const { domain, warnings } = read(edited("hook.xml", /<MultiPatch.*<\/MultiPatch>/s, one));
    expect(sidesOf(domain)).toEqual(["1: 0.1", "2: 0.2", "3: 0.3", "4: 0.4"]);
    expect(warnings).toEqual([expect.stringContaining("leaves out 1 <Geometry>")]);
  });
});

describe("GeoPDEs", () => {
  const old = (version: string, header: string) =>
    fixture("hook.txt")
      .replace("2.1", version)
      .replace("2 2 2 1 1", header)
      .replace(/PATCH.*\n/g, "");
  const withoutSubdomain = (text: string) => text.replace("SUBDOMAIN 1\n1 2\n", "");
  it.each([
    ["0.7", old("0.7", "2 2 1 1")],
    ["0.6", withoutSubdomain(old("0.6", "2 2 1"))],
    ["2.1 with a short header", withoutSubdomain(old("2.1", "2 2 2 1"))],
  ])("reads version %s, with and without its comment", (_, text) => {
    for (const variant of [text, text.replace(/^#.*\n/gm, "")]) {
      const { domain } = read(variant);
      expectSameDomain(domain, hook());
      expect(sidesOf(domain)).toEqual(sidesOf(hook()));
    }
  });

  it("takes names by position", () => {
    expect(read(edited("hook.txt", "Wärme", "7")).domain.boundaries[0]).toMatchObject({ number: 1, name: "7" });
  });
});

it("numbers MFEM's points by vertex, edge and face", () => {
  const { domain } = read(fixture("slab-global.mesh"));
  const expected = [0, 2].flatMap((z) => [0, 3, 5, 7].flatMap((y) => [0, 1, 2, 4].flatMap((x) => [x, y, z])));
  expect([...domain.patches[0].points]).toEqual(expected);
  expect(sidesOf(domain)[0]).toBe("5: 0.5");
});

it("reads a geomdl volume as v, then u, then w", () => {
  const points = [0, 1, 2, 3].flatMap((z) => [0, 1].flatMap((x) => [0, 1, 2].map((y) => [x, y, z])));
  const entry = { size_u: 2, size_v: 3, size_w: 4, degree_u: 1, degree_v: 2, degree_w: 3, control_points: { points } };
  const knots = {
    knotvector_u: [0, 0, 1, 1],
    knotvector_v: [0, 0, 0, 1, 1, 1],
    knotvector_w: [0, 0, 0, 0, 1, 1, 1, 1],
  };
  const { domain } = read(JSON.stringify({ shape: { type: "volume", data: [{ ...entry, ...knots }] } }));
  expect([...domain.patches[0].evaluate([0.25, 0.5, 0.75])]).toEqual([0.25, 1, 2.25]);
});

describe("pitfalls", () => {
  const curve = (order: number, knots: string, points: string[]) =>
    `100 1 0 0\n${points[0].split(" ").length} 0\n${points.length} ${order}\n${knots}\n${points.join("\n")}\n`;

  it("makes one knot of two that differ by rounding", () => {
    const text = curve(3, "0 0 0 0.3333333 1/3 1 1 1", ["0", "1", "2", "3", "4"]);
    expect(read(text).domain.patches[0].bases[0].elementCount).toBe(2);
  });

  it("clamps open ends without changing the shape", () => {
    // The coefficients of u on uniform knots are the knot averages.
    const [patch] = read(curve(3, "0 1 2 3 4 5 6", ["1.5", "2.5", "3.5", "4.5"])).domain.patches;
    expect([patch.bases[0].start, patch.bases[0].end]).toEqual([2, 4]);
    for (const u of [2, 2.7, 4]) expect(patch.evaluate([u])[0]).toBeCloseTo(u, 14);
  });

  it("reads a curve in space as one", () => {
    const { domain } = read(curve(3, "0 0 0 1 1 1", ["0 0 0", "1 1 0", "2 0 1"]));
    expect([domain.dimension, domain.spaceDimension]).toEqual([1, 3]);
  });

  it("says which constant coordinate it drops", () => {
    const { domain, warnings } = read(curve(2, "0 0 1 1", ["5 0", "5 3"]));
    expect([...domain.patches[0].points]).toEqual([0, 3]);
    expect(warnings[0]).toMatch(/x = 5 is dropped/);
  });

  it("finds the seam of a full ring", () => {
    const square = (r: number) => `${r} 0\n0 ${r}\n${-r} 0\n0 ${-r}\n${r} 0\n`;
    const { domain } = read(`200 1 0 0\n2 0\n5 2\n0 0 1 2 3 4 4\n2 2\n0 0 1 1\n${square(1)}${square(2)}`);
    expect(domain.interfaces).toMatchObject([{ first: { side: 1 }, second: { side: 2 } }]);
    expect(domain.outerSides.map(({ side }) => side)).toEqual([3, 4]);
  });

  it.each([
    ["hook.xml", "7 3 8 1 1 0 0 0", "7 3 9 1 1 0 0 0", /line 6: interface record 1 .*unknown patch id 9/],
    ["hook.xml", "7 3 8 1 1 0 0 0", "7 3 8 1 0 1 0 0", /line 6: interface record 1 .*impossible/],
    ["hook.xml", "7 3 8 1 1 0 0 0", "7 3 8 2 1 0 0 0", /interface record 1 .*line 6.*apart/],
    ["hook.xml", "7 3 8 1 1 0 0 0", "7 3 8 1 1 0 1 0", /interface record 1 .*line 6/],
    ["hook.txt", "1 3\n2 1\n-1", "1 3\n3 1\n-1", /line 20: INTERFACE 1 .*unknown patch 3/],
    ["hook.txt", "1 3\n2 1\n-1", "1 3\n2 1\n1", /INTERFACE 1 in line 20/],
  ])("reports a wrong interface record in %s and goes by the geometry (%#)", (name, from, to, warning) => {
    const { domain, warnings } = read(edited(name, from, to));
    expect(warnings.join("\n")).toMatch(warning);
    expectSameDomain(domain, hook());
  });

  it("lets the caller set the tolerance", () => {
    const apart = edited("hook.g2", /2 0\n2 -0.5\n2 -1\n1 0\n/, "2 -0.002\n2 -0.5\n2 -1\n1 -0.002\n");
    expect(read(apart).domain.interfaces).toHaveLength(0);
    expect(readGeometry(apart, { name: "a", tolerance: 0.01 }).domain.interfaces).toHaveLength(1);
  });
});
