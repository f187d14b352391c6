// npm and pnpm run scripts in cmd.exe on Windows.
import { readManifest, root, workspacePackages } from "./workspace.js";

/** What both shells read alike: programs from `node_modules` with plain words as arguments, joined by `&&`. */
const isPortable = (script) =>
  script
    .split(" && ")
    .every((call) => /^(node|npm|npx|turbo|tsc|tsup|vite|biome|changeset)( [\w@.,:=/-]+)*$/.test(call));

export function faultsOfScripts() {
  return [readManifest(root), ...workspacePackages()].flatMap(({ name, scripts = {} }) =>
    Object.entries(scripts)
      .filter(([, script]) => !isPortable(script))
      .map(
        ([key, script]) => `${name}: the script ${key} may need a POSIX shell; move it into a Node script: ${script}`,
      ),
  );
}
