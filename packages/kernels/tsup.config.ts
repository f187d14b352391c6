import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

export default defineConfig({
  ...shared,
  entry: {
    index: "src/index.ts",
    internal: "src/internal.ts",
    host: "src/runtime/host.ts",
    "host.node": "src/runtime/host.node.ts",
  },
});
