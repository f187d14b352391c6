// Loaded on demand: JSON never pays for the YAML library.
import { Composer, type CST, type Document, isAlias, isMap, isScalar, Lexer, type ParsedNode, Parser } from "yaml";
import { ProblemError, show } from "../place.js";
import { isMapping, type Tree, TreeBuilder } from "./tree.js";

const quoteIt = 'quote the formula, as in "x > 0 ? 1 : atan2(y, x)"';

/** Reads one YAML 1.2 document. Tabs may indent, if every usual tab width that fits gives the same data. */
export function parseYaml(text: string, file: string, numbered: boolean): Tree {
  // Text pasted from a web page has no-break spaces where YAML needs plain ones.
  const spaced = text.replace(/(?<=^|[:,-])[ \t\u00a0]+/gm, (blanks) => blanks.replaceAll("\u00a0", " "));
  const firstTab = spaced.search(/^[ -]*\t[ \t-]*[^\s#]/m);
  if (firstTab < 0) return parseIndented(spaced, file, numbered);
  const readings = [2, 4, 8].map((width) => {
    try {
      return parseIndented(expandTabs(spaced, width), file, numbered);
    } catch (error) {
      if (error instanceof ProblemError) return error;
      throw error;
    }
  });
  const trees = readings.filter((reading): reading is Tree => !(reading instanceof ProblemError));
  // The width that reads furthest is the one that was meant.
  if (trees.length === 0) throw (readings as ProblemError[]).sort((a, b) => (b.line ?? 0) - (a.line ?? 0))[0];
  if (new Set(trees.map((tree) => JSON.stringify(tree.value))).size === 1) return trees[0];
  const cause = "the meaning depends on the width of a tab; indent with spaces";
  throw new TreeBuilder(spaced, file, numbered).error(firstTab, cause);
}

function expandTabs(text: string, width: number): string {
  return text.replace(/^(?:[ \t]|-(?=[ \t]))+/gm, (indent) =>
    indent.split("\t").reduce((line, part) => line + " ".repeat(width - (line.length % width)) + part),
  );
}

function parseIndented(text: string, file: string, numbered: boolean): Tree {
  const builder = new TreeBuilder(text, file, numbered);
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  let found: Document.Parsed | undefined;
  for (const document of composer.compose(tokensOf(text, builder), true, text.length)) {
    const [error] = document.errors;
    if (error) throw syntaxError(text, error.pos[0], error.message, builder);
    const { contents } = document;
    if (!contents || (isScalar(contents) && contents.value === null)) continue;
    if (found) throw builder.error(document.range[0], "a second YAML document begins; a file holds one problem");
    found = document;
  }
  return toTree(found?.contents ?? null, builder);
}

/** The composer recurses, so depth is checked while the text is still being cut into tokens. */
function* tokensOf(text: string, builder: TreeBuilder): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === "error") throw syntaxError(text, token.offset, token.message, builder);
      yield token;
    }
    builder.checkDepth(parser.offset, parser.stack.length - 2);
  }
  yield* parser.end();
}

function syntaxError(text: string, offset: number, message: string, builder: TreeBuilder): ProblemError {
  const at = Math.min(offset, text.trimEnd().length);
  const line = text.slice(text.lastIndexOf("\n", at - 1) + 1).split("\n", 1)[0];
  const unquoted = line.replace(/"[^"]*"|'[^']*'/g, "q");
  const formula = /[?(*^<>|&!%]|[:,[] +- /.test(unquoted) ? `; if the line holds a formula, ${quoteIt}` : "";
  const cutOff = at < offset || at === text.length ? "; is the file cut off?" : "";
  const cause = `not valid YAML: ${message.slice(0, 120)}, in ${show(line.trim())}`;
  return builder.error(at, cause + (formula || cutOff));
}

/** Whether YAML has cut this unquoted text out of a longer formula, at a comma or a colon. */
const isCutFormula = (text: string, isKey: boolean, inFlow: boolean): boolean =>
  (isKey && text.includes("?")) || (inFlow && text.split("(").length !== text.split(")").length);

function toTree(root: ParsedNode | null, builder: TreeBuilder): Tree {
  const anchors = new Map<string, ParsedNode>();
  const targets = new Map<ParsedNode, ParsedNode | undefined>();

  const convert = (node: ParsedNode | null, depth: number, inFlow: boolean, isKey = false): Tree => {
    if (!node) return builder.node(null, 0);
    const [offset] = node.range;
    builder.checkDepth(offset, depth);
    if (isAlias(node)) {
      // An alias means the anchor before it, also when it is reached again through another alias.
      if (!targets.has(node)) targets.set(node, anchors.get(node.source));
      const target = targets.get(node);
      if (target) return convert(target, depth + 1, false);
      throw builder.error(offset, `YAML reads ${show(`*${node.source}`)} as an alias with no anchor; ${quoteIt}`);
    }
    if (node.tag && !/^tag:yaml.org,2002:(str|int|float|bool|null|seq|map)$/.test(node.tag)) {
      throw builder.error(offset, `YAML reads ${show(node.tag)} as a tag, and problems have none; ${quoteIt}`);
    }
    if (node.anchor && !targets.has(node)) {
      if (node.anchor.startsWith("&")) throw builder.error(offset, `YAML reads && as an anchor; ${quoteIt}`);
      anchors.set(node.anchor, node);
      targets.set(node, node);
    }
    if (isScalar(node)) {
      if (node.type === "PLAIN" && isCutFormula(node.source, isKey, inFlow)) {
        const cause = `${show(node.source)} is part of a formula, which YAML cuts at commas and colons`;
        throw builder.error(offset, `${cause}; ${quoteIt}`);
      }
      return builder.node(node.value, offset);
    }
    const flow = node.flow === true;
    const tree = builder.node(isMap(node) ? {} : [], offset);
    if (!isMap(node)) {
      for (const [i, item] of node.items.entries()) {
        builder.add(tree, String(i), item.range?.[0] ?? offset, convert(withRange(item, node), depth + 1, flow));
      }
      return tree;
    }
    const merged: Tree[] = [];
    for (const pair of node.items) {
      const at = pair.key?.range[0] ?? offset;
      const key = convert(pair.key, depth + 1, flow, true).value;
      if (typeof key === "object") throw builder.error(at, `expected a key, found ${show(key)}; ${quoteIt}`);
      const entry = convert(pair.value, depth + 1, flow);
      if (key === "<<" && isMapping(entry.value)) merged.push(entry);
      else builder.add(tree, String(key), at, entry);
    }
    for (const { value, position } of merged) {
      for (const [key, place] of position.children ?? []) {
        if (tree.position.children?.has(key)) continue;
        builder.add(tree, key, offset, { value: (value as Record<string, unknown>)[key], position: place });
      }
    }
    return tree;
  };
  return convert(root, 0, false);
}

/** The one-pair mapping in `[a: b]` may come without a range. */
function withRange(item: ParsedNode, list: ParsedNode): ParsedNode {
  item.range ??= list.range;
  return item;
}
