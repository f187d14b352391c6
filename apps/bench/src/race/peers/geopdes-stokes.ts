import type { Entrant } from "../race.js";
import { findFolder, runDriver } from "./environment.js";

/** The problem that drivers/geopdes_stokes.m solves, as the keys of a problem file. */
export const thickRingFlow = (degree: number, subdivisions: number): object => ({
  geometry: { shape: "quarter-annulus", extrude: 1 },
  equation: { type: "stokes", form: "gradient", source: ["2*sin(x)*cos(y) + z", "-2*sin(y)*cos(x)", "sin(x) + x"] },
  boundary: [{ on: "all", dirichlet: ["sin(x)*cos(y)", "-sin(y)*cos(x)", "sin(x)"] }],
  space: { degree, subdivisions },
});

/** GeoPDEs' `solve_stokes`: space, matrices and the direct solve, without Octave's start. */
export const geopdesStokes = (degree: number, subdivisions: number): Entrant => ({
  name: "GeoPDEs",
  run: (scratch) =>
    runDriver("geopdes_stokes.m", { args: [findFolder("KNOTWORK_GEOPDES", "inst"), degree, subdivisions] }, scratch),
});
