/** Keys and list positions from the top of a problem down to one value. */
export type Path = readonly (string | number)[];

/** A mistake in a problem. The message has the form "file, line 3: equation.source: cause". */
export class ProblemError extends RangeError {
  override readonly name: string = "ProblemError";
  readonly file: string | undefined;
  /** Counted from 1. */
  readonly line: number | undefined;
  readonly path: Path;

  /** @internal */
  constructor(place: Place, cause: string) {
    super(place.label ? `${place.label}: ${cause}` : cause);
    this.file = place.file;
    this.line = place.line;
    this.path = place.path;
  }
}

/** Where the values of a document were written: a tree of the document's own shape. */
export interface Position {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  children?: Map<string, Position>;
}

/** One value of a problem, for messages. A value that has no position of its own takes that of what holds it. */
export class Place {
  readonly path: Path;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly #children: Map<string, Position> | undefined;

  constructor({ file, line, children }: Position = {}, path: Path = []) {
    this.path = path;
    this.file = file;
    this.line = line;
    this.#children = children;
  }

  at(key: string | number): Place {
    return new Place(this.#children?.get(String(key)) ?? { file: this.file, line: this.line }, [...this.path, key]);
  }

  /** Such as `boundary[1].on`. */
  get keys(): string {
    const step = (key: string | number, i: number): string =>
      typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${/^[\w$]{1,40}$/.test(key) ? key : show(key)}`;
    return this.path.map(step).join("");
  }

  get label(): string {
    const source = [this.file, this.line && `line ${this.line}`].filter(Boolean).join(", ");
    return [source, this.keys].filter(Boolean).join(": ");
  }

  error(cause: string): ProblemError {
    return new ProblemError(this, cause);
  }

  /** Runs `action`, and puts this place in front of whatever a lower package refuses. */
  blame<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof RangeError && !(error instanceof ProblemError) ? this.error(error.message) : error;
    }
  }
}

/** A user's value for a message, shortened. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (value === null || value === undefined) return "nothing";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" ? "a mapping of keys" : String(value);
}

/** The first items, with commas. */
export function showList(items: readonly (string | number)[], most = 12): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

/** Such as `(1.5, 0)`, to five digits of the largest coordinate or of `scale`. */
export function showPoint(point: ArrayLike<number>, scale = 0): string {
  const coordinates = Array.from(point);
  const noise = 1e-12 * Math.max(scale, ...coordinates.map(Math.abs));
  return `(${coordinates.map((x) => (Math.abs(x) < noise ? 0 : Number(x.toPrecision(5)))).join(", ")})`;
}
