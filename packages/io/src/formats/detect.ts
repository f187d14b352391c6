import { FormatError, quote } from "../errors.js";
import { parseNumber } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { Tokens } from "../text/tokens.js";
import { cardEnding } from "./iges-file.js";

/** `gismo-gzip` is G+Smo XML packed with gzip. IGES is only read. */
export type GeometryFormat = "gismo" | "gismo-gzip" | "geopdes" | "g2" | "mfem" | "geomdl" | "iges";

const endings: readonly (readonly [ending: string, format: GeometryFormat])[] = [
  [".xml", "gismo"],
  [".xml.gz", "gismo-gzip"],
  [".txt", "geopdes"],
  [".g2", "g2"],
  [".mesh", "mfem"],
  [".json", "geomdl"],
  [".igs", "iges"],
  [".iges", "iges"],
];

/** The format that a file's name stands for. Throws if the name has none of the known endings. */
export function formatOfFileName(name: string): GeometryFormat {
  const match = endings.find(([ending]) => name.toLowerCase().endsWith(ending));
  if (match) return match[1];
  const known = endings.flatMap(([ending, format]) => (format === "iges" ? [] : [ending])).join(", ");
  throw new RangeError(`${name}: the name does not tell a geometry format; end it with one of ${known}`);
}

const expected = "a spline geometry (G+Smo XML, GeoPDEs, GoTools, MFEM NURBS, geomdl JSON or IGES)";
const exportSplines = "export untrimmed NURBS patches in one of these formats";

const foreignFiles: readonly (readonly [start: RegExp, kind: string, advice: string])[] = [
  [
    /^MATLAB \d|^Octave-1-|^# Created by Octave/,
    "a MATLAB or Octave data file",
    "write it as GeoPDEs text with nrbexport",
  ],
  [/^\s*ISO-10303-21/, "a STEP file", exportSplines],
  [/^3D Geometry File Format/, "a Rhino file", exportSplines],
  [/^\s*(DBRep_DrawableShape|CASCADE Topology)/, "an Open CASCADE shape", exportSplines],
  [/^\s*(solid\s|ply\s|OFF\s|\$MeshFormat|MeshVersionFormatted|# vtk DataFile)/, "a mesh of flat cells", exportSplines],
  [/^# LRSPLINE/, "a locally refined (LR) spline", exportSplines],
  [/^PK[^ -~]{2}/, "a zip archive", "unpack it first"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", 'fetch the file itself with "git lfs pull"'],
];

/** Names the files that people may well try, from their first bytes or characters. */
export function refuseForeignFile(data: Uint8Array | string, name: string): void {
  const head = typeof data === "string" ? data.slice(0, 100) : String.fromCharCode(...data.subarray(0, 100));
  const match = foreignFiles.find(([start]) => start.test(head));
  if (match) throw new FormatError(name, 1, { expected, found: match[1], advice: match[2] });
}

/** The start section is free text that may look like any other format, so the first line of the global one tells. */
const isIges = (head: string): boolean =>
  head
    .split("\n")
    .some((line) => /^(,|1H)/.test(line.trimStart()) && /^G\s*0*1$/.test(cardEnding.exec(line.trimEnd())?.[0] ?? ""));

export function detectFormat(source: Source): Exclude<GeometryFormat, "gismo-gzip"> {
  const { text } = source;
  const start = new Tokens(source).ahead;
  if (isIges(text.slice(start, start + 20_000))) return "iges";
  if (text[start] === "<") return "gismo";
  if (/^([{[]|\/[/*])/.test(text.slice(start, start + 2))) return "geomdl";
  const tokens = new Tokens(source, { comment: "#" });
  const word = tokens.next();
  if (word?.toUpperCase() === "MFEM") return "mfem";
  if (/nurbs\s+mesh\s+v/i.test(text.slice(0, word === undefined ? text.length : tokens.offset))) return "geopdes";
  const number = parseNumber(word ?? "");
  if (Number.isInteger(number) && number >= 1) return number >= 100 ? "g2" : "geopdes";
  const found = word === undefined ? "an empty file" : `a file that begins with ${quote(word)}`;
  throw source.error(tokens.offset, { expected, found });
}
