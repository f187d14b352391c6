import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { defineProblem, problemJsonSchema, readProblem, solveProblem } from "../src/index.js";
import { problemLimits } from "../src/internal.js";

const head = "geometry: {shape: square}\n";
const yaml = `# -u'' = 2
geometry:
  shape: interval
equation:
  type: poisson
  source: 2
boundary:
  - on: all
    dirichlet: 1 + x
probes: [[0.25]]
`;
const json = JSON.stringify(
  {
    geometry: { shape: "interval" },
    equation: { type: "poisson", source: 2 },
    boundary: [{ on: "all", dirichlet: "1 + x" }],
    probes: [[0.25]],
  },
  null,
  2,
);
const probe = async (data, options?) => solveProblem(await readProblem(data, options)).report.probes[0].value;

describe("files as people save them", () => {
  it.each(
    Object.entries({
      yaml,
      json,
      "byte-order mark and CRLF": `\ufeff${yaml.replaceAll("\n", "\r\n")}`,
      "UTF-16": Buffer.from(`\ufeff${json}`, "utf16le"),
      "a legacy code page": Buffer.from(`# Wärme\n${yaml}`, "latin1"),
      "a tab for two spaces": yaml.replaceAll("  ", "\t"),
      "a tab for four spaces": yaml.replace("    ", "\t"),
      "tabs after the dash": yaml.replace("  - ", "-\t").replace("    ", "\t"),
      "no-break spaces": yaml.replaceAll("  ", "\u00a0\u00a0").replaceAll(": ", ":\u00a0"),
      "a Markdown fence": ["```yaml", yaml, "```"].join("\n"),
      "document markers": `%YAML 1.1\n---\n${yaml}...\n---\n`,
      "quoted numbers and empty sections": `${yaml}solver: {tolerance: "1e-10"}\nspace:\n`,
      "anchors and merges": yaml.replace("source: 2", "source: &two 2").concat("space: {<<: {degree: *two}}"),
      "JSON with comments": `// a\n${json.replace('"source": 2', '/* b */ "source": 2, # c\n')}`,
    }),
  )("%s", async (_, data) => {
    expect(await probe(data)).toBeCloseTo(1.25 + 0.25 * 0.75, 8);
  });

  it.each([
    ["least.json", 0.1875],
    ["every-key.yaml", 1.5 ** 2 + 1.5 / 4],
    ["swept.json", 1.5 ** 2],
  ])("still solves the frozen %s", async (name, value) => {
    const readFile = (file) => readFileSync(new URL(`fixtures/version-1/${file}`, import.meta.url));
    const { report } = solveProblem(await readProblem(readFile(name)), { readFile });
    expect(report.probes[0].value).toBeCloseTo(value, 7);
  });
});

const bomb = [..."bcdefghi"].reduce(
  (text, name, i) => `${text}${name}: &${name} [${new Array(9).fill(`*${"abcdefgh"[i]}`)}]\n`,
  "a: &a [1, 1]\n",
);
const withEquation = (keys) => `${head}equation:\n  type: poisson\n  ${keys}\n`;
const withSection = (text) => `${head}equation: poisson\n${text}\n`;

