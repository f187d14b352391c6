import { defineConfig } from "vitest/config";

// Tests import other packages from source, so they need no build unless they start a process.
const conditions = ["knotwork-source", "node"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "examples/test/**/*.test.ts"],
    testTimeout: 120_000,
  },
});
