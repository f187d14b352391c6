import { createRequire } from "node:module";

// `import` evaluates every lazy export of a built-in module, which loads streams and more; `require` does not.
export const load: NodeJS.Require = createRequire(import.meta.url);
export const fs: typeof import("node:fs") = load("node:fs");
