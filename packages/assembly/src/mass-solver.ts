import { conjugateGradient, type SolveOptions, type SolveResult } from "@knotwork/linalg";
import { type AssemblyOptions, assemble } from "./engines/assemble.js";
import type { Form } from "./form/form.js";
import { massPreconditionerOf } from "./preconditioners/mass.js";
import { gatherIndices, gatherValues } from "./space/index-box.js";
import type { Space } from "./space/space.js";

export interface MassSolver {
  solve(rhs: Float64Array, options: Pick<SolveOptions, "tolerance" | "maxIterations">): SolveResult;
  dispose(): void;
}

/** Solves systems with the matrix of a mass form between the listed functions, also where the space is spread over ranks. */
export function massSolver(space: Space, form: Form, functions: Int32Array, assembly?: AssemblyOptions): MassSolver {
  const whole = assemble(space, [...form, { over: "interfaces", terms: [] }], assembly);
  const mass = whole.restrict(functions);
  const { portion } = space;
  // A rank may have functions that live only on the patches or sides of others.
  const diagonal = portion && mass.diagonal();
  const present = diagonal ? functions.map((_, i) => i).filter((i) => diagonal[i] > 0) : undefined;
  const inverse = massPreconditionerOf(whole, present ? gatherIndices(functions, present) : functions);
  const dispose = (): void => {
    mass.dispose();
    inverse.dispose();
  };
  if (!portion || !present)
    return { solve: (rhs, options) => conjugateGradient(mass, rhs, { ...options, preconditioner: inverse }), dispose };

  // As between patches, each holder of a function gets an equal share of it.
  const holders = new Float64Array(space.size);
  for (const i of present) holders[functions[i]] = 1;
  portion.accumulate(holders);
  const weights = Float64Array.from(present, (i) => 1 / holders[functions[i]]);
  const response = new Float64Array(present.length);
  const preconditioner = (x: Float64Array, y: Float64Array): void => {
    const share = gatherValues(x, present);
    for (let i = 0; i < share.length; i++) share[i] *= weights[i];
    inverse.apply(share, response);
    y.fill(0);
    for (let i = 0; i < response.length; i++) y[present[i]] = weights[i] * response[i];
  };
  return {
    solve: (rhs, options) => portion.solve(functions, { operator: mass.apply, preconditioner }, rhs, options),
    dispose,
  };
}
