import { createDomain, type Defect, type Domain, splitAtJunctions } from "@knotwork/geometry";
import { readGeometry } from "@knotwork/io";
import type { Place } from "../place.js";
import { describeFold, describeShell, irregularities } from "./faults.js";
import type { GeometryKeys } from "./keys.js";

/** Returns the content of a file that a problem names, or throws a RangeError that says why it cannot. */
export type ReadFile = (path: string) => Uint8Array | string;

export interface LoadedGeometry {
  readonly domain: Domain;
  readonly warnings: readonly string[];
}

/** The geometry as it is given: not yet checked, repaired or split. */
export function loadGeometry(keys: GeometryKeys, place: Place, readFile: ReadFile | undefined): LoadedGeometry {
  const { tolerance } = keys;
  return place.blame(() => {
    if ("patch" in keys) {
      const domain = createDomain([keys.patch], { tolerance });
      return { domain, warnings: domain.warnings };
    }
    if (!readFile) throw new RangeError(`cannot read ${keys.file}: pass the option readFile`);
    return readGeometry(readFile(keys.file), { name: keys.file, tolerance });
  });
}

/** Repairs T-junctions, and refuses a domain whose solution would not be that of the region it shows. */
export function soundDomain(given: Domain, keys: GeometryKeys, place: Place, warn: (message: string) => void): Domain {
  const refuse = (cause: string): RangeError => place.error("file" in keys ? `${keys.file}: ${cause}` : cause);
  const shell = describeShell(given);
  if (shell) throw refuse(shell);
  const fold = irregularities(given).find(({ kind }) => kind === "folded");
  if (fold) throw refuse(describeFold(given, fold));

  const domain = given.defects.some(({ kind }) => kind === "t-junction") ? splitAtJunctions(given) : given;
  for (const warning of domain.warnings.slice(given.warnings.length)) warn(warning);
  if (domain.defects.length === 0) return domain;

  const mayBeBoundary = ({ kind }: Defect): boolean => kind !== "duplicate" && kind !== "tear";
  const fatal = domain.defects.find((defect) => !mayBeBoundary(defect));
  if (fatal) throw refuse(fatal.message);
  const [{ message, width }, ...others] = domain.defects;
  const more = others.length > 0 ? ` (and ${others.length} more such defects, which "knotwork inspect" lists)` : "";
  if (keys.defectsAsBoundary) {
    warn(`sides that do not meet are taken as boundary: ${message}${more}`);
    return { ...domain, defects: [] };
  }
  const widest = domain.defects.reduce((most, defect) => Math.max(most, defect.width ?? 0), 0);
  const join =
    width === undefined ? "" : `geometry.tolerance: ${Number((2 * widest).toPrecision(2))} to join the sides, or `;
  throw refuse(`${message}${more}. Set ${join}geometry.defectsAsBoundary: true to take them as boundary`);
}
