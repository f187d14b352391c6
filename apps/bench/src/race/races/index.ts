import type { Race } from "../race.js";
import { choleskyRaces } from "./cholesky.js";
import { denseKernelRace } from "./dense-kernel.js";
import { massPreconditionerRace } from "./mass-preconditioner.js";
import { matrixRaces } from "./matrices.js";
import { scalingRace } from "./scaling.js";
import { solveRaces } from "./solves.js";
import { surrogateRace } from "./surrogate.js";
import { threadsRace } from "./threads.js";

export const races: readonly Race[] = [
  ...solveRaces,
  ...matrixRaces,
  surrogateRace,
  massPreconditionerRace,
  ...choleskyRaces,
  denseKernelRace,
  threadsRace,
  scalingRace,
];
