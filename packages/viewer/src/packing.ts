// A view as JSON. Each array becomes whole numbers between its own least and greatest value, in base 64.
import { extent } from "./shape/values.js";
import type { View } from "./view.js";

interface Packed {
  readonly bits: 16 | 32;
  readonly low: number;
  readonly high: number;
  readonly base64: string;
}

/** The highest code stands for what is not finite. */
const missingCode = (bits: number): number => 2 ** bits - 1;

function pack(values: Float64Array, bits: 16 | 32): Packed {
  const [low, high] = extent([values]);
  const missing = missingCode(bits);
  const codes = new (bits === 16 ? Uint16Array : Uint32Array)(values.length);
  for (let q = 0; q < values.length; q++) {
    // Halves, because high - low may overflow.
    const share = high > low ? (values[q] / 2 - low / 2) / (high / 2 - low / 2) : 0;
    codes[q] = Number.isFinite(values[q]) ? Math.round(share * (missing - 1)) : missing;
  }
  const bytes = new Uint8Array(codes.buffer);
  let base64 = "";
  // A multiple of 3, so that no piece is padded.
  for (let start = 0; start < bytes.length; start += 12288)
    base64 += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 12288)));
  return { bits, low, high, base64 };
}

function unpack({ bits, low, high, base64 }: Packed): Float64Array {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const codes = new (bits === 16 ? Uint16Array : Uint32Array)(bytes.buffer);
  const missing = missingCode(bits);
  const values = new Float64Array(codes.length);
  for (let q = 0; q < codes.length; q++) {
    const share = codes[q] / (missing - 1);
    values[q] = codes[q] === missing ? Number.NaN : (1 - share) * low + share * high;
  }
  return values;
}

/** The text has no `<`, so nothing in it can end the element that holds it. */
export function packView(view: View): string {
  const replacer = (_: string, value: unknown): unknown => {
    if (!(value instanceof Float64Array)) return value;
    return pack(value, view.scene?.coordinates.includes(value) ? 32 : 16);
  };
  return JSON.stringify(view, replacer).replaceAll("<", "\\u003c");
}

export const unpackView = (text: string): View =>
  JSON.parse(text, (_, value) => (value?.base64 === undefined ? value : unpack(value)));
