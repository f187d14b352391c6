import {
  type FormOperator,
  fastDiagonalizationPreconditioner,
  massPreconditioner,
  type Preconditioner,
} from "@knotwork/assembly";
import { coarseStart } from "@knotwork/multigrid/internal";
import { isMultigrid } from "./choice.js";
import { directInverse } from "./direct.js";
import type { Anchor } from "./floating.js";
import { type Cycle, multigridInverse } from "./multigrid.js";
import type { LinearProblem, Settings, SolverMethod } from "./settings.js";
import { derivativeOrder } from "./traits.js";

/** A problem with its operator on the unknowns. */
export interface Reduced {
  readonly problem: LinearProblem;
  readonly operator: FormOperator;
  readonly anchors: readonly Anchor[];
}

export type Inverse = Preconditioner & Partial<Cycle>;

/** The exact or approximate inverse that a solver stands for. Only the direct one takes the anchors into account. */
export function inverseBy(method: SolverMethod, { problem, operator, anchors }: Reduced, settings: Settings): Inverse {
  if (isMultigrid(method)) return multigridInverse(problem, operator, method, settings.solver);
  if (method === "direct") {
    settings.onProgress?.({ stage: "factorizing" });
    return directInverse(problem, operator, anchors);
  }
  const { space, form, constraints } = problem;
  const { unknowns } = constraints;
  if (derivativeOrder(form) === 0) return massPreconditioner(space, { form, unknowns });
  return {
    ...fastDiagonalizationPreconditioner(space, form, { unknowns, diagonal: operator.diagonal() }),
    initialGuess: (load, values) => coarseStart({ space, form, unknowns, operator }, load, values),
  };
}
