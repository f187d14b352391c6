import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { FormatError, readMatrixMarket, writeGeometry } from "../src/index.js";
import { fixture, hooks, read, textOf } from "./support.js";

const words = [
  "",
  "0",
  "1",
  "2",
  "3",
  "-1",
  "0.5",
  "1e300",
  "1e-300",
  "1000000000",
  "NaN",
  "1/0",
  "x",
  "\n",
  "#",
  "<",
  '"',
  "&a;",
  "[",
  ";",
];

/** Each mutation changes, drops, doubles or swaps a word or a line, or changes a byte. */
const mutations = fc.array(fc.tuple(fc.nat(5), fc.nat(9999), fc.nat(9999)), { minLength: 1, maxLength: 3 });

function mutate(text: string, steps: [number, number, number][]) {
  for (const [kind, a, b] of steps) {
    const parts = kind < 2 ? text.split(/([\w.+-]+)/) : kind < 5 ? text.split(/(?<=\n)/) : [...text];
    const [i, j] = [a, b].map((n) => (kind < 2 ? n | 1 : n) % parts.length);
    // Padding keeps the columns of IGES, so that the change gets past the first check.
    if (kind === 0) parts[i] = words[b % words.length].padStart(parts[i].length);
    else if (kind === 1 || kind === 2) [parts[i], parts[j]] = [parts[j], parts[i]];
    else if (kind === 5) parts[i] = String.fromCharCode(1 + (b % 255));
    else parts[i] = kind === 3 ? "" : parts[i].repeat(2);
    text = parts.join("");
  }
  return text;
}

function checkMutants(text: string, check: (text: string) => void) {
  const property = fc.property(mutations, (steps) => {
    const mutant = mutate(text, steps);
    try {
      check(mutant);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      expect(error.line).toBeGreaterThanOrEqual(1);
      expect(error.line).toBeLessThanOrEqual(mutant.split(/[\r\n]/).length);
    }
  });
  fc.assert(property, { seed: 20260101, numRuns: Number(process.env.KNOTWORK_MUTATIONS ?? 300) });
}

function expectValid(data: Uint8Array | string) {
  const { domain } = read(data);
  for (const { points, weights } of domain.patches) {
    expect(points.every(Number.isFinite) && (weights?.every((w) => w > 0) ?? true)).toBe(true);
  }
  const sides = [
    ...domain.interfaces.flatMap(({ first, second }) => [first, second]),
    ...domain.boundaries.flatMap((b) => b.sides),
  ];
  expect(sides.every(({ patch, side }) => domain.patches[patch] && side >= 1 && side <= 2 * domain.dimension)).toBe(
    true,
  );
}

it.each([...hooks, "slab-global.mesh"])("gives a located error or a valid geometry for mutants of %s", (name) => {
  checkMutants(fixture(name), expectValid);
});

it("does so for base64", () => {
  checkMutants(textOf(writeGeometry(read(fixture("hook.xml")).domain, "gismo", { base64: true }).data), expectValid);
});

it("notices any changed byte of packed data", () => {
  const packed = gzipSync(fixture("hook.xml"));
  // The header's first ten bytes hold a date, and the bits after the last block are padding.
  for (let at = 10; at < packed.length; at += 3) {
    expect(() => read(packed.map((byte, i) => (i === at ? byte ^ 0xff : byte)))).toThrow(FormatError);
  }
});

it.each(["coordinate real symmetric\n3 3 3\n1 1 2.5\n3 1 -1\n3 3 4\n", "array real general\n2 2\n1\n2\n3\n4\n"])(
  "gives a located error or a valid matrix for mutants of %j",
  (body) => {
    checkMutants(`%%MatrixMarket matrix ${body}`, (text) => {
      const { rows, columns, rowStarts, columnIndices, values } = readMatrixMarket(text, { name: "a" });
      expect(rowStarts[rows]).toBe(values.length);
      expect(columnIndices.every((column) => column < columns) && values.every(Number.isFinite)).toBe(true);
    });
  },
);
