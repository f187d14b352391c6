import { suggestion } from "@knotwork/problems";
import { load } from "./builtins.js";

const definitions = {
  json: { type: "boolean" },
  set: { type: "string", multiple: true },
  levels: { type: "string" },
  threads: { type: "string" },
  out: { type: "string", short: "o" },
  quiet: { type: "boolean", short: "q" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export interface Options {
  readonly json?: boolean;
  readonly set?: string[];
  readonly levels?: string;
  readonly threads?: string;
  readonly out?: string;
  readonly quiet?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
}

export function parseArguments(args: readonly string[]): { options: Options; positionals: string[] } {
  const { parseArgs } = load("node:util") as typeof import("node:util");
  // Strict parsing would do these checks too, but without suggestions and in Node's words.
  const { values, positionals, tokens } = parseArgs({
    args: [...args],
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
    if (definitions[name as keyof Options].type === "boolean") {
      if (value !== undefined) throw new RangeError(`${rawName} takes no value`);
    } else if (!value || (!inlineValue && value.startsWith("--"))) throw new RangeError(`${rawName} needs a value`);
  }
  return { options: values as Options, positionals };
}
