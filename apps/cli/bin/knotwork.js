#!/usr/bin/env node
// CommonJS, as Node's loader of ES modules takes a tenth of a small solve to start.
require("../dist/launch.cjs");
