import { knotworkSolve } from "../knotwork.js";
import type { Race } from "../race.js";
import { workloads } from "../workloads.js";

export const scalingRace: Race = {
  name: "scaling",
  description: "box-p3 at 64, 136 and 216 subdivisions, which is ten million unknowns; the time ratio is per unknown",
  perUnknown: true,
  entrants: (small) =>
    (small ? [8, 17] : [64, 136, 216]).map((subdivisions) =>
      knotworkSolve({ ...workloads["box-p3"], subdivisions }, `${subdivisions} subdivisions`),
    ),
};
