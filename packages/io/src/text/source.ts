import { FormatError, type Mismatch, place } from "../errors.js";

const mostWarnings = 20;

/** The text of one file. Readers carry offsets into it, which become line numbers only for a message. */
export class Source {
  readonly name: string;
  readonly text: string;
  readonly warnings: string[] = [];
  #cursor = { offset: 0, line: 1 };

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text;
  }

  /** Takes time proportional to the distance from the previous call. The end of the file is on its last line. */
  lineAt(offset: number): number {
    const target = Math.max(0, Math.min(offset, this.text.length - 1));
    const cursor = this.#cursor;
    while (cursor.offset < target) if (this.text.charCodeAt(cursor.offset++) === 10) cursor.line++;
    while (cursor.offset > target) if (this.text.charCodeAt(--cursor.offset) === 10) cursor.line--;
    return cursor.line;
  }

  error(offset: number, mismatch: Mismatch): FormatError {
    return new FormatError(this.name, this.lineAt(offset), mismatch);
  }

  warn(offset: number, message: string): void {
    const count = this.warnings.length;
    if (count < mostWarnings) this.warnings.push(`${place(this.name, this.lineAt(offset))}: ${message}`);
    else if (count === mostWarnings) this.warnings.push(`${this.name}: further warnings about the file are left out`);
  }
}
