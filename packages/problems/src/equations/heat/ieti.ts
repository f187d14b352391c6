// IETI-DP on the non-symmetric system of a slab. Each function of time is one component of a field in space, so the
// spatial primals serve every one of them.
import { expressionOf, type Form, interiorPenaltyForm, mixedSpace } from "@knotwork/assembly";
import { multiply } from "@knotwork/expressions";
import { ietiInverse } from "@knotwork/ieti";
import { forEachEntry, type Matrix } from "@knotwork/linalg";
import type { HeatSolver } from "@knotwork/space-time";
import type { HeatSolverKeys } from "./keys.js";

/** time ⊗ form. */
function spreadOver(time: Matrix, form: Form): Form {
  const entries: [number, number, number][] = [];
  forEachEntry(time, (...entry) => entries.push(entry));
  return form.map(({ over, terms }) => ({
    over,
    terms: entries.flatMap(([i, j, factor]) =>
      terms.map(({ coefficient, test, trial = test }) => ({
        coefficient: multiply(factor, expressionOf(coefficient)),
        test: { ...test, component: i },
        trial: { ...trial, component: j },
      })),
    ),
  }));
}

export function ietiSolver({ primals, scaling }: HeatSolverKeys, tolerance: number): HeatSolver {
  return ({ space: scalar, unknowns: free, time, mass, stiffness }) => {
    const layers = time.mass.rows;
    const space = mixedSpace(new Array(layers).fill(scalar), scalar);
    const coupled = [...stiffness.form, ...interiorPenaltyForm(scalar, stiffness.form)];
    const form = [...spreadOver(time.derivative, mass.form), ...spreadOver(time.mass, coupled)];
    const unknowns = new Int32Array(layers * free.length).map(
      (_, k) => space.offsets[Math.floor(k / free.length)] + free[k % free.length],
    );
    return { ...ietiInverse(space, form, { unknowns, primals, scaling, tolerance }), isExact: true };
  };
}
