import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

const licences = ["three", "uplot", "d3-scale-chromatic"].map(
  (name) => `/*! ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`,
);

// The viewer and its libraries as one script, which every page carries.
const [{ text: script }] = buildSync({
  entryPoints: ["src/page-main.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  banner: { js: licences.join("\n") },
  write: false,
}).outputFiles;
if (/<\/script|<!--/i.test(script)) throw new Error("the page's script would end its own element");

export default defineConfig({
  ...shared,
  entry: {
    index: "src/index.ts",
    dom: "src/dom/index.ts",
    script: "src/script.ts",
    "script.node": "src/script.node.ts",
  },
  define: { PAGE_SCRIPT: JSON.stringify(script) },
  onSuccess: async () => writeFileSync("dist/page-script.txt", script),
});
