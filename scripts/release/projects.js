// Installs each package into an empty project, as its README says to, and runs the README's example there.
// One more project takes them all, for a bundler.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkBundle } from "./bundle.js";
import { pnpm, readManifest, root, run } from "./workspace.js";

const writeJson = (file, value) => writeFileSync(file, JSON.stringify(value));

function writeProject(folder, names) {
  mkdirSync(folder, { recursive: true });
  const dependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  writeJson(join(folder, "package.json"), { type: "module", dependencies });
}

function writeExample(folder, entry) {
  const readme = readFileSync(join(entry.folder, "README.md"), "utf8");
  const [, named] = /^npm install (.+)$/m.exec(readme) ?? assert.fail(`${entry.name}: the README has no npm install`);
  const [, example] = /^```js\n(.*?)^```/ms.exec(readme) ?? assert.fail(`${entry.name}: the README has no example`);
  writeProject(folder, named.split(" "));
  writeFileSync(join(folder, "example.js"), example);
}

/** Nothing is hoisted, so a package finds only what it declares. Returns the programs of Node 20 and 24. */
async function install(folder, packages) {
  const { devDependencies } = readManifest(root);
  const nodes = { node20: "npm:node@20", node24: `npm:node@${devDependencies.node}` };
  writeJson(join(folder, "package.json"), {
    dependencies: { "@types/node": devDependencies["@types/node"], ...nodes },
  });
  // JSON is YAML.
  writeJson(join(folder, "pnpm-workspace.yaml"), {
    packages: ["projects/*"],
    hoist: false,
    onlyBuiltDependencies: ["node"],
    overrides: Object.fromEntries(packages.map(({ name, tarball }) => [name, `file:${tarball}`])),
  });
  await pnpm(["install", "--no-frozen-lockfile", "--prefer-offline"], folder);
  return Object.keys(nodes).map((name) => {
    const home = join(folder, "node_modules", name);
    return join(home, readManifest(home).bin.node);
  });
}

/** The examples are JavaScript, so their own parameters have no types; the packages' declarations are checked in full. */
function checkTypes(folder) {
  const compilerOptions = { module: "NodeNext", target: "ES2023", types: ["node"], strict: true, noEmit: true };
  writeJson(join(folder, "tsconfig.json"), {
    compilerOptions: { ...compilerOptions, checkJs: true, noImplicitAny: false, strictNullChecks: false },
    include: ["projects/*/example.js"],
  });
  return run(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], folder);
}

/** Returns the programs of Node 20 and 24. */
export async function checkProjects(folder, packages) {
  const libraries = packages.filter(({ bin }) => !bin);
  const projectOf = ({ shortName }) => join(folder, "projects", shortName);
  for (const entry of libraries) writeExample(projectOf(entry), entry);
  const page = join(folder, "projects", "page");
  writeProject(
    page,
    libraries.map(({ name }) => name),
  );
  const nodes = await install(folder, packages);
  for (const entry of libraries) {
    const outputs = await Promise.all(nodes.map((node) => run(node, ["example.js"], projectOf(entry))));
    for (const output of outputs) assert.doesNotMatch(output, /NaN|undefined/, `${entry.name} printed ${output}`);
  }
  const besideSplines = join(realpathSync(join(folder, "projects/splines/node_modules/@knotwork/splines")), "../..");
  assert.deepEqual(readdirSync(besideSplines), ["@knotwork"]);
  assert.deepEqual(readdirSync(join(besideSplines, "@knotwork")), ["splines"]);
  await Promise.all([checkTypes(folder), checkBundle(page, libraries)]);
  return nodes;
}
