// JSON.parse keeps no lines and lets the last of two equal keys win.
import { type ProblemError, show } from "../place.js";
import type { Tree, TreeBuilder } from "./tree.js";

/** The text is not JSON. It may still be YAML, so the caller decides whether to throw `error`. */
export class NotJson {
  readonly error: ProblemError;

  constructor(error: ProblemError) {
    this.error = error;
  }
}

/** Reads JSON, with comments (`//`, `#` and the block form) and trailing commas. */
export function parseJson(text: string, builder: TreeBuilder): Tree | NotJson {
  const tokens = /\s+|(?:\/\/|#).*|\/\*[\s\S]*?\*\/|("[^"\\\n]*(?:\\.[^"\\\n]*)*"|[^\s,:[\]{}"/]+|\S|$)/y;
  let token = "";
  let offset = 0;

  const advance = (): void => {
    let match: RegExpExecArray;
    do match = tokens.exec(text) as RegExpExecArray;
    while (match[1] === undefined);
    [token, offset] = [match[1], match.index];
  };
  const unexpected = (expected: string, advice = ""): NotJson => {
    const found = token ? show(text.slice(offset, offset + 30).split("\n")[0]) : "the end of the file (is it cut off?)";
    const at = token ? offset : text.trimEnd().length;
    return new NotJson(builder.error(at, `not valid JSON: expected ${expected}, found ${found}${token && advice}`));
  };
  const scalar = (): unknown => {
    if (!/^("|-?\d|true$|false$|null$)/.test(token)) throw unexpected("a value", "; quote text and formulas");
    let value: unknown;
    try {
      value = JSON.parse(token);
    } catch {
      if (token === '"') throw unexpected("text that is closed on its line", "; is the file cut off?");
      if (token[0] === '"') throw unexpected("text with valid escapes", "; write \\\\ or / for a backslash");
      throw unexpected("a number", "; quote text and formulas");
    }
    advance();
    return value;
  };
  const key = (): string => {
    if (token[0] !== '"') throw unexpected("a key in double quotes");
    const name = scalar() as string;
    if (token !== ":") throw unexpected('":"');
    advance();
    return name;
  };
  const value = (depth: number): Tree => {
    const start = offset;
    const close = token === "{" ? "}" : token === "[" ? "]" : undefined;
    if (!close) return builder.node(scalar(), start);
    builder.checkDepth(start, depth + 1);
    const tree = builder.node(close === "}" ? {} : [], start);
    advance();
    for (let index = 0; token !== close; index++) {
      const at = offset;
      builder.add(tree, close === "}" ? key() : String(index), at, value(depth + 1));
      if (token === ",") advance();
      else if (token !== close) throw unexpected(`"," or "${close}"`);
    }
    advance();
    return tree;
  };

  try {
    advance();
    const tree = value(0);
    return token === "" ? tree : unexpected("the end of the file");
  } catch (error) {
    if (error instanceof NotJson) return error;
    throw error;
  }
}
