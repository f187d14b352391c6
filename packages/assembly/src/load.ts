import type { Form } from "./form/form.js";
import { prepareForm } from "./form/prepare.js";
import { parametricForm } from "./grid/parametric-form.js";
import { kindsOf, piecesOf } from "./grid/piece.js";
import { type Job, PieceSweep, runJobs } from "./grid/piece-sweep.js";
import { scatter } from "./grid/window.js";
import { outputsByTest } from "./operator/part.js";
import type { Space } from "./space/space.js";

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
        const { terms, requirements } = parametricForm(integral, kindsOf(space, piece));
        const sweep = new PieceSweep(space, piece, terms, field);
        const outputs = outputsByTest(
          sweep,
          terms,
          ({ coefficient }) => coefficient,
          (line, order) => line.tests(order, 0),
        );
        const collect = (): void => {
          for (const { port } of outputs) scatter(port, sweep.view(port), load);
        };
        yield { sweep, pass: sweep.integrate(outputs, { requirements }), collect };
      }
    }
  }
  runJobs(jobs());
  space.portion?.accumulate(load);
  return load;
}
