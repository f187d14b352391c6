// Starts the command from its bundle. Parsing that takes as long as a small solve, so its bytecode is kept between runs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { compileCached } from "./code-cache.js";

type Bundle = (module: { exports?: { main(): Promise<void> } }, load: NodeJS.Require, url: string) => void;

// The optimizer's threads compete with ours, and inlining more than the smallest functions nearly doubles their work.
// A V8 that does not know a flag says so on standard error.
if (Number.parseInt(process.versions.v8, 10) <= 13) setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");

const file = join(__dirname, "command.cjs");
// The build writes ASCII, and ends it with a comment that holds a digest of the rest.
const source = readFileSync(file, "latin1");
const { script, save } = compileCached(source, file, source.slice(source.lastIndexOf("/") + 1));
const bundle: Parameters<Bundle>[0] = {};
(script.runInThisContext() as Bundle)(bundle, require, pathToFileURL(file).href);
void bundle.exports?.main().then(() => {
  // Other commands run too little of the code.
  if (process.argv.includes("solve") && process.exitCode === 0) save();
});
