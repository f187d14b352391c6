// Writes each package's public API to its api.txt, so that a breaking change shows in the diff. `--check` only compares.
// It reads the declarations of the build, and leaves out `/internal`, which promises nothing.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { publishedPackages, root } from "./workspace.js";

const packages = publishedPackages();
const entriesOf = ({ folder, exports }) =>
  Object.entries(exports).flatMap(([name, { types }]) =>
    types && name !== "./internal" ? [[name, join(folder, types)]] : [],
  );
const program = ts.createProgram(
  packages.flatMap((entry) => entriesOf(entry).map(([, file]) => file)),
  { module: ts.ModuleKind.NodeNext, skipLibCheck: true, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isInside = (folder, node) => !relative(folder, node.getSourceFile().fileName).startsWith("..");
const isTopLevel = (node) => ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : node.parent);

function textOf(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return ts.isVariableDeclaration(node) ? `const ${text};` : text.replace(/^(export )?(declare )?/, "");
}

/** Adds the package's own declarations that `node` mentions: users depend on those too, exported or not. */
function addMentioned(node, folder, symbols) {
  const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const [declaration] = (found && resolved(found).declarations) || [];
  if (declaration?.parent && isInside(folder, declaration) && isTopLevel(declaration)) symbols.add(resolved(found));
  ts.forEachChild(node, (child) => addMentioned(child, folder, symbols));
}

function reportOf(entry) {
  const symbols = new Set();
  const names = entriesOf(entry).map(([name, file]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    for (const symbol of exported) symbols.add(resolved(symbol));
    const listed = exported.map((symbol) => `  ${symbol.name}`).sort();
    return `${entry.name}${name.slice(1)} exports\n${listed.join("\n")}`;
  });
  for (const { declarations } of symbols) for (const node of declarations) addMentioned(node, entry.folder, symbols);
  const declarations = [...symbols]
    .map(({ name, declarations }) => `${name}\0${declarations.map(textOf).join("\n")}`)
    .sort()
    .map((keyed) => keyed.split("\0")[1]);
  return `${[...names, ...declarations].join("\n\n")}\n`;
}

for (const entry of packages) {
  const [file, report] = [join(entry.folder, "api.txt"), reportOf(entry)];
  if (!process.argv.includes("--check")) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== report) {
    console.error(
      `${relative(root, file)} is out of date. Run "npm run api", and check that the change breaks no user.`,
    );
    process.exitCode = 1;
  }
}
