// npm runs this on `npm install` in a checkout, and twice when it installs from the repository's git address.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { sep } from "node:path";

const { npm_execpath: installer = "", INIT_CWD: calledFrom = process.cwd(), _PACOTE_NO_PREPARE_: cloned } = process.env;
const isInCheckout = `${calledFrom}${sep}`.startsWith(`${process.cwd()}${sep}`);

/** The command is bundled from source, so it needs no declarations and no library's build but the viewer's script. */
function buildCommand() {
  const pnpm = `npx --yes ${JSON.parse(readFileSync("package.json", "utf8")).packageManager}`;
  run(`${pnpm} --filter @knotwork/cli... install --frozen-lockfile`);
  run(`${pnpm} --filter @knotwork/viewer --filter @knotwork/cli exec tsup`);
}

function run(command) {
  // Where the user's installation goes says nothing about this build.
  const inherited = /^npm_config_(global|prefix|location|omit|production|force|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync(command, { stdio: "inherit", env: { ...env, CI: "true" } });
}

// npm passes --global on to its clone, which it then links and deletes, and reports success.
if (cloned && process.env.npm_config_global === "true" && process.env.npm_config_install_links !== "true") {
  console.error("To install Knotwork globally from a git address, add --install-links.");
  process.exit(1);
}

// pnpm, which is called from here, runs this too. Of npm's two runs in its clone, only the second is packed.
const isNeeded = !/pnpm\.c?js$|pnpm(\.exe)?$/.test(installer) && !(cloned && isInCheckout);
if (isNeeded) {
  if (isInCheckout) run("npm run setup");
  else buildCommand();
}
