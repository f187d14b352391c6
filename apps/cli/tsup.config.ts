import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { defineConfig, type Options } from "tsup";
import shared from "../../tsup.config.js";

const yaml = dirname(createRequire(resolve("../../packages/problems/package.json")).resolve("yaml/package.json"));

// Finding and linking a dozen packages takes longer than a small solve, so they are bundled.
const bundled: Options = {
  ...shared,
  clean: false,
  platform: "node",
  // Less text is parsed sooner. Names stay, for profiles and stack traces.
  minifyWhitespace: true,
  external: [/^node:/],
  noExternal: [/^@knotwork\//, "yaml"],
  esbuildOptions(options) {
    options.conditions = ["knotwork-source"];
    // Its build for Node is CommonJS, from which nothing unused can be dropped.
    options.alias = { yaml: join(yaml, "browser/index.js") };
  },
};

rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  {
    // The library's entry, and what the threads of IETI and of control load.
    ...bundled,
    entry: ["src/index.ts", "src/internal.ts", "src/ieti-rank.ts", "src/control-rank.ts"],
    async onSuccess() {
      // The viewer reads the script of its pages from beside itself, when a page is asked for.
      copyFileSync("node_modules/@knotwork/viewer/dist/page-script.txt", "dist/page-script.txt");
      copyFileSync(join(yaml, "LICENSE"), "dist/yaml-LICENSE.txt");
    },
  },
  {
    // The command as one function, which src/start/launch.ts compiles and calls.
    ...bundled,
    entry: { command: "src/main.ts" },
    format: "cjs",
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '(function (module, require, bundleUrl) { "use strict";' },
    footer: { js: "})" },
    async onSuccess() {
      // ASCII is read without decoding, and esbuild escapes all but regular expressions.
      const text = readFileSync("dist/command.cjs", "utf8").replace(
        /[\x80-\uffff]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
      writeFileSync("dist/command.cjs", `${text}\n//${createHash("sha256").update(text).digest("hex").slice(0, 20)}`);
    },
  },
  { ...bundled, entry: { launch: "src/start/launch.ts" }, format: "cjs" },
]);
