import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const within = (folder, options?) => readdirSync(join(root, folder), options).map((name) => join(folder, name));
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...within("docs", { recursive: true }).filter((path) => path.endsWith(".md")),
  ...["packages", "apps"].flatMap((group) => within(group)).map((folder) => join(folder, "README.md")),
];
const proseOf = (path) => readFileSync(path, "utf8").replace(/^```.*?^```/gms, "");
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function isBroken(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? join(root, dirname(page), file) : join(root, page);
  return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
}

it("every link within the docs leads to a file, and to a heading in it", () => {
  const links = pages.flatMap((page) =>
    [...proseOf(join(root, page)).matchAll(/(?:\]\(|^\[\w+\]: )(?!https?:)([^\s)]+)/gm)].map(([, link]) => [
      page,
      link,
    ]),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(([page, link]) => isBroken(page, link))).toEqual([]);
});
