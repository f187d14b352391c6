import { type FormatError, quote } from "../errors.js";
import { numberAdvice, parseNumber } from "./numbers.js";
import type { Source } from "./source.js";

/** White space, with the no-break and zero-width kinds that pasting and joining files leave behind. */
const isBlank = (code: number): boolean =>
  code <= 32 ? code === 32 || (code >= 9 && code <= 13) : code >= 0xa0 && /[\s\u200b]/.test(String.fromCharCode(code));

export interface TokenOptions {
  start?: number;
  end?: number;
  /** A character that begins a comment, which runs to the end of its line. */
  comment?: string;
  /** What messages call the stretch of text; "the file" by default. */
  scope?: string;
}

/** Reads blank-separated words from a stretch of a source. `what` always names the item for a message. */
export class Tokens {
  readonly source: Source;
  /** Where the word read last begins. */
  offset: number;
  #position: number;
  readonly #end: number;
  readonly #comment: number;
  readonly #scope: string;

  constructor(source: Source, { start = 0, end = source.text.length, comment, scope = "the file" }: TokenOptions = {}) {
    this.source = source;
    this.offset = start;
    this.#position = start;
    this.#end = end;
    this.#comment = comment?.charCodeAt(0) ?? -1;
    this.#scope = scope;
  }

  /** Skips blanks and comments, and tells whether nothing is left. */
  atEnd(): boolean {
    const { text } = this.source;
    let at = this.#position;
    while (at < this.#end) {
      const code = text.charCodeAt(at);
      if (code === this.#comment) while (at < this.#end && text.charCodeAt(at) !== 10) at++;
      else if (isBlank(code)) at++;
      else break;
    }
    this.#position = at;
    return at >= this.#end;
  }

  /** Where the next word begins. */
  get ahead(): number {
    this.atEnd();
    return this.#position;
  }

  /** The most words that the remaining text could hold. */
  get room(): number {
    return Math.ceil((this.#end - this.#position) / 2);
  }

  next(): string | undefined {
    if (this.atEnd()) return undefined;
    const { text } = this.source;
    let at = this.#position;
    this.offset = at;
    for (; at < this.#end; at++) {
      const code = text.charCodeAt(at);
      if (isBlank(code) || code === this.#comment) break;
    }
    this.#position = at;
    return text.slice(this.offset, at);
  }

  peek(): string | undefined {
    const [offset, position] = [this.offset, this.#position];
    const word = this.next();
    [this.offset, this.#position] = [offset, position];
    return word;
  }

  /** An error at the word read last; `word` is that word, or undefined at the end. */
  unexpected(expected: string, word: string | undefined, advice?: string): FormatError {
    const found = word === undefined ? `the end of ${this.#scope}` : quote(word);
    return this.source.error(this.offset, { expected, found, advice: advice ?? numberAdvice(word ?? "") });
  }

  /** Takes the next word if it is this one, in any letter case. */
  accept(keyword: string): boolean {
    if (this.peek()?.toLowerCase() !== keyword.toLowerCase()) return false;
    this.next();
    return true;
  }

  keyword(keyword: string): void {
    if (!this.accept(keyword)) throw this.unexpected(`"${keyword}"`, this.next());
  }

  number(what: string): number {
    const word = this.next();
    const value = parseNumber(word ?? "");
    if (Number.isNaN(value)) throw this.unexpected(`${what} (a number)`, word);
    return value;
  }

  integer(what: string, least = 0, most: number = Number.MAX_SAFE_INTEGER): number {
    const word = this.next();
    const value = parseNumber(word ?? "");
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `at least ${least}` : `${least} to ${most}`;
    throw this.unexpected(`${what} (${least === most ? least : `a whole number, ${range}`})`, word);
  }

  /** Exactly `count` numbers. Allocates no more than the text can fill, whatever the count claims. */
  numbers(count: number, what: string): Float64Array {
    const values = new Float64Array(Math.min(count, this.room));
    for (let i = 0; i < count; i++) {
      const word = this.next();
      const value = parseNumber(word ?? "");
      if (Number.isNaN(value)) {
        const stop = word === undefined ? `the end of ${this.#scope}` : quote(word);
        const mismatch = { expected: `${count} ${what}`, found: `${i} and then ${stop}` };
        throw this.source.error(this.offset, { ...mismatch, advice: numberAdvice(word ?? "") });
      }
      values[i] = value;
    }
    return values;
  }

  /** All the numbers that are left, which must not be more than `most`. */
  rest(what: string, most: number): Float64Array {
    let values = new Float64Array(Math.min(this.room, 4096));
    let count = 0;
    while (!this.atEnd()) {
      if (count === most) throw this.source.error(this.ahead, { expected: `at most ${most} ${what}`, found: "more" });
      if (count === values.length) {
        const larger = new Float64Array(2 * count);
        larger.set(values);
        values = larger;
      }
      values[count++] = this.number(`one of the ${what}`);
    }
    return values.slice(0, count);
  }

  /** Exactly `count` numbers, and nothing after them. */
  only(count: number, what: string): Float64Array {
    const values = this.numbers(count, what);
    let found = count;
    while (!Number.isNaN(parseNumber(this.peek() ?? "")) && this.next()) found++;
    if (found > count) throw this.source.error(this.offset, { expected: `${count} ${what}`, found: `${found}` });
    this.finish(`${count} ${what}`);
    return values;
  }

  finish(after: string): void {
    if (!this.atEnd()) throw this.unexpected(`the end of ${this.#scope} after ${after}`, this.next());
  }
}
