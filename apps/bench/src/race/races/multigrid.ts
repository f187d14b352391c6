import type { Race } from "../race.js";

export const multigridRaces: readonly Race[] = [];
