import type { Form, Space } from "@knotwork/assembly";
import { gatherValues } from "@knotwork/assembly/internal";
import type { LinearOperator, SolveResult } from "@knotwork/linalg";
import { checkLength } from "@knotwork/linalg/internal";
import { serialCommunicator } from "@knotwork/parallel";
import { checkOptions } from "./checks.js";
import { DualPrimal } from "./core/dual-primal.js";
import { interfaceSystems, solveOnInterfaces } from "./methods.js";
import type { IetiOptions } from "./problem.js";
import { splitAtKinks } from "./split.js";

export interface IetiInverseOptions
  extends Pick<
    IetiOptions,
    "primals" | "scaling" | "preconditioner" | "krylov" | "assembly" | "tolerance" | "maxIterations"
  > {
  readonly method?: "ieti-dp" | "bddc";
  /** The functions to which the form is restricted, ascending; by default all. The matrix must be regular. */
  readonly unknowns?: Int32Array;
}

/** `apply` gives the last iterate whatever the status, so a low `maxIterations` makes a smoother. */
export interface IetiInverse extends LinearOperator {
  solve(rhs: Float64Array): SolveResult;
  readonly warnings: readonly string[];
  dispose(): void;
}

/** Tears and factors once, on this thread, for any number of right-hand sides. */
export function ietiInverse(space: Space, form: Form, options: IetiInverseOptions = {}): IetiInverse {
  const { method = "ieti-dp", unknowns = new Int32Array(space.size).map((_, i) => i) } = options;
  checkOptions(space, options);
  const vector = new Float64Array(space.size);
  const problem = splitAtKinks({ space, form, load: vector, constraints: { unknowns, values: vector } });
  const parts = new DualPrimal({ problem, options, communicator: serialCommunicator() });
  const solve = (rhs: Float64Array): SolveResult => {
    checkLength("The right-hand side", rhs, unknowns.length);
    for (let i = 0; i < rhs.length; i++) vector[unknowns[i]] = rhs[i];
    parts.reload(vector);
    const { iteration, patches } = solveOnInterfaces(parts, interfaceSystems[method], options);
    for (const { dofs, values } of patches) for (let i = 0; i < dofs.length; i++) vector[dofs[i]] = values[i];
    return { ...iteration, solution: gatherValues(vector, unknowns) };
  };
  return {
    rows: unknowns.length,
    columns: unknowns.length,
    solve,
    apply(x, y) {
      checkLength("y", y, unknowns.length);
      y.set(solve(x).solution);
    },
    warnings: parts.warnings,
    dispose: () => parts.dispose(),
  };
}
