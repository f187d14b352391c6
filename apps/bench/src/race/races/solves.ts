import { knotworkWithError } from "../knotwork.js";
import { gismoMultigrid } from "../peers/gismo.js";
import { pyiga } from "../peers/pyiga.js";
import type { Race } from "../race.js";
import { sized, workloads } from "../workloads.js";

function solveRace(name: keyof typeof workloads, domain: string): Race {
  const { degree, subdivisions, shape } = workloads[name];
  return {
    name,
    description: `Poisson on ${domain}, degree ${degree}, ${subdivisions} subdivisions`,
    entrants(small) {
      const workload = sized(workloads[name], small);
      const onBox = shape === "twisted-box" ? [pyiga("solve", workload)] : [];
      return [knotworkWithError(workload), ...onBox, gismoMultigrid(workload)];
    },
  };
}

export const solveRaces: Race[] = [
  solveRace("box-p3", "the twisted box"),
  solveRace("box-p5", "the twisted box"),
  solveRace("yeti-p4", "the Yeti footprint (21 patches)"),
  solveRace("fichera-p3", "the twisted Fichera corner (7 patches)"),
];
