import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

export default defineConfig({
  ...shared,
  entry: {
    index: "src/index.ts",
    internal: "src/internal.ts",
    "ieti-rank": "src/solving/ieti/ieti-rank.ts",
    "control-rank": "src/equations/control/control-rank.ts",
  },
  async onSuccess() {
    const { problemJsonSchema } = await import(pathToFileURL("dist/index.js").href);
    writeFileSync("dist/schema.json", JSON.stringify(problemJsonSchema()));
  },
});
