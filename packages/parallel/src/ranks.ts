import { threads } from "#threads";
import { serialCommunicator } from "./serial.js";
import type { RankProgram, Ranks } from "./threads.js";

/** The default export of a module from which ranks start. */
export type RankModule = () => void;

/** Use as `export default defineRank((communicator, input) => { … })`. */
export function defineRank<Input>(program: RankProgram<Input, unknown>): RankModule {
  return () => threads?.serve(program);
}

/**
 * The module `name` in the folder of another, with its extension: `moduleBeside("rank", import.meta.url)`.
 * Vite would take a `new URL` of a template and `import.meta.url` for a list of assets, which fails in a worker.
 */
export const moduleBeside = (name: string, base: string): URL =>
  new URL(`${name}.${base.endsWith(".ts") ? "ts" : "js"}`, base);

/** Every two ranks have a channel. */
const mostRanks = 256;

/**
 * Starts `size` − 1 worker threads from a module, and returns at once: call it early, so that they load while the
 * caller prepares their input. In a browser there is one rank whatever the size.
 * @param options.optional - Make do with one rank if the module's file is not there, as beside a bundle that left it out.
 */
export function startRanks(module: URL | string, size: number, options: { optional?: boolean } = {}): Ranks {
  if (!Number.isInteger(size) || size < 1 || size > mostRanks) {
    throw new RangeError(`The number of ranks must be a whole number from 1 to ${mostRanks}, not ${size}.`);
  }
  if (threads && size > 1 && !(options.optional && threads.isMissing(String(module))))
    return threads.start(String(module), size);
  return { size: 1, ended: false, run: (input, program) => program(serialCommunicator(), input), dispose() {} };
}
