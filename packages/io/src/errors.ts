/** What a reader met in place of what the format calls for. */
export interface Mismatch {
  expected: string;
  found: string;
  /** The likely cause or the fix. */
  advice?: string;
}

/** A file that cannot be read: damaged, too large, or of a kind that cannot be held. */
export class FormatError extends RangeError {
  override readonly name: string = "FormatError";
  readonly file: string;
  /** Counted from 1; undefined where the fault has no line, as in compressed data. */
  readonly line: number | undefined;
  readonly expected: string;
  readonly found: string;

  constructor(file: string, line: number | undefined, { expected, found, advice }: Mismatch) {
    super(`${place(file, line)}: expected ${expected}, found ${found}${advice ? `; ${advice}` : ""}`);
    this.file = file;
    this.line = line;
    this.expected = expected;
    this.found = found;
  }
}

export const place = (file: string, line: number | undefined): string =>
  line === undefined ? file : `${file}, line ${line}`;

/** A piece of a user's file for a message: shortened, and with nothing that a terminal would act on. */
export function quote(text: string): string {
  const shown = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return shown.replace(/[\p{Cc}\p{Cf}]/gu, (c) => `\\u{${c.codePointAt(0)?.toString(16)}}`);
}

export const plural = (count: number, noun: string, many = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : many}`;
