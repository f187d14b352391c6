// Checks that a package imports only what it declares, declares only packages on floors below its own,
// and keeps `node:` modules in `*.node.ts` files, which conditional imports hide from browsers.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const floors = [
  ["expressions", "splines"],
  ["kernels"],
  ["linalg", "parallel"],
  ["sparse", "kronecker", "quadrature"],
  ["geometry"],
  ["assembly", "io"],
  ["multigrid", "ieti", "stokes", "space-time", "control", "viewer"],
  ["problems"],
  ["cli", "playground"],
  ["bench"],
];
const scope = "@knotwork/";
const floorOf = (name) => floors.findIndex((floor) => floor.includes(name));

function* faultsOf(group, name) {
  const folder = join(group, name);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  // The viewer's build carries its libraries.
  const bundled = name === "viewer" ? manifest.devDependencies : {};
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies, ...bundled });
  if (floorOf(name) < 0) yield `${folder} has no floor`;
  for (const dependency of declared.filter((entry) => entry.startsWith(scope))) {
    if (floorOf(dependency.slice(scope.length)) >= floorOf(name)) yield `${folder} may not depend on ${dependency}`;
  }
  for (const file of readdirSync(join(folder, "src"), { recursive: true }).filter((entry) => entry.endsWith(".ts"))) {
    const path = join(folder, "src", file);
    const imports = readFileSync(path, "utf8").matchAll(
      /(?:^(?:import|export|\})[^"\n]*?(?:from )?|import\()"([^"\s]+)"[;)]/gm,
    );
    for (const [statement, specifier] of imports) {
      if (!/from "|^import ?[("]/.test(statement) || specifier.startsWith("#")) continue;
      if (specifier.startsWith(".")) {
        if (!join(path, "..", specifier).startsWith(folder)) yield `${path} reaches outside its package: ${specifier}`;
      } else if (specifier.startsWith("node:")) {
        if (group === "packages" && !file.endsWith(".node.ts"))
          yield `${path} imports ${specifier} but is not a .node.ts`;
      } else if (!declared.some((entry) => specifier === entry || specifier.startsWith(`${entry}/`))) {
        yield `${path} imports ${specifier}, which its package.json does not declare`;
      }
    }
  }
}

const faults = ["packages", "apps"].flatMap((group) =>
  readdirSync(group).flatMap((name) => [...faultsOf(group, name)]),
);
for (const fault of faults) console.error(fault);
console.log(faults.length === 0 ? "Layering holds." : `${faults.length} layering faults.`);
process.exitCode = faults.length === 0 ? 0 : 1;
