import type { Domain } from "@knotwork/geometry";
import { quote } from "./errors.js";
import type { GeometryFormat } from "./formats/detect.js";
import { writeG2 } from "./formats/g2-write.js";
import { writeGeomdl } from "./formats/geomdl-write.js";
import { writeGeopdes } from "./formats/geopdes-write.js";
import { writeGismo } from "./formats/gismo-write.js";
import { commonLosses, type WrittenText } from "./formats/losses.js";
import { writeMfem } from "./formats/mfem-write.js";
import { encodeLines } from "./text/bytes.js";
import { pack } from "./text/gzip.js";

export interface WriteOptions {
  /** G+Smo XML only: knots, weights and points as base64 of their bytes. */
  base64?: boolean;
}

export interface WrittenGeometry {
  data: Uint8Array;
  /** What the format could not hold. */
  warnings: string[];
}

/** Writes a domain, with numbers that read back exactly. Throws a RangeError if the format cannot hold its shape or topology. */
export function writeGeometry(
  domain: Domain,
  format: GeometryFormat,
  { base64 = false }: WriteOptions = {},
): WrittenGeometry {
  if (base64 && !format.startsWith("gismo")) throw new RangeError("only G+Smo XML can be written with base64");
  const { lines, warnings } = writeText(domain, format, base64);
  const data = encodeLines(lines);
  return { data: format === "gismo-gzip" ? pack(data) : data, warnings: [...commonLosses(domain), ...warnings] };
}

function writeText(domain: Domain, format: GeometryFormat, base64: boolean): WrittenText {
  switch (format) {
    case "gismo":
    case "gismo-gzip":
      return writeGismo(domain, base64);
    case "geopdes":
      return writeGeopdes(domain);
    case "g2":
      return writeG2(domain);
    case "mfem":
      return writeMfem(domain);
    case "geomdl":
      return writeGeomdl(domain);
    case "iges":
      throw new RangeError("IGES is read but not written; write .xml, .xml.gz, .txt, .g2, .mesh or .json");
    default:
      throw new RangeError(`unknown format ${quote(`${format}`)}; use gismo, gismo-gzip, geopdes, g2, mfem or geomdl`);
  }
}
