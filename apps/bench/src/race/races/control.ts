import type { Race } from "../race.js";

export const controlRaces: readonly Race[] = [];
