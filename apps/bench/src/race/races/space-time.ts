import type { Race } from "../race.js";

export const spaceTimeRaces: readonly Race[] = [];
