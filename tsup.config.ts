import { defineConfig } from "tsup";

// Shared by every package: tsup finds it by walking up from the package's folder.
export default defineConfig({
  entry: ["src/{index,internal}.ts"],
  format: "esm",
  target: "node20",
  platform: "neutral",
  external: [/^node:/, /^#/],
  removeNodeProtocol: false,
  clean: true,
});
