import type { Race } from "../race.js";
import { choleskyRaces } from "./cholesky.js";
import { controlRaces } from "./control.js";
import { denseKernelRace } from "./dense-kernel.js";
import { ietiRaces } from "./ieti.js";
import { massPreconditionerRace } from "./mass-preconditioner.js";
import { matrixRaces } from "./matrices.js";
import { mpiRaces } from "./mpi.js";
import { multigridRaces } from "./multigrid.js";
import { processRaces } from "./process-life.js";
import { scalingRace } from "./scaling.js";
import { solveRaces } from "./solves.js";
import { spaceTimeRaces } from "./space-time.js";
import { stokesRaces } from "./stokes.js";
import { surrogateRace } from "./surrogate.js";
import { threadsRaces } from "./threads.js";

export const races: readonly Race[] = [
  ...solveRaces,
  ...matrixRaces,
  surrogateRace,
  massPreconditionerRace,
  ...choleskyRaces,
  denseKernelRace,
  ...threadsRaces,
  ...processRaces,
  scalingRace,
  ...multigridRaces,
  ...ietiRaces,
  ...stokesRaces,
  ...spaceTimeRaces,
  ...controlRaces,
  ...mpiRaces,
];
