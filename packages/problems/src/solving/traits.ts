import type { Form } from "@knotwork/assembly";

/** The highest derivative of a test or trial function: 0 for a mass matrix, 1 for diffusion, 2 for a plate. */
export function derivativeOrder(form: Form): number {
  return Math.max(
    0,
    ...form.flatMap(({ terms }) => terms.flatMap(({ test, trial = test }) => [test.axes.length, trial.axes.length])),
  );
}

/** Whether the equation is of fourth order. The second derivatives of a stabilization do not count. */
export const isPlate = (form: Form): boolean => derivativeOrder(form.filter(({ stabilizes }) => !stabilizes)) > 1;
