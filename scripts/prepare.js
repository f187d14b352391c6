// npm runs this when it installs from the repository's git address, and on `npm install` in a checkout.
import { execSync } from "node:child_process";

// pnpm, which `setup` calls, runs it too.
if (!/pnpm\.c?js$|pnpm(\.exe)?$/.test(process.env.npm_execpath ?? "")) {
  // Where the user's installation goes says nothing about this build.
  const inherited = /^npm_config_(global|prefix|location|omit|production|force|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync("npm run setup", { stdio: "inherit", env: { ...env, CI: "true" } });
}
