export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text);

export const encodeLines = (lines: readonly string[]): Uint8Array => encodeText(`${lines.join("\n")}\n`);

export function concatenate<T extends Uint8Array | Float64Array>(
  parts: readonly T[],
  Kind: new (length: number) => T,
): T {
  const whole = new Kind(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** In the machine's byte order, which is little-endian wherever WebAssembly runs at speed. */
export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function toBase64(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += 6144)
    parts.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 6144))));
  return parts.join("");
}

/** Undefined if the text is not base64. White space is ignored. */
export function fromBase64(text: string): Uint8Array | undefined {
  let letters: string;
  try {
    letters = atob(text.replace(/\s+/g, ""));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}
