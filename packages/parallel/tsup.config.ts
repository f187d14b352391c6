import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

export default defineConfig({
  ...shared,
  entry: {
    index: "src/index.ts",
    internal: "src/internal.ts",
    mpi: "src/mpi/index.ts",
    threads: "src/threads.ts",
    "threads.node": "src/threads.node.ts",
  },
});
