import { driverPath } from "../../files.js";
import { geopdesStiffness } from "../peers/geopdes.js";
import { parseReport, runProcess } from "../process.js";
import type { Entrant, Measurement, Race } from "../race.js";

/** Space and matrix in a new process, so that compiling and starting threads count. */
const knotworkStiffness = (method: string, degree: number, subdivisions: number): Entrant => ({
  name: `Knotwork, ${method}`,
  run(scratch) {
    const args = [driverPath("knotwork_stiffness.js"), method, degree, subdivisions];
    const { output, peakMemoryMB } = runProcess({ program: process.execPath, args }, scratch);
    return { peakMemoryMB, ...parseReport<Measurement>(output) };
  },
});

export const surrogateRace: Race = {
  name: "surrogate-2d",
  description: "Stiffness matrix on the quarter annulus, degree 2, a million unknowns",
  entrants(small) {
    const size = [2, small ? 64 : 998] as const;
    return [knotworkStiffness("surrogate", ...size), knotworkStiffness("gauss", ...size), geopdesStiffness(...size)];
  },
};
