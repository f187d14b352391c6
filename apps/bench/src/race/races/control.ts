import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createDomain } from "@knotwork/geometry";
import { writeGeometry } from "@knotwork/io";
import { polynomialAnnulus } from "../../papers/006/annulus.js";
import { threeDiscsProblem, usual } from "../../papers/014/problem.js";
import { runKnotwork } from "../knotwork.js";
import type { Entrant, Race } from "../race.js";

/** `knotwork solve` on the problem of Mardal, Sogn and Takacs (2024), as a whole process. */
function threeDiscs(name: string, level: number, solver: object = {}, options: string[] = []): Entrant {
  return {
    name,
    run(scratch) {
      const { diffusion, regularization, initial, desired, intervals, time } = threeDiscsProblem({ ...usual, level });
      writeFileSync(join(scratch, "annulus.xml"), writeGeometry(createDomain([polynomialAnnulus()]), "gismo").data);
      const problem = {
        geometry: "annulus.xml",
        equation: {
          type: "parabolic-control",
          diffusion,
          regularization,
          initial,
          desired,
          observation: { intervals },
        },
        boundary: { on: "all", dirichlet: 0 },
        space: { degree: usual.p, subdivisions: 2 ** level },
        time,
        solver,
      };
      return runKnotwork("solve", problem, options, scratch);
    },
  };
}

const threadsRace = (name: string, level: number): Race => ({
  name,
  description: `parabolic control on level ${level}, on two threads and on one`,
  entrants: (small) =>
    [2, 1].map((threads) => threeDiscs(`${threads} thread(s)`, small ? 3 : level, {}, ["--threads", String(threads)])),
});

export const controlRaces: readonly Race[] = [
  {
    name: "control-scaling",
    description: "parabolic control on levels 5 and 6; the time ratio is per unknown",
    perUnknown: true,
    entrants: (small) => (small ? [2, 3] : [5, 6]).map((level) => threeDiscs(`level ${level}`, level)),
  },
  {
    name: "control-minres",
    description: "parabolic control on level 6: the default, and the paper's 3 × 3 MINRES at its looser tolerance",
    entrants: (small) => [
      threeDiscs("reduced CG", small ? 3 : 6),
      threeDiscs("3 × 3 MINRES", small ? 3 : 6, { system: "3x3", tolerance: 1e-6 }),
    ],
  },
  threadsRace("control-threads", 6),
  threadsRace("control-threads-large", 7),
];
