import { createSpace } from "@knotwork/assembly";
import type { ParabolicControlProblem } from "@knotwork/control";
import { inDisc, polynomialAnnulus } from "../006/annulus.js";

export interface Setting {
  readonly level: number;
  readonly p: number;
  readonly alpha: number;
  readonly kappa: number;
  readonly observation: "full" | "partial";
}

/** What the paper takes where it does not vary it. */
export const usual: Setting = { level: 6, p: 2, alpha: 1e-3, kappa: 1e-2, observation: "partial" };

const threeDiscs = [1, 2, 3]
  .map((i) => inDisc(1.5 * Math.cos((i * Math.PI) / 8), 1.5 * Math.sin((i * Math.PI) / 8), 0.2))
  .join(" || ");

/** Three hot discs in a quarter annulus. The desired state is the initial one, where the paper lets that diffuse. */
export function threeDiscsProblem({ level, p, alpha, kappa, observation }: Setting): ParabolicControlProblem {
  const subdivisions = 2 ** level;
  return {
    space: createSpace(polynomialAnnulus(), { degree: p, subdivisions }),
    time: { degree: p, subdivisions },
    diffusion: kappa,
    regularization: alpha,
    initial: threeDiscs,
    desired: threeDiscs,
    intervals: observation === "full" ? undefined : [0, 4, 12, 15].map((start) => [start / 16, (start + 1) / 16]),
  };
}
