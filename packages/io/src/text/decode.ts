import { FormatError, place, quote } from "../errors.js";
import { readLimits } from "../limits.js";

/** Bytes 0x80 to 0x9F of Windows-1252. Some releases of Node decode that page as Latin-1, which lacks them. */
const windows1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * Turns the bytes of a text file into a string whose lines end in `\n`. The encoding is taken from a byte-order mark,
 * else from the zero bytes of UTF-16 and UTF-32, else from an XML declaration; what is left is UTF-8 if it is valid as
 * such, and Windows-1252 if not.
 * @param name - The file's name, for messages.
 * @param warn - Told when the code page had to be guessed.
 */
export function decodeText(bytes: Uint8Array, name: string, warn?: (message: string) => void): string {
  checkSize(bytes.length, name);
  const wide = wideEncoding(bytes);
  return cleanText(wide ? decodeWide(bytes, wide, name) : decodeNarrow(bytes, name, warn), name);
}

/** The text of a file that may or may not have been decoded already. */
export function textOf(data: Uint8Array | string, name: string, warn?: (message: string) => void): string {
  if (typeof data !== "string") return decodeText(data, name, warn);
  checkSize(data.length, name);
  return cleanText(data, name);
}

function checkSize(size: number, name: string): void {
  if (size <= readLimits.bytes) return;
  throw new FormatError(name, undefined, { expected: `at most ${readLimits.bytes >> 20} MiB`, found: `${size} bytes` });
}

function cleanText(text: string, name: string): string {
  let start = 0;
  let end = text.length;
  while (text[start] === "\ufeff") start++;
  // DOS programs end a file with Ctrl-Z.
  while (text[end - 1] === "\x1a") end--;
  const clean = unifyLineEnds(text.slice(start, end));
  const zero = clean.indexOf("\0");
  if (zero < 0) return clean;
  throw new FormatError(name, lineOf(clean, zero), { expected: "text", found: "binary data (a zero byte)" });
}

/**
 * Turns CR, CRLF and the CR CR LF that a second conversion leaves into LF. Works on bytes, since `replace` takes
 * seconds and gigabytes over tens of millions of lines.
 */
function unifyLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 13) bytes[length++] = bytes[at];
    else if (bytes[bytes[at + 1] === 13 ? at + 2 : at + 1] !== 10) bytes[length++] = 10;
  }
  return new TextDecoder().decode(bytes.subarray(0, length));
}

function lineOf(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

function wideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  const [a, b, c, d] = bytes;
  if ((a || b) && c === 0 && d === 0 && bytes[6] === 0 && bytes[7] === 0) return "utf-32le";
  if (a === 0 && b === 0 && (c || d)) return "utf-32be";
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  // Digits, blanks and line ends have a zero high byte, and no 8-bit text has zeros at all.
  const zeros = [0, 0];
  const sample = Math.min(bytes.length, 4096);
  for (let i = 0; i < sample; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (20 * Math.max(...zeros) <= sample) return undefined;
  if (zeros[1] > 4 * zeros[0]) return "utf-16le";
  return zeros[0] > 4 * zeros[1] ? "utf-16be" : undefined;
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding, name: string): string {
  const text = encoding.startsWith("utf-16") ? strictly(bytes, encoding) : utf32(bytes, encoding === "utf-32le");
  if (text !== undefined) return text;
  throw new FormatError(name, undefined, {
    expected: `text in ${encoding.toUpperCase()}, as the file begins`,
    found: "an incomplete or invalid character",
    advice: "the file may be cut short, or binary",
  });
}

function utf32(bytes: Uint8Array, littleEndian: boolean): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const parts: string[] = [];
  for (let start = 0; start < bytes.length; start += 16384) {
    const length = Math.min(16384, bytes.length - start) / 4;
    const codes = Array.from({ length }, (_, i) => view.getUint32(start + 4 * i, littleEndian));
    if (codes.some((code) => code > 0x10ffff)) return undefined;
    parts.push(String.fromCodePoint(...codes));
  }
  return parts.join("");
}

function decodeNarrow(bytes: Uint8Array, name: string, warn?: (message: string) => void): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const declared = marked ? undefined : declaredEncoding(bytes);
  const text = (declared ? strictly(bytes, declared) : undefined) ?? strictly(bytes, "utf-8");
  if (text !== undefined) return text;
  const body = bytes.subarray(marked ? 3 : 0);
  const legacy = strictly(body, "windows-1252") ?? "";
  if (legacy.includes("\0")) return legacy;
  // A file that went through two editors can have names in both encodings, so each run of high bytes is judged alone.
  const utf8 = new TextDecoder();
  let firstGuess = -1;
  const guess = legacy.replace(/[^\0-\x7f]+/g, (run, at: number) => {
    const decoded = run.length > 1 ? utf8.decode(body.subarray(at, at + run.length)) : "\ufffd";
    if (!decoded.includes("\ufffd")) return decoded;
    if (firstGuess < 0) firstGuess = at;
    return run;
  });
  const line = lineOf(unifyLineEnds(legacy.slice(0, firstGuess)), firstGuess);
  const tried = declared ? `neither ${quote(declared)} nor UTF-8` : "not UTF-8";
  warn?.(`${place(name, line)}: the text is ${tried} and was read as Windows-1252; if names look wrong, save as UTF-8`);
  return guess;
}

/** The 8-bit encoding that an XML declaration names. One that says UTF-16 in 8-bit letters is out of date. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 4096));
  const label = /<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  return label && !/^(utf|ucs|unicode|(us-)?ascii)/i.test(label) ? label : undefined;
}

/** Undefined if the encoding is unknown or the bytes are not valid in it. */
function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    const text = decoder.decode(bytes);
    if (decoder.encoding !== "windows-1252") return text;
    return text.replace(/[\x80-\x9f]/g, (c) => windows1252[c.charCodeAt(0) - 0x80]);
  } catch {
    return undefined;
  }
}
