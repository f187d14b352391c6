import { integrate, physicalDerivative } from "@knotwork/assembly";
import { dot, multiply, sum } from "@knotwork/expressions";
import { type StokesSpace, stokesErrors } from "@knotwork/stokes";
import { mapping } from "../../schema/collections.js";
import { type Formula, formula, vector } from "../../schema/formula.js";
import type { Located, Schema } from "../../schema/values.js";
import type { FloatingPart } from "../../solving/floating.js";
import { coefficientOf, type Labelled, vectorOf } from "../coefficients.js";
import { motionsLeftIn } from "../linear.js";
import type { FlowSolution } from "./solve.js";

export interface KnownKeys {
  readonly velocity: Located<Formula | Formula[]>;
  readonly pressure: Formula;
}

export interface Known {
  readonly velocity: readonly Labelled[];
  readonly pressure: Labelled;
}

export const knownSchema = (): Schema<KnownKeys> =>
  mapping<KnownKeys>({ velocity: vector(), pressure: formula() }, ["velocity", "pressure"]);

export const knownFlow = ({ velocity, pressure }: KnownKeys, dimension: number): Known => ({
  velocity: vectorOf(velocity, dimension),
  pressure: coefficientOf(pressure, dimension),
});

/** The errors, with a warning if the known velocity can solve no Stokes problem. */
export function errorsAgainst(
  space: StokesSpace,
  solution: FlowSolution,
  known: Known,
  motions: readonly FloatingPart[],
  warn: (message: string) => void,
): Record<string, number> {
  const gradient = known.velocity.map((entry) => known.velocity.map((_, k) => physicalDerivative(entry, k)));
  const divergence = sum(gradient.map((row, r) => row[r]));
  const squares = [multiply(divergence, divergence), dot(gradient.flat(), gradient.flat())];
  // The known functions come along only so that one that is not finite is refused by its name.
  const label = `the gradient of ${known.velocity[0].label.replace(/\[\d\]$/, "")}`;
  const [defect, size] = integrate(space, [
    ...known.velocity,
    known.pressure,
    ...squares.map((square) => ({ formula: square, label })),
  ])
    .slice(-2)
    .map(Math.sqrt);
  if (defect > 1e-6 * size)
    warn(
      `exact.velocity is not divergence-free (the L2 norm of its divergence is ${defect.toPrecision(3)}), so the errors will not fall`,
    );
  const errors = stokesErrors(space, solution, known);
  for (const warning of motionsLeftIn(space, motions, known.velocity, errors.l2)) warn(warning);
  return { ...errors };
}
