import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { decodeText, readLimits } from "../src/internal.js";
import { edited, fixture, hooks, read, refusal } from "./support.js";

it("gives the file, the line, and the expected and found counts", () => {
  const error = refusal(() => read(edited("hook.txt", "2 2 2 1 1 1", "2 2 2 1 1"), "hook.txt"));
  expect(error).toBeInstanceOf(RangeError);
  expect(error).toMatchObject({ file: "hook.txt", line: 17, expected: "6 x coordinates of PATCH 2" });
  expect(error.message).toBe(
    "hook.txt, line 17: expected 6 x coordinates of PATCH 2, found 5 and then the end of the line",
  );
});

it.each([
  ["hook.xml", "0 0 0.25 1 1", "0 0 1 1", 23, /expected 8 numbers in <coefs>.*found 12/],
  ["hook.xml", "0 0 0.25 1 1", "0 0 0,25 1 1", 20, /"0,25".*point/],
  ["hook.xml", "0 0 0.25 1 1", "0 0 1.25 1 1", 20, /must not decrease/],
  ["hook.xml", "2 -0.5", "2 nan", 24, /"nan"/],
  ["hook.xml", "2 -0.5", "2 1e999", 24, /"1e999"/],
  ["hook.xml", "2 -0.5", "2 0x10", 24, /"0x10"/],
  ["hook.xml", "<weights>1 1 0.7", "<weights>1 0 0.7", 30, /positive weights/],
  ["hook.xml", '"TensorNurbs2"', '"TensorBSpline2"', 30, /<weights> only/],
  ["hook.xml", '"TensorBSpline2"', '"THBSpline2"', 18, /hierarchical/],
  ["hook.xml", '"TensorBSpline2"', '"TensorBSpline4"', 18, /TensorBSpline4/],
  ["hook.xml", "<coefs", "<transform/><coefs", 23, /<transform>/],
  ["hook.xml", "<xml>", "<xml><xmlfile>b.xml</xmlfile>", 3, /includes another file/],
  ["hook.xml", /<MultiPatch.*<\/MultiPatch>/s, "<TrimSurface/>", 4, /trimmed/],
  ["hook.xml", ">7 8<", ">7 9<", 5, /id 9/],
  ["hook.xml", "8 4\n", "9 4\n", 9, /unknown patch id 9/],
  ["hook.xml", "</Basis>", "</Bases>", 20, /<\/Basis>/],
  ["hook.txt", "0 0 0.25 1 1", "0 0 0.25 1 1 1", 15, /5 knots.*found 6/],
  ["hook.txt", "2 4\n", "2 5\n", 29, /1 to 4/],
  ["hook.g2", "200 1 0 0", "210 1 0 0", 13, /trimmed/],
  ["hook.g2", "200 1 0 0", "793 1 0 0", 13, /locally refined/],
  ["hook.g2", /$/, "100 1 0 0 2 0 2 2 0 0 1 1 0 0 1 1", 25, /2 directions/],
  ["hook.mesh", "NURBS mesh", "mesh", 1, /without splines/],
  ["hook.mesh", "NURBS mesh", "NURBS NC-patch mesh", 1, /non-conforming/],
  ["hook.mesh", "1 1 3 0", "1 1 3 1", 14, /side of a patch/],
  ["hook-global.mesh", "\nweights", "\nperiodic\n0\nweights", 46, /periodic/],
  ["hook-global.mesh", "0 5 4", "1 5 4", 25, /parallel edge/],
  ["hook.json", '"name": "Ring"', '"trims": {"count": 1, "data": [{}]}', 7, /trimmed/],
  ["hook.json", '"size_v": 3', '"size_v": 4', 12, /7 entries.*6 entries/],
  ["hook.json", '"shape"', '"geometry"', 1, /not a geomdl geometry/],
  ["hook.igs", "144,3,0,0,0;", "144,3,1,0,0;", 12, /trimmed/],
  [
    "hook.igs",
    "     124       9       0       0       0       0       0",
    "     124       9       0       0       0       0       5",
    6,
    /loop/,
  ],
  ["hook.igs", "     124      11", "     120      11", 14, /not a B-spline/],
  ["hook.igs", "0.,1.,0.,1.;", "0.,9.,0.,1.;", 6, /inside the knot range/],
])("refuses %s with %s changed to %j", (name, from, to, line, cause) => {
  const error = refusal(() => read(edited(name, from, to), name));
  expect(error.message).toMatch(cause);
  expect(error.line).toBe(line);
});

