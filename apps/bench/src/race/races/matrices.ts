import { knotworkMatrix } from "../knotwork.js";
import { pyiga } from "../peers/pyiga.js";
import type { Race } from "../race.js";
import { sized, twistedBox } from "../workloads.js";

const matrixRace = (degree: number, subdivisions: number): Race => ({
  name: `matrix-p${degree}`,
  description: `Exact Gauss stiffness matrix on the twisted box, degree ${degree}, ${subdivisions} subdivisions`,
  entrants(small) {
    const workload = sized(twistedBox(degree, subdivisions), small);
    return [knotworkMatrix(workload), pyiga("matrix", workload)];
  },
});

export const matrixRaces: Race[] = [matrixRace(3, 32), matrixRace(5, 16)];
