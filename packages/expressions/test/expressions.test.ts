import { expect, it } from "vitest";
import {
  add,
  differentiate,
  dot,
  evaluate,
  FormulaError,
  fromFunction,
  operation,
  parseFormula,
  substitute,
  sum,
  variable,
} from "../src/index.js";

const at = { x: 3, y: 2, z: -0.5, t: 0 };

it.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["y^x^y", 512],
  ["y**-y", 0.25],
  ["y^-y*x", 0.75],
  ["-y^y^-1*-1", Math.SQRT2],
  ["x - y - 1", 0],
  ["12/x/y", 2],
  ["-7 % x", -1],
  ["1.5e1 + .5 + 2.D-1", 15.7],
  ["x > y && z < 0 ? 1 : t ? 2 : 3", 1],
  ["x < y || t ? 1 : t ? 2 : 3", 3],
  ["(x <= 3) + (x >= 4) + (x != y) + !t", 3],
  ["min(x, y, z) + max(x, y)", 2.5],
  ["atan2(y, -y)/pi + log(e)", 1.75],
])("reads %s", (text, value) => {
  expect(evaluate(parseFormula(text), at)).toBeCloseTo(value, 14);
});

it.each([
  ["2x", /write \* for a product.*character 2/],
  ["sin(x", /expected "\)" but the formula ends/],
  ["x + * y", /found "\*" at character 5/],
  ["ln(x)", /unknown function "ln"/],
  ["constructor", /unknown name "constructor"/],
  ["process.exit(1)", /unknown name "process"/],
  ["0 < x < 1", /do not chain/],
  ["atan2(x)", /takes 2 argument/],
  ["1,5", /found ","/],
  ["", /formula ends/],
  [`${"(".repeat(5000)}x`, /levels of nesting/],
  [`${"sin(".repeat(5000)}x`, /levels of nesting/],
  [`${"-".repeat(5000)}x`, /levels of nesting/],
])("refuses a bad formula (%#) with its place", (text, message) => {
  expect(() => parseFormula(text)).toThrow(FormulaError);
  expect(() => parseFormula(text)).toThrow(message);
});

const functions = "sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs floor sign".split(" ");
it.each([
  ...functions.map((name) => `${name}(x*y)`),
  "x^y",
  "y^x",
  "x^x",
  "(x-1)^3",
  "y/x",
  "atan2(x, x*x+y)",
  "min(x, y) - max(x*x, y)",
  "x > y ? y : x^2",
  "5*x % y",
])("differentiates %s like a central difference", (text) => {
  const formula = parseFormula(text);
  const value = (x) => evaluate(formula, { x, y: 0.7 });
  expect(evaluate(differentiate(formula, "x"), { x: 0.4, y: 0.7 })).toBeCloseTo(
    (value(0.4 + 1e-6) - value(0.4 - 1e-6)) / 2e-6,
    7,
  );
});

it("handles a sum of many thousand terms", () => {
  const formula = parseFormula(Array.from({ length: 8000 }, (_, k) => `${k}*x`).join("+"));
  expect(evaluate(differentiate(formula, "x"))).toBe((8000 * 7999) / 2);
});

it("gives equal keys to equal formulas only", () => {
  const terms = ["x*y", "sin(z)", "t/2"].map((text) => parseFormula(text));
  expect(sum(terms).key).toBe(sum(terms.toReversed()).key);
  expect(parseFormula("x - y").key).not.toBe(parseFormula("y - x").key);
  expect(new Set(Array.from({ length: 20_000 }, (_, k) => parseFormula(`x*${k / 8}`).key)).size).toBe(20_000);
});

it("substitutes, also inside a JavaScript function, which has no derivative", () => {
  const formula = fromFunction((a, b) => a - b, [parseFormula("x*y"), variable("z")]);
  const [replaced] = substitute([formula], (name) => ({ x: 4, y: variable("z") })[name]);
  expect(evaluate(replaced, { z: 2 })).toBe(6);
  expect(() => differentiate(formula, "x")).toThrow(/no derivative/);
});

it.each([
  [() => dot([1, 2], [3, 4, 5]), /one length, not 2 and 3/],
  [() => operation("min", 3, 2, 1), /min takes 2 operand\(s\), not 3/],
  [() => operation("cbrt", 8), /no operator "cbrt"/],
  [() => add("x", 1), /not "x"\. Read text with parseFormula/],
])("refuses to build what would lose or misread an operand (%#)", (build, message) => {
  expect(build).toThrow(RangeError);
  expect(build).toThrow(message);
});
