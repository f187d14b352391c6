import type { Race } from "../race.js";

export const stokesRaces: readonly Race[] = [];
