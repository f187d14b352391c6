// A release run dry: all that users will install is installed and tried, outside the checkout. Build first.
// The install from git and the versions are those of the last commit.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkCommand } from "./command.js";
import { checkProjects } from "./projects.js";
import { faultsOfScripts } from "./shells.js";
import { faultsOfTarball, packAll } from "./tarballs.js";
import { checkVersions } from "./versions.js";
import { root } from "./workspace.js";

async function step(name, action) {
  const start = Date.now();
  const result = await action();
  console.log(`${name}: ${((Date.now() - start) / 1000).toFixed(0)} s`);
  return result;
}

assert.deepEqual(faultsOfScripts(), []);

const folder = mkdtempSync(join(tmpdir(), "knotwork-release-"));
try {
  const packages = await step("packed", () => packAll(join(folder, "tarballs")));
  await step("publint and attw are clean", async () => {
    assert.deepEqual((await Promise.all(packages.map(faultsOfTarball))).flat(), []);
  });
  const nodes = await step("the READMEs' examples run and type-check, and a Vite build solves", () =>
    checkProjects(join(folder, "libraries"), packages),
  );
  const tarballs = packages.map(({ tarball }) => tarball);
  await step("the command works from tarballs", () =>
    checkCommand(join(folder, "from-tarballs"), tarballs, "@knotwork/cli/bin/knotwork.js", nodes),
  );
  await step("the command works from git", () =>
    checkCommand(join(folder, "from-git"), [`git+${pathToFileURL(root)}`], "knotwork/apps/cli/bin/knotwork.js", nodes),
  );
  await step("versions, changelogs and a dry publish", () => checkVersions(join(folder, "versions"), packages));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
