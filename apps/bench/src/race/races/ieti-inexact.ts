import { knotworkSolve } from "../knotwork.js";
import type { Entrant, Race } from "../race.js";
import { twistedBox } from "../workloads.js";

const solvers = {
  "BDDC, fast diagonalization": "{method: bddc, local: fast-diagonalization}",
  "IETI-DP, fast diagonalization": "{method: ieti-dp, local: fast-diagonalization}",
  "IETI-DP, direct": "{method: ieti-dp}",
};

/** The twisted box in 64 patches, at degree 4. */
function entrant(name: keyof typeof solvers, subdivisions: number): Entrant {
  const settings = ["geometry={shape: twisted-box, split: 2}", `solver=${solvers[name]}`];
  return knotworkSolve(
    twistedBox(4, subdivisions),
    name,
    settings.flatMap((setting) => ["--set", setting]),
  );
}

const inexact = ["BDDC, fast diagonalization", "IETI-DP, fast diagonalization"] as const;

export const inexactIetiRaces: readonly Race[] = [
  {
    name: "ieti-inexact",
    description: "Poisson on 64 patches in 3D, degree 4, 571,787 unknowns, with inexact local solvers",
    entrants: (small) => inexact.map((name) => entrant(name, small ? 2 : 18)),
  },
  {
    name: "ieti-inexact-direct",
    description: "the same with 205,379 unknowns, against direct local solvers",
    entrants: (small) => [...inexact, "IETI-DP, direct" as const].map((name) => entrant(name, small ? 2 : 12)),
  },
];
