import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { buildSync } from "esbuild";
import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

// The viewer and its libraries as one script, which every page carries.
const { outputFiles, metafile } = buildSync({
  entryPoints: ["src/page-main.ts"],
  outfile: "page.js",
  bundle: true,
  minify: true,
  target: "es2022",
  metafile: true,
  write: false,
});

// The notice of each library that has code in it, and so in dist/dom.js.
const folders = Object.entries(metafile.outputs["page.js"].inputs).flatMap(([file, { bytesInOutput }]) =>
  bytesInOutput > 0 ? (/^.*node_modules\/[^/]+/.exec(file) ?? []) : [],
);
const licences = [...new Set(folders)]
  .map((folder) => `/*! ${basename(folder)}\n${readFileSync(`${folder}/LICENSE`, "utf8")}*/\n`)
  .join("");

const script = licences + outputFiles[0].text;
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
  // As development dependencies the libraries are bundled, so that no solver installs them.
  esbuildOptions(options) {
    options.mainFields = ["module", "main"];
  },
  async onSuccess() {
    writeFileSync("dist/page-script.txt", script);
    writeFileSync("dist/dom.js", licences + readFileSync("dist/dom.js", "utf8"));
  },
});
