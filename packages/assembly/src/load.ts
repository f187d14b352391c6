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

/** The vector of a linear form, by Gauss quadrature. `field` holds the coefficients that its formulas refer to, if any. */
export function assembleLoad(
  space: Space,
  form: Form,
  { field }: { readonly field?: Float64Array } = {},
): Float64Array {
  const load = new Float64Array(space.size);
  function* jobs(): Iterable<Job> {
    for (const integral of prepareForm(space, form, false)) {
      for (const piece of piecesOf(space, integral.over)) {
        const pulled = parametricForm(integral, kindsOf(space, piece));
        yield loadJob(new PieceSweep(space, piece, pulled.terms, field), pulled, load);
      }
    }
  }
  runJobs(jobs());
  space.portion?.accumulate(load);
  return load;
}
