import { type Domain, type Interface, type Patch, type PatchSide, sideDirection } from "@knotwork/geometry";
import { quote } from "../errors.js";
import { bytesOf, toBase64 } from "../text/bytes.js";
import { formatNumbers, formatRows } from "../text/numbers.js";
import { escapeXml } from "../text/xml.js";
import { numberBoundaries } from "./gismo-read.js";
import { changedNumbers, hasDefaultBoundaries, someOf, type WrittenText, withoutPeriodicPairs } from "./losses.js";

export function writeGismo(domain: Domain, base64: boolean): WrittenText {
  const { patches, dimension } = domain;
  const { interfaces, outerSides } = withoutPeriodicPairs(domain);
  const { lines, warnings } = writeBoundaries(domain, outerSides);
  return {
    lines: [
      '<?xml version="1.0" encoding="UTF-8"?>',
      "<xml>",
      ...patches.flatMap((patch, id) => indent(writePatch(patch, id, base64))),
      ` <MultiPatch parDim="${dimension}" id="${patches.length}">`,
      `  <patches type="id_range">0 ${patches.length - 1}</patches>`,
      ...(interfaces.length > 0 ? ["  <interfaces>", ...interfaces.map(writeInterface), "  </interfaces>"] : []),
      ...lines,
      " </MultiPatch>",
      "</xml>",
    ],
    warnings,
  };
}

const indent = (lines: string[]): string[] => lines.map((line) => ` ${line}`);

const wrap = (attributes: string, lines: string[]): string[] => [`<Basis ${attributes}>`, ...indent(lines), "</Basis>"];

function writePatch(
  { bases, dimension, points, spaceDimension, weights }: Patch,
  id: number,
  base64: boolean,
): string[] {
  const element = (name: string, attributes: string, values: Float64Array, text: () => string): string =>
    `<${name}${attributes}${base64 ? ` format="B64Float64">${toBase64(bytesOf(values))}` : `>${text()}`}</${name}>`;
  // G+Smo names curves without the "Tensor" and the number, and fails on TensorBSpline1.
  const type = (stem: string): string => `type="${dimension === 1 ? stem : `Tensor${stem}${dimension}`}"`;
  const directions = bases.flatMap(({ degree, knots }, k) =>
    wrap(`type="BSplineBasis"${dimension === 1 ? "" : ` index="${k}"`}`, [
      element("KnotVector", ` degree="${degree}"`, knots, () => formatNumbers(knots)),
    ]),
  );
  const plain = dimension === 1 ? directions : wrap(type("BSplineBasis"), directions);
  const basis = weights
    ? wrap(type("NurbsBasis"), [...plain, element("weights", "", weights, () => formatNumbers(weights))])
    : plain;
  const coefs = element(
    "coefs",
    ` geoDim="${spaceDimension}"`,
    points,
    () => `\n${formatRows(points, spaceDimension)}\n  `,
  );
  return [`<Geometry ${type(weights ? "Nurbs" : "BSpline")} id="${id}">`, ...indent([...basis, coefs]), "</Geometry>"];
}

function writeInterface({ first, second, directions, reversed }: Interface): string {
  const orientations = reversed.map((flag, k) =>
    k === sideDirection(first.side) ? (first.side + second.side) % 2 : Number(!flag),
  );
  return formatNumbers([first.patch, first.side, second.patch, second.side, ...directions, ...orientations]);
}

function writeBoundaries(domain: Domain, outerSides: PatchSide[]): WrittenText {
  const { boundaries, patches } = domain;
  const element = (sides: readonly PatchSide[], name?: string): string =>
    `  <boundary${name ? ` name="${escapeXml(name)}"` : ""}>${sides.map(({ patch, side }) => `${patch} ${side}`).join("\n")}</boundary>`;
  const plain = hasDefaultBoundaries(domain);
  if (plain && patches.length === 1) return { lines: [element(outerSides)], warnings: [] };

  const numbered = !plain && boundaries.every(({ name }) => !name);
  const names = boundaries.map(({ name, number }) => (numbered ? `BID${number}` : name || undefined));
  const spoilt = names.flatMap((name) =>
    name && escapeXml(name).includes("\ufffd") && !name.includes("\ufffd") ? [quote(name)] : [],
  );
  return {
    lines: boundaries.map(({ sides }, i) => element(sides, names[i])),
    warnings: [
      ...changedNumbers(boundaries, numberBoundaries(names)),
      ...(spoilt.length > 0 ? [`characters that XML cannot hold are replaced in the names ${someOf(spoilt)}`] : []),
    ],
  };
}
