import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

const yaml = dirname(createRequire(resolve("../../packages/problems/package.json")).resolve("yaml/package.json"));

// Finding and linking a dozen packages takes longer than a small solve, so the command is one file.
// YAML support, which is imported on demand, becomes a second. What threads load of it is split off.
export default defineConfig({
  ...shared,
  entry: ["src/index.ts", "src/ieti-rank.ts", "src/control-rank.ts"],
  platform: "node",
  // Less text is parsed sooner. Names stay, for profiles and stack traces.
  minifyWhitespace: true,
  external: [/^node:/],
  noExternal: [/^@knotwork\//, "yaml"],
  // The viewer reads the script of its pages from beside itself, when a page is asked for.
  onSuccess: async () => copyFileSync("node_modules/@knotwork/viewer/dist/page-script.txt", "dist/page-script.txt"),
  esbuildOptions(options) {
    options.conditions = ["knotwork-source"];
    // Its build for Node is CommonJS, from which nothing unused can be dropped.
    options.alias = { yaml: join(yaml, "browser/index.js") };
  },
});
