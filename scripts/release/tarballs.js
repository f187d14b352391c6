// Packs the built packages, and checks the tarballs with publint and Are The Types Wrong.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { pnpm, publishedPackages, root } from "./workspace.js";

/** The published packages, each with its `tarball` in `folder`. */
export async function packAll(folder) {
  const packages = publishedPackages();
  await pnpm([...packages.map(({ name }) => `--filter=${name}`), "pack", "--pack-destination", folder], root);
  return packages.map((entry) => ({
    ...entry,
    tarball: join(folder, `knotwork-${entry.shortName}-${entry.version}.tgz`),
  }));
}

/** The packages are ES modules only, which neither `require` before Node 22 nor TypeScript's `node10` resolves. */
const isAboutCommonJs = ({ resolutionKind, resolutionOption }) =>
  ["node10", "node16-cjs"].includes(resolutionKind ?? resolutionOption);

export async function faultsOfTarball({ name, tarball }) {
  const bytes = new Uint8Array(readFileSync(tarball));
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
  const { types, problems = [] } = await checkPackage(createPackageFromTarballData(bytes));
  return [
    ...messages.map((message) => formatMessage(message, pkg)),
    ...(types ? [] : ["it has no types"]),
    ...problems.filter((problem) => !isAboutCommonJs(problem)).map((problem) => JSON.stringify(problem)),
  ].map((fault) => `${name}: ${fault}`);
}
