import { createRequire } from "node:module";

/** Read on demand, so that a run without a page does not pay for it. The path holds from `src` and from `dist`. */
export function pageScript(): string {
  // `import` would evaluate every lazy export of the module at start-up.
  const { readFileSync } = createRequire(import.meta.url)("node:fs") as typeof import("node:fs");
  return readFileSync(new URL("../dist/page-script.txt", import.meta.url), "utf8");
}
