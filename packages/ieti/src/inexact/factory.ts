import { Owner } from "@knotwork/linalg/internal";
import type { LocalProblem, LocalSolver, LocalSolverFactory } from "../core/local-problem.js";
import type { Primal } from "../core/primals.js";
import { requireHeld } from "./motions.js";
import { NeumannProblem } from "./neumann.js";
import type { InexactOptions, PatchAssembly } from "./options.js";
import { augmentedInverse, type PatchInverses, patchInverses } from "./patch-inverses.js";

export interface LocalChoice {
  readonly local: NonNullable<InexactOptions["local"]>;
  readonly assembly: PatchAssembly;
  /** Whether the Neumann problems are factored, whatever `local` says. */
  readonly directNeumann: boolean;
}

/** Builds the approximate inverses of each subdomain, and leaves it to `finish` to make a local solver of them. */
export function localFactory(
  choice: LocalChoice,
  finish: (problem: LocalProblem, inverses: PatchInverses, neumann: NeumannProblem) => Omit<LocalSolver, "dispose">,
): LocalSolverFactory {
  const factory = (problem: LocalProblem, primals: readonly Primal[], isLastTry: boolean): LocalSolver => {
    const owner = new Owner();
    owner.own(problem.operator);
    return owner.guard(() => {
      if (!isLastTry) requireHeld(problem, primals);
      const inverses = patchInverses(problem, primals, choice, owner);
      const whole = choice.directNeumann ? owner.own(augmentedInverse(problem, primals)) : inverses.whole();
      const solver = finish(problem, inverses, new NeumannProblem(problem, primals, whole));
      return { ...solver, dispose: () => owner.dispose() };
    });
  };
  return Object.assign(factory, { assembly: choice.assembly });
}