it.each(
  [
    ["", /^p: expected a problem.*empty file/],
    ["<xml></xml>", /name a geometry file under "geometry"/],
    [head, /"equation" is missing/],
    [json.slice(0, 70), /^p, line \d+: not valid JSON.*cut off/],
    ["geometry: {shape: squ", /line 1: not valid YAML/],
    [withSection("space: {degre: 3}"), /^p, line 3: space.degre: unknown key "degre"; did you mean "degree"/],
    ['{"geometry": "a",\n"equaton": 1}', /line 2.*did you mean "equation"/],
    [`${head}equation: {typ: poisson}`, /did you mean "type"/],
    [`${head}equation: {type: }`, /equation.type: expected one of poisson, found nothing/],
    [`${head}equation: poison`, /did you mean "poisson"/],
    ["geometry: {shap: disc}\nequation: poisson", /did you mean "shape"/],
    [withSection("solver: {method: direct, smoother: mass}"), /solver.smoother: unknown key/],
    [withSection("version: 2\nnovelty: 1"), /version 2 of the format/],
    [withSection("equation: poisson"), /line 3: duplicate key "equation" \(first on line 2\)/],
    ['{"geometry": "a", "geometry": "b"}', /duplicate key "geometry"/],
    ['{"__proto__": {"geometry": "a"}}', /__proto__/],
    [withSection("constructor: 1"), /unknown key "constructor"/],
    [bomb, /too many values/],
    ["a: &a [*a]", /nested more than/],
    ["[".repeat(100_000), /nested more than/],
    [`a: ${"[".repeat(100_000)}`, /nested more than/],
    [" ".repeat(problemLimits.bytes + 1), /too large/],
    [`${yaml}---\n${yaml}`, /second YAML document/],
    [withSection("space: {subdivisions: 1e9}"), /space.subdivisions: expected a whole number from 1 to/],
    [withSection("space: {degree: 2.5}"), /whole number/],
    [withSection("solver: {tolerance: .nan}"), /solver.tolerance/],
    [withEquation("source: 1e999"), /not finite/],
    [withEquation("source:"), /line 4: equation.source: expected a number or a formula, found nothing/],
    [withEquation("source: 2*sin(x"), /line 4: equation.source: expected "\)"/],
    [withEquation("source: process.exit(1)"), /unknown name "process"/],
    [withEquation("source: nx"), /only known on boundaries/],
    [withEquation("source: t"), /does not depend on time/],
    [withEquation("diffusion: exact"), /only a source or boundary data/],
    [withEquation("source: x > 0 ? 1 : 2"), /line 4.*quote the formula/],
    [withEquation("source: ! x"), /quote the formula/],
    [withEquation("source: !(x > 0)"), /quote the formula/],
    [withEquation("source: - x"), /quote the formula/],
    [withEquation("velocity: [atan2(y, x), 0]"), /line 4.*quote the formula/],
    [withEquation("velocity: [x > 0 ? 1 : 2, 0]"), /quote the formula/],
    [withSection("boundary:\n- {on: 1, dirichlet: max(x, y)}"), /line 4.*quote the formula/],
    [withSection("boundary:\n- {on: 1, dirichlet: x<1 ? 0 : 1}"), /quote the formula/],
    [withSection("boundary:\n- {on: 1, 2, dirichlet: 0}"), /bracket a list/],
    ["geometry: {shape: annulus-sector, angle: 90}\nequation: poisson", /radians/],
  ].map(([text, message]) => ({ text, message })),
)("refuses with $message", async ({ text, message }) => {
  const error = await readProblem(text, { name: "p" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RangeError);
  expect(error.message).toMatch(message);
});

it("gives a problem or a RangeError for every file that is cut short or has lost a character", async () => {
  for (const text of [yaml, json]) {
    for (let at = 0; at < text.length; at++) {
      for (const damaged of [text.slice(0, at), text.slice(0, at) + text.slice(at + 1)]) {
        await readProblem(damaged).catch((error) => expect(error).toBeInstanceOf(RangeError));
      }
    }
  }
});

describe("set", () => {
  it("reads values as the file does, in their order", async () => {
    const set = ["equation.source=7", "equation.source=x < 2 ? 0 : 1", "boundary[0].on=[1, 2]", "probes.0=[0.5]"];
    expect(await probe(yaml, { set })).toBeCloseTo(1.5, 8);
    expect(await probe(yaml, { set: ["equation.source=null"] })).toBeCloseTo(1.25, 8);
  });

  it("reaches into a section that is one word", async () => {
    const { report } = solveProblem(await readProblem(`${yaml}solver: direct`, { set: ["solver.tolerance=1e-9"] }));
    expect(report.solver.method).toBe("direct");
  });

  it("changes only the place named, though an alias shares its value", async () => {
    const text = yaml.replace("probes: [[0.25]]", "probes: [&p [0.25], *p]");
    const { report } = solveProblem(await readProblem(text, { set: ["probes.1.0=0.5"] }));
    expect(report.probes.map(({ point }) => point)).toEqual([[0.25], [0.5]]);
  });

  it.each([
    ["space.degre=4", /^--set: space.degre: unknown key.*"degree"/],
    ["space.degree=high", /^--set: space.degree: expected a whole number/],
    ["space.degree", /KEY=VALUE/],
    ["boundary.5.on=1", /position from 0 to 1/],
    ["__proto__.polluted=1", /__proto__/],
    ["constructor.prototype.polluted=1", /unknown key "constructor"/],
  ])("refuses %s", async (assignment, message) => {
    await expect(readProblem(yaml, { set: [assignment] })).rejects.toThrow(message);
    expect("polluted" in {}).toBe(false);
  });
});

it("checks a plain object, and names the keys", () => {
  const keys = { geometry: { shape: "disc", radius: -1 }, equation: "poisson" };
  expect(() => defineProblem(keys)).toThrow(/^geometry.radius: expected a positive number/);
});

it("derives a JSON Schema from the same rules", () => {
  const [{ properties, required }] = JSON.parse(JSON.stringify(problemJsonSchema())).anyOf;
  expect(required).toEqual(["geometry", "equation"]);
  expect(properties.space.properties.basis.enum).toEqual(["bspline", "nurbs"]);
});
