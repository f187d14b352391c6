// A scanner of our own, since the strict parsers (saxes, parse-xml) take about 15 ms to load and refuse real G+Smo
// files, which may have a comment before the declaration, while the lenient ones (txml) keep no positions.
import { quote } from "../errors.js";
import { readLimits } from "../limits.js";
import type { Source } from "./source.js";

export interface XmlElement {
  name: string;
  /** Where the start tag begins. */
  offset: number;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** Start and end offsets of the character data, which comments, CDATA marks and children cut into stretches. */
  stretches: [start: number, end: number][];
}

/** The root element. Only the five predefined entities and character references are known; a DTD is skipped unread. */
export function parseXml(source: Source): XmlElement {
  const { text } = source;
  const document: XmlElement = { name: "", offset: 0, attributes: new Map(), children: [], stretches: [] };
  const open = [document];
  const startTag = /<([^\s<>/="']+)/y;
  const attribute = /\s*([^\s<>/="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  const tagEnd = /\s*(\/?)>/y;
  const endTag = /<\/([^\s<>]+)\s*>/y;
  let at = 0;
  let nodes = 0;

  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const unexpected = (expected: string): RangeError =>
    source.error(at, { expected, found: at < text.length ? quote(text.slice(at, at + 20)) : "the end of the file" });
  const skipPast = (mark: string, what: string, from: number): void => {
    const end = text.indexOf(mark, from);
    if (end < 0) throw source.error(at, { expected: `"${mark}" to close this ${what}`, found: "the end of the file" });
    at = end + mark.length;
  };
  const countNode = (): void => {
    if (++nodes <= readLimits.nodes) return;
    throw source.error(at, { expected: `at most ${readLimits.nodes} tags and attributes`, found: "more" });
  };
  const skipDoctype = (): void => {
    const part = /"[^"]*"|'[^']*'|<!--[\s\S]*?(?:-->|$)|[^"'<>]+|[<>]/y;
    let depth = 0;
    do {
      const match = take(part);
      if (!match) throw unexpected('">" to close the DOCTYPE');
      if (match[0] === "<") depth++;
      if (match[0] === ">") depth--;
      countNode();
    } while (depth > 0);
  };
  const readStartTag = (parent: XmlElement): void => {
    const offset = at;
    const name = take(startTag)?.[1];
    if (name === undefined) throw unexpected("a tag");
    const element: XmlElement = { name, offset, attributes: new Map(), children: [], stretches: [] };
    for (let match = take(attribute); match; match = take(attribute)) {
      if (element.attributes.has(match[1])) {
        throw source.error(at, { expected: "each attribute once", found: `${quote(match[1])} twice` });
      }
      element.attributes.set(match[1], attributeValue(source, at, match[2] ?? match[3]));
      countNode();
    }
    const end = take(tagEnd);
    if (!end) throw unexpected(`name="value" or ">" in the tag ${quote(name)}`);
    parent.children.push(element);
    if (end[1] === "" && open.push(element) > readLimits.nesting + 1) {
      throw source.error(offset, { expected: `elements nested at most ${readLimits.nesting} deep`, found: "more" });
    }
  };

  for (let next = text.indexOf("<"); next >= 0; next = text.indexOf("<", at)) {
    const parent = open[open.length - 1];
    if (next > at) parent.stretches.push([at, next]);
    at = next;
    if (text.startsWith("</", at)) {
      if (take(endTag)?.[1] !== parent.name) {
        at = next;
        throw unexpected(parent === document ? "the end of the file" : closing(source, parent));
      }
      open.pop();
      continue;
    }
    countNode();
    if (text.startsWith("<!--", at)) skipPast("-->", "comment", at + 4);
    else if (text.startsWith("<?", at)) skipPast("?>", "declaration", at + 2);
    else if (text.startsWith("<![CDATA[", at)) {
      skipPast("]]>", "CDATA section", at);
      parent.stretches.push([next + 9, at - 3]);
    } else if (text.startsWith("<!", at) && parent === document) skipDoctype();
    else readStartTag(parent);
  }
  at = text.length;
  if (open.length > 1) throw unexpected(closing(source, open[open.length - 1]));
  const [root, second] = document.children;
  if (!root) throw unexpected("an XML element");
  if (second) throw source.error(second.offset, { expected: "one root element", found: "a second one" });
  return root;
}

const closing = (source: Source, element: XmlElement): string =>
  `${quote(`</${element.name}>`)} to close the element of line ${source.lineAt(element.offset)}`;

function attributeValue(source: Source, offset: number, raw: string): string {
  return raw.replace(/[\t\n]/g, " ").replace(/&(#?[\w.-]+);/g, (reference, name: string) => {
    const predefined = ["amp", "lt", "gt", "quot", "apos"].indexOf(name);
    if (predefined >= 0) return "&<>\"'"[predefined];
    const code = /^#(\d+|x[\da-f]+)$/i.test(name) ? Number(`0${name.slice(1)}`) : 0;
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    throw source.error(offset, { expected: "plain text", found: `the entity ${quote(reference)}`, advice: noEntities });
  });
}

export const noEntities = "entities are never fetched or expanded, so write out the value";

/** Text for an attribute value. Characters that XML cannot hold, even as references, become U+FFFD. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[&<>"\t\n\r]/g, (c) => `&${["amp", "lt", "gt", "quot"]['&<>"'.indexOf(c)] ?? `#${c.charCodeAt(0)}`};`)
    .replace(/[^ -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
