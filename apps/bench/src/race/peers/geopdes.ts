import type { Entrant } from "../race.js";
import { findFolder, runDriver } from "./environment.js";

/** GeoPDEs' mesh, space and stiffness matrix on the quarter annulus with radii 1 and 2, with subdivisions² elements. */
export function geopdesStiffness(degree: number, subdivisions: number): Entrant {
  return {
    name: "GeoPDEs",
    run: (scratch) =>
      runDriver(
        "geopdes_stiffness.m",
        { args: [findFolder("KNOTWORK_GEOPDES", "inst"), degree, subdivisions] },
        scratch,
      ),
  };
}
