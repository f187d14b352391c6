import { defineConfig } from "tsup";
import shared from "../../tsup.config.js";

// Each paper is an entry of its own: the command lists dist/papers/ and loads only those asked for.
export default defineConfig({ ...shared, entry: ["src/index.ts", "src/papers/[0-9][0-9][0-9]-*.ts"] });
