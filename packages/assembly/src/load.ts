import { requireWeightedQuadrature } from "./engines/weighted-limits.js";
import type { Form } from "./form/form.js";
import { prepareForm } from "./form/prepare.js";
import { type ParametricForm, parametricForm } from "./grid/parametric-form.js";
import { kindsOf, piecesOf } from "./grid/piece.js";
import { type Job, PieceSweep, runJobs } from "./grid/piece-sweep.js";
import { scatter } from "./grid/window.js";
import { outputsByTest } from "./operator/part.js";
import type { Space } from "./space/space.js";

/** Adds the load on one piece to `load`. */
export function loadJob(sweep: PieceSweep, { terms, requirements }: ParametricForm, load: Float64Array): Job {
  const outputs = outputsByTest(
    sweep,
    terms,
    ({ coefficient }) => coefficient,
    (line, order) => line.tests(order, 0),
  );
  const collect = (): void => {
    for (const { port } of outputs) scatter(port, sweep.view(port), load);
  };
  return { sweep, pass: sweep.integrate(outputs, { requirements }), collect };
}

export interface LoadOptions {
  /** The coefficients of the field that the form's formulas refer to, if they do. */
  readonly field?: Float64Array;
  /** The rule in the domain; `gauss` by default. `weighted` has far fewer points, some on the sides, and suits smooth data only. */
  readonly method?: "gauss" | "weighted";
}

/** The vector of a linear form. */
export function assembleLoad(space: Space, form: Form, { field, method = "gauss" }: LoadOptions = {}): Float64Array {
  if (method === "weighted") requireWeightedQuadrature(space, form);
  else if (method !== "gauss") throw new RangeError(`A load has no method "${method}". Known: gauss, weighted.`);
  const load = new Float64Array(space.size);
  function* jobs(): Iterable<Job> {
    for (const integral of prepareForm(space, form, false)) {
      for (const piece of piecesOf(space, integral.over, method === "gauss" ? method : "shared-weights")) {
        const pulled = parametricForm(integral, kindsOf(space, piece));
        yield loadJob(new PieceSweep(space, piece, pulled.terms, field), pulled, load);
      }
    }
  }
  runJobs(jobs());
  space.portion?.accumulate(load);
  return load;
}