it.each([
  ["", /empty file/],
  ["MATLAB 5.0 MAT-file\0\0", /nrbexport/],
  ["ISO-10303-21;\nHEADER;", /STEP/],
  ["solid cube\n", /flat cells/],
  ["<svg/>", /root element <xml>/],
  ["<xml><Basis/></xml>", /no geometry, only "Basis"/],
  ["hello\x1b[2J", /"hello\\u001b\[2J"/],
  ["\x89PNG\r\n\x1a\n\0\0\0\r", /binary/],
])("names what %j is", (text, cause) => {
  expect(refusal(() => read(Buffer.from(text, "latin1"))).message).toMatch(cause);
});

it.each(hooks)("refuses %s cut short at any line, unless that leaves a whole file", (name) => {
  const lines = fixture(name).trimEnd().split("\n");
  // Neither format says how many boundaries, or objects, are to come.
  const whole = { "hook.txt": [25, 29], "hook.g2": [12] }[name] ?? [];
  for (let count = 1; count < lines.length; count++) {
    if (!whole.includes(count))
      expect(refusal(() => read(lines.slice(0, count).join("\n"))).line).toBeLessThanOrEqual(count);
  }
});

describe("limits", () => {
  it.each([
    ["hook.xml", '<KnotVector degree="2">0 0 0 1 1 1', '<KnotVector mode="uniform" degree="2" csize="1000000000">'],
    ["hook.xml", ">7 8<", ">7 1000000000<"],
    ["hook.txt", "3 2\n", "1000000000 2\n"],
    ["hook.txt", "2 2 2 1 1", "2 2 1000000000 1 1"],
    ["hook.txt", "Wärme\n2", "Wärme\n1000000000"],
    ["hook.g2", "3 2\n", "1000000000 2\n"],
    ["hook.mesh", "1 3 0 0 0.25", "1 1000000000 0 0 0.25"],
    ["hook.mesh", "elements\n2", "elements\n1000000000"],
    ["hook-global.mesh", "vertices\n6", "vertices\n1000000000"],
    ["hook.json", '"size_u": 2', '"size_u": 1000000000'],
    ["hook.igs", "128,1,2,1,2,0,0,0,0,0,0.,0.,1.,1.,", "128,1000000000,2,1,2,0,0,0,0,0,0.,"],
  ])("refuses a count of a billion in %s (%#)", (name, from, to) => {
    expect(refusal(() => read(edited(name, from, to))).line).toBeGreaterThan(1);
  });

  it("refuses three short knot vectors that claim a billion points together", () => {
    const direction = `1000 2\n0 ${Array.from({ length: 1000 }, (_, i) => i).join(" ")} 999\n`;
    expect(refusal(() => read(`700 1 0 0\n3 0\n${direction.repeat(3)}`)).found).toBe("1000000000");
  });

  it.each(["<a>", "[", '{"a":'])("refuses deep nesting of %s", (opening) => {
    expect(refusal(() => read(opening.repeat(100_000))).message).toMatch(/nested at most 64/);
  });

  it("refuses a file that is too large before decoding it", () => {
    expect(refusal(() => decodeText(new Uint8Array(readLimits.bytes + 1), "a")).expected).toBe("at most 256 MiB");
  });

  it("stops unpacking at the limit, whatever size the data claim", () => {
    const member = gzipSync(Buffer.alloc(2 ** 20, " "));
    expect(refusal(() => read(Buffer.concat(Array(4096).fill(member)))).message).toMatch(/64 MiB once unpacked/);
  });

  it("refuses gzip data that are cut short or fail their checksum", () => {
    const packed = gzipSync(fixture("hook.xml"));
    const spoilt = packed.map((byte, i) => (i === packed.length - 6 ? byte ^ 1 : byte));
    for (const data of [packed.subarray(0, 2), packed.subarray(0, 200), packed.subarray(0, -3), spoilt]) {
      expect(refusal(() => read(data)).expected).toBe("intact gzip data");
    }
  });

  it.each([
    ["0 0 0.25 1 1", "0 0 &a; 1 1"],
    ["Wärme", "&a;"],
  ])("never expands an entity in place of %s", (from, to) => {
    const text = edited("hook.xml", from, to).replace("<xml>", '<!DOCTYPE xml [<!ENTITY a "0.25">]><xml>');
    expect(refusal(() => read(text)).message).toMatch(/"&a;".*never fetched or expanded/);
  });
});
