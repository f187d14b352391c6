import { decodeText } from "@knotwork/io/internal";
import { type BoundaryEntry, boundarySchema } from "./boundary/entries.js";
import type { Equation } from "./equations/equation.js";
import { equationNamed, equations } from "./equations/table.js";
import { type GeometryKeys, geometrySchema } from "./geometry/keys.js";
import { assemblySchema, solverSchema } from "./methods.js";
import { type OutputKeys, outputSchema } from "./outputs/table.js";
import { Place, show } from "./place.js";
import { probesSchema } from "./probes.js";
import { applyOverride } from "./reading/overrides.js";
import { parseText } from "./reading/text.js";
import { isMapping, problemLimits, type Tree } from "./reading/tree.js";
import { type Keys, mapping, variants } from "./schema/collections.js";
import {
  choice,
  integer,
  type JsonSchema,
  type Located,
  read,
  type Schema,
  text,
  unavailable,
} from "./schema/values.js";
import type { AssemblySettings, SolverSettings } from "./solving/index.js";
import { type SpaceKeys, spaceSchema } from "./space.js";

/** The latest version of the file format. Every release opens the files of all earlier ones. */
const formatVersion = 1;

interface Sections {
  readonly $schema?: string;
  readonly version?: number;
  readonly geometry: GeometryKeys;
  /** The keys of the equation's own schema. */
  readonly equation: { readonly type: string };
  readonly exact?: unknown;
  readonly boundary?: readonly BoundaryEntry<object>[];
  readonly space?: SpaceKeys;
  readonly time?: object;
  readonly assembly?: AssemblySettings;
  readonly solver?: SolverSettings;
  readonly probes?: readonly Located<readonly number[]>[];
  readonly output?: OutputKeys;
}

/** A problem whose keys and formulas have been checked. What needs the geometry is checked when it is solved. */
export interface Problem {
  readonly warnings: readonly string[];
  /** @internal */
  readonly sections: Sections;
  /** @internal */
  readonly place: Place;
}

function problemSchema(equation: Equation): Schema<Sections> {
  const keys = mapping({ type: choice([equation.type]), ...equation.keys() });
  return mapping<Sections>(
    {
      $schema: text("the address of a JSON Schema"),
      version: integer(1, formatVersion),
      geometry: geometrySchema(),
      equation: variants("type", { [equation.type]: keys }),
      exact: equation.exact(),
      boundary: boundarySchema(equation.conditions()),
      space: spaceSchema(),
      time: unavailable(`${equation.type} does not depend on time`),
      assembly: assemblySchema(),
      solver: solverSchema(),
      probes: probesSchema(),
      output: outputSchema(),
      ...(equation.sections?.() as Partial<Keys<Sections>>),
    },
    ["geometry", "equation"],
  );
}

/** A JSON Schema of problem files, for completion in editors. */
export function problemJsonSchema(): JsonSchema {
  const anyOf = equations.map((equation) => problemSchema(equation).json);
  return JSON.parse(
    JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", title: "Knotwork problem", anyOf }),
  );
}

function checkMapping(value: unknown, place: Place): asserts value is Record<string, unknown> {
  if (isMapping(value)) return;
  let found = value === null ? "an empty file" : show(value);
  if (typeof value === "string" && /^(<|\d+ \d|MFEM)/.test(value)) found += '; name a geometry file under "geometry"';
  throw place.error(`expected a problem, with the keys geometry and equation, found ${found}`);
}

function check({ value, position }: Tree, warnings: readonly string[]): Problem {
  const place = new Place(position);
  checkMapping(value, place);
  // A later version may have keys that this one does not know, so this comes first.
  if (Number(value.version) > formatVersion) {
    const cause = `the file has version ${value.version} of the format, and this release reads up to ${formatVersion}`;
    throw place.at("version").error(`${cause}; update Knotwork`);
  }
  // The equation decides which other keys there are. The first one's schema reports a type that is missing or wrong.
  const type = isMapping(value.equation) ? value.equation.type : value.equation;
  const equation = typeof type === "string" ? equationNamed(type, place.at("equation").at("type")) : equations[0];
  const filled = Object.fromEntries(Object.entries(value).filter(([, section]) => section !== null));
  return { sections: read(problemSchema(equation), filled, place), place, warnings };
}

/** Checks a plain object that has the keys of a problem file. */
export function defineProblem(keys: object): Problem {
  return check({ value: keys, position: {} }, []);
}

export interface ReadProblemOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Changes such as `space.degree=4`, applied in their order. */
  readonly set?: readonly string[] | undefined;
}

/** Reads and checks a problem file, JSON or YAML. It is asynchronous only because YAML support is loaded on demand. */
export async function readProblem(
  data: Uint8Array | string,
  { name = "problem", set = [] }: ReadProblemOptions = {},
): Promise<Problem> {
  if (data.length > problemLimits.bytes) {
    throw new Place({ file: name }).error(`the file is too large; the limit is ${problemLimits.bytes / 2 ** 20} MiB`);
  }
  const warnings: string[] = [];
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  const decoded = decodeText(bytes, name, (message) => warnings.push(message));
  // Text copied from a Markdown page brings its fence along.
  const parsed = await parseText(decoded.replace(/^```\w* *$/gm, ""), name);
  const tree = { value: parsed.value, position: { ...parsed.position, line: undefined } };
  checkMapping(tree.value, new Place(tree.position));
  for (const assignment of set) await applyOverride(tree, assignment);
  return check(tree, warnings);
}
