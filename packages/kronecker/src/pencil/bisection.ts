import { Program, Workspace } from "@knotwork/kernels";
import { countNegativePivots, recordsSize } from "../kernels/shifted.js";
import type { Pencil } from "./pencil.js";

const lanesPerTask = 8;
const relativeWidth = 1e-11;

/**
 * The lowest `count` eigenvalues, all bisected at once by Sylvester's law of inertia. The bisection runs on asinh(λ / floor),
 * so that its accuracy is relative however widely the spectrum spreads. Elimination without pivoting may cost half the digits.
 */
export function bisectEigenvalues(pencil: Pencil, count: number): Float64Array {
  const { size: rows, bandwidth: b } = pencil;
  let [least, greatest] = [Infinity, 0];
  for (let at = 0; at < pencil.mass.length; at += b + 1) {
    const quotient = Math.abs(pencil.stiffness[at]) / pencil.mass[at];
    if (quotient > 0) least = Math.min(least, quotient);
    greatest = Math.max(greatest, quotient);
  }
  // Below the floor an eigenvalue is rounding; beyond the reach, M would be singular.
  const floor = greatest > 0 ? 1e-8 * least : 1;
  const reach = Math.asinh(Math.max(1, greatest / floor) / Number.EPSILON);

  const workspace = new Workspace();
  const [stiffness, mass] = [pencil.stiffness, pencil.mass].map((band) => workspace.constant(band));
  const [shifts, counts] = [0, 1].map(() => workspace.allocate(count));
  const records = workspace.scratch(recordsSize(b, rows, Math.min(count, lanesPerTask)));
  const program = new Program().stage(workspace, Math.ceil(count / lanesPerTask), (call, task) => {
    const first = task * lanesPerTask;
    const lanes = Math.min(lanesPerTask, count - first);
    call(countNegativePivots(b), {
      x: counts + first,
      shifts: shifts + first,
      stiffness,
      mass,
      records,
      rows,
      lanes,
      stride: 0,
    });
  });
  const middles = new Float64Array(count);
  const [trial, below] = [shifts, counts].map((address) => workspace.view(address, count));
  for (let step = reach / 2; step > relativeWidth; step /= 2) {
    for (let j = 0; j < count; j++) trial[j] = -floor * Math.sinh(middles[j]);
    below.fill(0);
    program.run();
    for (let j = 0; j < count; j++) middles[j] += below[j] > j ? -step : step;
  }
  workspace.dispose();
  return middles.map((middle) => floor * Math.sinh(middle)).sort();
}
