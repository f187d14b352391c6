import { readdirSync, readFileSync } from "node:fs";
import { domainMeasure } from "@knotwork/geometry";
import { describe, expect, it } from "vitest";
import { hasShared, sharedPath } from "../../../test-support/shared.js";
import { writeGeometry } from "../src/index.js";
import { expectSameDomain, read, refusal, sidesOf } from "./support.js";

const { PI } = Math;
/** The published measure, and the numbers of patches and interfaces where they are published too. */
const listed: [name: RegExp, measure: number, patches?: number, interfaces?: number][] = [
  [/yeti(_mp|3d)/, 6.1910705, 21, 24],
  [/\/(fichera|fichera_u7p|geo_fichera)\./, 7, 7, 9],
  [/fichera_u56p/, 7, 56, 120],
  [/twisted_fichera/, 2.1517594, 7, 9],
  [/geo_(ring|thick_ring|pacman)\.|pipe-nurbs-2d/, (3 * PI) / 4, 1, 0],
  [/twistedFlat/, 16123 / 6720, 1, 0],
  [/geo_sphere|ball-nurbs/, (4 * PI) / 3, 7, 18],
  [/1eighth/, (5 * PI) / 8, 1, 0],
  [/unitdisk/, PI, 1, 0],
  [/cylinder/, 3 * PI, 1, 1],
  [/poisson2d_bvp/, 2 * PI, 2, 1],
  [/plate_with_hole/, 16 - PI / 4, 1, 0],
  [/disk_hole/, 128 - PI, 11, 11],
  [/square-disc-nurbs\./, 1 - PI / 25, 4, 4],
  [/\/disc-nurbs/, 8 * PI],
  [/geo_Lshaped|geo_thickL|ldomain|3patches_tens|lshape\.g2/, 3],
  [/curvedL/, (13 * PI) / 16],
  [/lshape_p2/, 2, 1, 0],
  [/cube\.xml/, 27, 7, 18],
  [/hexagon/, 1.5 * Math.sqrt(3), 5],
];

const refused: Record<string, RegExp> = {
  "g2/elementary_surfaces.g2": /analytic surface/,
  "g2/winglet_from_step.g2": /trimmed/,
  "gismo/unsupported/lshape2d_3patches_thb.xml": /hierarchical/,
  "gismo/unsupported/tpBSpline2_01.xml": /no geometry, only "Basis"/,
  "gismo/unsupported/yeti_pd.xml": /only by its boundary curves/,
  "iges/hammer.iges": /trimmed/,
  "mfem/nc3-nurbs.mesh": /non-conforming/,
};
const shells = /unsupported|torus|geomdl/;
const notForMfem: Record<string, RegExp> = {
  "gismo/cylinder.xml": /meets itself/,
  "gismo/unsupported/egg.xml": /meets itself/,
  "g2/torus.g2": /meets itself/,
  "iges/torus.igs": /meets itself/,
  "geomdl/surface.json": /meets itself/,
};

const load = (name: string) => read(readFileSync(sharedPath("geometries", name)), name);
const names = (hasShared ? readdirSync(sharedPath("geometries"), { recursive: true, encoding: "utf8" }) : [])
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => /\.(xml|txt|g2|mesh|json|igs|iges)$/.test(name));

describe.skipIf(!hasShared)("public geometry files", () => {
  it("are there for every listed measure", () => {
    expect(listed.filter(([pattern]) => !names.some((name) => pattern.test(name)))).toEqual([]);
  });

  it.each(Object.entries(refused))("%s is refused with its cause", (name, cause) => {
    expect(refusal(() => load(name)).message).toMatch(cause);
  });

  it.each(names.filter((name) => !refused[name]))("%s loads and survives every format", (name) => {
    const { domain } = load(name);
    expect(domain.spaceDimension > domain.dimension).toBe(shells.test(name));
    if (!shells.test(name)) expect(domain.defects).toEqual([]);
    if (!/hexagon/.test(name) && !shells.test(name)) expect(domain.warnings).toEqual([]);
    for (const [, measure, patches, interfaces] of listed.filter(([pattern]) => pattern.test(name))) {
      expect(Math.abs(domainMeasure(domain) / measure - 1)).toBeLessThan(1e-6);
      if (patches !== undefined) expect(domain.patches).toHaveLength(patches);
      if (interfaces !== undefined) expect(domain.interfaces).toHaveLength(interfaces);
    }
    for (const format of ["gismo", "gismo-gzip", "geopdes", "g2", "mfem", "geomdl"] as const) {
      if (format === "mfem" && notForMfem[name]) {
        expect(() => writeGeometry(domain, format)).toThrow(notForMfem[name]);
        continue;
      }
      const { data, warnings } = writeGeometry(domain, format, { base64: format === "gismo-gzip" });
      const back = read(data).domain;
      expectSameDomain(back, domain);
      if (!/boundar/.test(warnings.join())) expect(sidesOf(back)).toEqual(sidesOf(domain));
    }
  });
});
