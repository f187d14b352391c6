import { parse } from "node:path";
import type { Invocation } from "./command.js";

/** Where `--html` writes, if it is given: by default in the working folder, under the operand's name and a suffix. */
export function pagePath({ operands, options: { html }, files }: Invocation, suffix: string): string | undefined {
  if (html === undefined) return undefined;
  const path = html || `${parse(operands[0]).name}-${suffix}.html`;
  if (!/\.html?$/i.test(path))
    throw new RangeError(`--html: expected a name that ends in .html, found ${JSON.stringify(path)}`);
  files.checkWritable(path);
  return path;
}
