// Builds a page from the installed libraries with Vite and no configuration, and has it solve in Chromium.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, run } from "./workspace.js";

const solving = `
import { defineProblem, solveProblem } from "@knotwork/problems";

// IETI would start threads under Node.
const reports = ["multigrid", "ieti-dp"].map((solver) => solveProblem(defineProblem({
  geometry: { shape: "quarter-annulus", split: 1 },
  equation: { type: "poisson", source: "exact" },
  exact: "sin(x)*cos(y)",
  boundary: [{ on: "all", dirichlet: "exact" }],
  solver,
})).report);
document.querySelector("output").textContent = JSON.stringify(reports.map(({ errors }) => errors.l2));
`;

/** Every library is kept whole, so that nothing which a browser lacks can hide in code that is dropped. */
function writePage(folder, libraries) {
  const imports = libraries.map(({ name }, k) => `import * as library${k} from "${name}";`);
  const kept = `globalThis.libraries = [${libraries.map((_, k) => `library${k}`)}];`;
  writeFileSync(join(folder, "main.js"), [...imports, kept, solving].join("\n"));
  writeFileSync(join(folder, "index.html"), '<output></output><script type="module" src="main.js"></script>');
}

function pageAfterLoading(url, folder) {
  const flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"];
  flags.push(
    "--disable-background-networking",
    "--disable-component-update",
    `--user-data-dir=${join(folder, "user")}`,
  );
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  return run(process.env.KNOTWORK_CHROMIUM || "chromium", [...flags, "--dump-dom", url], folder);
}

/** @param folder - A project in which the `libraries` are installed. */
export async function checkBundle(folder, libraries) {
  writePage(folder, libraries);
  const fromPlayground = createRequire(join(root, "apps/playground/package.json"));
  const { build, createLogger, preview } = await import(pathToFileURL(fromPlayground.resolve("vite")).href);
  const warnings = [];
  const customLogger = { ...createLogger("silent"), warn: (message) => warnings.push(message) };
  await build({ root: folder, customLogger, logLevel: "warn" });
  assert.deepEqual(
    warnings.filter((message) => !message.includes("Some chunks are larger")),
    [],
  );

  const server = await preview({ root: folder, customLogger, preview: { host: "127.0.0.1", port: 0 } });
  try {
    const page = await pageAfterLoading(server.resolvedUrls.local[0], folder);
    const [, printed] = /<output>(.+)<\/output>/.exec(page) ?? assert.fail(`the bundle did not solve:\n${page}`);
    for (const error of JSON.parse(printed)) assert.ok(error > 0 && error < 1e-5, `the L² error is ${error}`);
  } finally {
    await server.close();
  }
}
