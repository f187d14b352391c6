// pako rather than fflate: it verifies the checksum, and builds no tables while it loads.
import { gzip, Inflate } from "pako";
import { FormatError } from "../errors.js";
import { readLimits } from "../limits.js";
import { concatenate } from "./bytes.js";

export const pack = (bytes: Uint8Array): Uint8Array => gzip(bytes);

export const isGzip = (data: Uint8Array | string): boolean => data[0] === 0x1f && data[1] === 0x8b;

/** Unpacks gzip data and passes anything else through. The size that the data claim is not trusted. */
export function unpack(bytes: Uint8Array, name: string): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const tooLarge = (): FormatError =>
    new FormatError(name, undefined, {
      expected: `at most ${readLimits.inflatedBytes >> 20} MiB once unpacked`,
      found: "more",
      advice: "unpack the file first",
    });
  if (bytes.length > readLimits.inflatedBytes) throw tooLarge();
  const inflater = new Inflate();
  inflater.onData = (chunk) => {
    size += chunk.length;
    if (size > readLimits.inflatedBytes) throw tooLarge();
    chunks.push(chunk);
  };
  inflater.onEnd = () => {};
  if (inflater.push(bytes, true)) return concatenate(chunks, Uint8Array);
  throw new FormatError(name, undefined, {
    expected: "intact gzip data",
    found: `data that are damaged or cut short (${inflater.msg})`,
  });
}
