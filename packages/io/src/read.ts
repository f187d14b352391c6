import { createDomain, type Domain, embed, makePatch, type Patch, restrictPatch } from "@knotwork/geometry";
import { dropConstantCoordinates } from "@knotwork/geometry/internal";
import { FormatError, plural } from "./errors.js";
import { detectFormat, type GeometryFormat, refuseForeignFile } from "./formats/detect.js";
import { readG2 } from "./formats/g2-read.js";
import { readGeomdl } from "./formats/geomdl-read.js";
import { readGeopdes } from "./formats/geopdes-read.js";
import { readGismo } from "./formats/gismo-read.js";
import { readIges } from "./formats/iges-read.js";
import { readMfem } from "./formats/mfem-read.js";
import type { PatchRecord } from "./formats/records.js";
import { isGzip } from "./text/gzip.js";
import { openSource } from "./text/open.js";
import type { Source } from "./text/source.js";

export interface ReadOptions {
  /** The file's name, for messages only. */
  name: string;
  /** The length below which points count as one; see `createDomain`. */
  tolerance?: number | undefined;
}

export interface GeometryFile {
  domain: Domain;
  format: GeometryFormat;
  /** Those about the file, followed by `domain.warnings`. */
  warnings: string[];
}

const readers = {
  gismo: readGismo,
  geopdes: readGeopdes,
  g2: readG2,
  mfem: readMfem,
  geomdl: readGeomdl,
  iges: readIges,
};

/**
 * Reads a geometry file, whose format is detected from its content. Interfaces are found from the geometry, and
 * those that the file declares are checked against them.
 * @throws FormatError if the file is damaged, too large, or holds something other than tensor-product patches.
 */
export function readGeometry(data: Uint8Array | string, { name, tolerance }: ReadOptions): GeometryFile {
  refuseForeignFile(data, name);
  const source = openSource(data, name);
  const format = detectFormat(source);
  const { patches: records, interfaces, boundaries } = readers[format](source);
  const odd = records.find(({ bases }) => bases.length !== records[0].bases.length);
  if (odd) {
    const expected = `a patch with ${plural(records[0].bases.length, "direction")}, like the first`;
    throw source.error(odd.offset, { expected, found: `one with ${odd.bases.length}` });
  }
  const patches = flatten(
    source,
    records[0].offset,
    records.map((record) => buildPatch(source, record)),
  );
  const domain = createDomain(patches, { declaredInterfaces: interfaces, boundaries, tolerance });
  return {
    domain,
    format: format === "gismo" && isGzip(data) ? "gismo-gzip" : format,
    warnings: [...source.warnings, ...domain.warnings],
  };
}

function buildPatch(source: Source, record: PatchRecord): Patch {
  const { bases, points, spaceDimension, weights, ranges = [] } = record;
  try {
    const degrees = bases.map(({ degree }) => degree);
    const whole = makePatch({ degrees, knots: bases.map(({ knots }) => knots), points, spaceDimension, weights });
    return ranges.reduce(cutDown, whole);
  } catch (error) {
    if (!(error instanceof RangeError) || error instanceof FormatError) throw error;
    const basis = bases.find((_, k) => error.message.startsWith(`direction ${k + 1}`));
    throw source.error((basis ?? record).offset, {
      expected: "a valid patch",
      found: `one that is not (${error.message})`,
    });
  }
}

/** An end that misses a knot only by rounding is that knot, so that no sliver of an element is left. */
function cutDown(patch: Patch, range: [number, number], direction: number): Patch {
  const { breakpoints, start, end } = patch.bases[direction];
  const [from, to] = range.map((u) => {
    const nearest = breakpoints.reduce((best, knot) => (Math.abs(knot - u) < Math.abs(best - u) ? knot : best));
    return Math.abs(nearest - u) <= (u < start || u > end ? 1e-4 : 1e-6) * (end - start) ? nearest : u;
  });
  return restrictPatch(patch, direction, from, to);
}

/** Gives all patches the same coordinates, without those that are constant. */
function flatten(source: Source, offset: number, patches: readonly Patch[]): readonly Patch[] {
  const spaceDimension = patches.reduce((most, patch) => Math.max(most, patch.spaceDimension), 1);
  const padded = patches.map((patch) => embed(patch, spaceDimension));
  const { patches: flat, dropped } = dropConstantCoordinates(padded);
  const { dimension, points } = padded[0];
  const size = points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  if (dropped.some((c) => c < dimension || Math.abs(points[c]) > 1e-6 * size)) {
    const constants = dropped.map((c) => `${"xyz"[c]} = ${points[c]}`).join(", ");
    const kept = [..."xyz".slice(0, spaceDimension)].filter((_, c) => !dropped.includes(c)).join(", ");
    const names = dimension === 1 ? "x" : "x, y";
    source.warn(offset, `the constant ${constants} is dropped${kept === names ? "" : `, and ${kept} become ${names}`}`);
  }
  return flat;
}
