#!/usr/bin/env node
import module from "node:module";

// From Node 22 on, later runs need not parse the bundle again.
module.enableCompileCache?.();
const { main } = await import("../dist/index.js");
await main();
