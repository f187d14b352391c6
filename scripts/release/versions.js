// Applies the changesets to a copy of the last commit, and publishes that dry.
import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { npm, publishedPackages, root, run } from "./workspace.js";

export async function checkVersions(folder, tarballs) {
  await run("git", ["clone", "--quiet", root, folder], root);
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  const hasChanges = (await run("git", ["ls-files", ".changeset/*.md"], folder)) !== "";
  const isFirst = new Map(publishedPackages(folder).map(({ name, version }) => [name, version === "0.0.0"]));
  if (hasChanges) await run(process.execPath, [join(root, "node_modules/@changesets/cli/bin.js"), "version"], folder);
  for (const { name, version, folder: home } of publishedPackages(folder)) {
    if (isFirst.get(name)) assert.equal(version, "0.1.0", `${name} needs a minor changeset, to start at 0.1.0`);
    assert.ok(existsSync(join(home, "CHANGELOG.md")), `${name} has no changelog`);
  }
  // With --force npm does not ask the registry whether the version is taken.
  for (const { tarball } of tarballs) await npm(["publish", tarball, "--dry-run", "--force", "--offline"], folder);
}
