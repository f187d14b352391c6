/** What the command sees of its surroundings, apart from files. */
export interface Terminal {
  readonly cwd: string;
  stdout(text: string): void;
  stderr(text: string): void;
  /** The width of standard error if it is a terminal, else undefined. Only then is progress shown. */
  progressColumns(): number | undefined;
  /** Seconds since the command began. */
  seconds(): number;
}

const escapeCharacter = (character: string): string =>
  character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** One line with nothing that a terminal would act on: no control characters, and no changes of writing direction. */
export const printable = (line: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being escaped
  line.replace(/[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeCharacter);

export const asText = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

export const asJson = (value: unknown): string => asText(JSON.stringify(value, null, 2).split("\n"));

/** Rows of cells in aligned columns. */
export function table(rows: readonly (readonly string[])[], indent = "  "): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [k, cell] of row.entries()) widths[k] = Math.min(40, Math.max(widths[k] ?? 0, cell.length));
  return rows.map((row) => (indent + row.map((cell, k) => cell.padEnd(widths[k])).join("  ")).trimEnd());
}

/** One line on standard error that is rewritten in place. Work that ends at once never shows it. */
export class ProgressLine {
  readonly #terminal: Terminal;
  #nextAt = 0.3;
  #shown = false;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** @param important - Shown even if the line has just changed, because a long silence may follow. */
  show(text: string, important = false): void {
    const now = this.#terminal.seconds();
    if (now < this.#nextAt && !important) return;
    this.#nextAt = Math.max(this.#nextAt, now + 0.1);
    const columns = this.#terminal.progressColumns();
    if (columns === undefined) return;
    this.#terminal.stderr(`\r\x1b[K${printable(`${now.toFixed(1)} s  ${text}`).slice(0, columns - 1)}`);
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) this.#terminal.stderr("\r\x1b[K");
    this.#shown = false;
  }
}
