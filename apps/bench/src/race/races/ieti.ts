import type { Race } from "../race.js";

export const ietiRaces: readonly Race[] = [];
