import { suggestion } from "@knotwork/problems/internal";
import { load } from "./builtins.js";

const definitions = {
  json: { type: "boolean" },
  set: { type: "string", multiple: true },
  levels: { type: "string" },
  mpi: { type: "boolean" },
  threads: { type: "string" },
  out: { type: "string", short: "o" },
  html: { type: "string" },
  quiet: { type: "boolean", short: "q" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export interface Options {
  readonly json?: boolean;
  readonly set?: string[];
  readonly levels?: string;
  readonly mpi?: boolean;
  readonly threads?: string;
  readonly out?: string;
  /** Empty where no name follows. */
  readonly html?: string;
  readonly quiet?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
}

export function parseArguments(args: readonly string[]): { options: Options; positionals: string[] } {
  const { parseArgs } = load("node:util") as typeof import("node:util");
  // Strict parsing would do these checks too, but without suggestions and in Node's words.
  const { values, positionals, tokens } = parseArgs({
    // The name after --html may be left out, so only that of a page is taken for it.
    args: args.map((arg, k) => (arg === "--html" && !/\.html?$/i.test(args[k + 1] ?? "") ? "--html=" : arg)),
    options: definitions,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(definitions, name)) {
      const known = Object.keys(definitions).map((option) => `--${option}`);
      throw new RangeError(`unknown option ${rawName}${suggestion(rawName, known)} (known: ${known.join(", ")})`);
    }
    if (name === "html") continue;
    if (definitions[name as keyof Options].type === "boolean") {
      if (value !== undefined) throw new RangeError(`${rawName} takes no value`);
    } else if (!value || (!inlineValue && value.startsWith("--"))) throw new RangeError(`${rawName} needs a value`);
  }
  return { options: values as Options, positionals };
}
