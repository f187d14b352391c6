import { textOf } from "./decode.js";
import { unpack } from "./gzip.js";
import { Source } from "./source.js";

/** Unpacks and decodes a file. */
export function openSource(data: Uint8Array | string, name: string): Source {
  const warnings: string[] = [];
  const text = textOf(typeof data === "string" ? data : unpack(data, name), name, (message) => warnings.push(message));
  const source = new Source(name, text);
  source.warnings.push(...warnings);
  return source;
}
