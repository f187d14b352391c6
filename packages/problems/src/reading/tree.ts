import { Place, type Position, type ProblemError, show } from "../place.js";

/** What a problem file may hold. Beyond these it is refused at once. */
export const problemLimits = {
  /** Size of a file. */
  bytes: 4_194_304,
  /** Characters of a file that is not JSON; YAML is slower to read. */
  yamlCharacters: 524_288,
  /** Depth of lists and mappings. */
  nesting: 32,
  /** Values in all, with YAML aliases expanded. */
  values: 500_000,
} as const;

/** Plain data, and where each part was written. */
export interface Tree {
  value: unknown;
  position: Position;
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** Collects the values of one text for either syntax, within the limits. */
export class TreeBuilder {
  readonly #file: string;
  readonly #lineStarts = [0];
  readonly #numbered: boolean;
  #count = 0;

  /** @param numbered - Whether lines mean anything to the user; they do not in a value from the command line. */
  constructor(text: string, file: string, numbered: boolean) {
    this.#file = file;
    this.#numbered = numbered;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#lineStarts.push(at + 1);
  }

  position(offset: number): Position {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file: this.#file, line: this.#numbered ? low + 1 : undefined };
  }

  error(offset: number, cause: string): ProblemError {
    return new Place(this.position(offset)).error(cause);
  }

  checkDepth(offset: number, depth: number): void {
    if (depth <= problemLimits.nesting) return;
    throw this.error(offset, `lists and mappings are nested more than ${problemLimits.nesting} deep`);
  }

  node(value: unknown, offset: number): Tree {
    if (++this.#count > problemLimits.values) {
      throw this.error(offset, `too many values: a problem holds at most ${problemLimits.values}, aliases expanded`);
    }
    return { value, position: this.position(offset) };
  }

  /** Adds an entry to a list or mapping. The entry is located by its key, which is written at `offset`. */
  add(parent: Tree, key: string, offset: number, { value, position }: Tree): void {
    parent.position.children ??= new Map();
    const earlier = parent.position.children.get(key);
    if (earlier) {
      const first = earlier.line ? ` (first on line ${earlier.line})` : "";
      throw this.error(offset, `duplicate key ${show(key)}${first}; give each key once`);
    }
    if (key === "__proto__") throw this.error(offset, 'unknown key "__proto__"');
    (parent.value as Record<string, unknown>)[key] = value;
    parent.position.children.set(key, { ...position, ...this.position(offset) });
  }
}
