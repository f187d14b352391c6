import { type Constraints, dirichletConstraints, eliminate, massPreconditioner } from "@knotwork/assembly";
import { isConstant } from "@knotwork/expressions";
import { applyOperator, lu } from "@knotwork/linalg";
import { collocate, SplineBasis, tensorSize } from "@knotwork/splines";
import type { ParabolicControlProblem } from "../problem.js";
import { iteratedMassInverse } from "./control-mass.js";
import { type Cylinder, gaussRuleOf, loadOnCylinder } from "./cylinder.js";
import { atTime, type Datum, datumOf, requireSteady, usesTime } from "./formula.js";
import { basesOf } from "./gauss-grid.js";
import { rowOf } from "./tensor.js";

/** The boundary and initial data of the state. */
export interface Prescribed extends Constraints {
  /** The functions in space that vanish on the boundary. */
  readonly inner: Int32Array;
  /** The functions of time before the first free one: 1 with an initial value, else 0. */
  readonly fixedRows: number;
}

/** Projects the boundary data in space, and interpolates the projections at the Greville points of time. */
function boundaryValues({ spatial, stateTime, isStationary }: Cylinder, { boundary = [] }: ParabolicControlProblem) {
  const space = spatial.state;
  const rest = space.domain.outerSides.filter(
    ({ side }) => !boundary.some(({ sides }) => sides.some((given) => given.side === side)),
  );
  const data = [...boundary, ...(rest.length > 0 ? [{ sides: rest, value: 0 }] : [])].map(({ sides, value }) => ({
    sides,
    value: datumOf(value, "the Dirichlet value"),
  }));
  if (isStationary) for (const { value } of data) requireSteady(value);
  const constraintsAt = (t: number): Constraints =>
    dirichletConstraints(
      space,
      data.map(({ sides, value }) => ({ sides, value: atTime(value, t) })),
    );
  const times = stateTime.greville();
  const { unknowns: inner, values: first } = constraintsAt(times[0]);
  if (inner.length !== tensorSize(basesOf(space).map(({ size }) => size - 2)))
    throw new RangeError(
      "The state of a control problem needs second derivatives, which splines lack at a collapsed side. Use a patch without one.",
    );
  const varies = data.some(({ value }) => usesTime(value));
  const values = new Float64Array(stateTime.size * space.size);
  for (const [k, t] of times.entries()) values.set(varies && k > 0 ? constraintsAt(t).values : first, k * space.size);
  if (varies) {
    const interpolation = lu(collocate(stateTime, times));
    for (let i = 0; i < space.size; i++) {
      const line = times.map((_, k) => values[k * space.size + i]);
      if (line.some((entry) => entry !== 0))
        for (const [k, entry] of interpolation.solve(line).entries()) values[k * space.size + i] = entry;
    }
  }
  return { inner, values };
}

/** The L² projection of the initial value onto the splines with the given boundary values. */
function projectInitial(cylinder: Cylinder, initial: Datum, onBoundary: Constraints): Float64Array {
  const { spatial, owner } = cylinder;
  const once = SplineBasis.uniform(0, 1);
  const load = loadOnCylinder(cylinder, initial, [once, spatial.state], gaussRuleOf(once));
  const { operator, rhs, expand } = eliminate(spatial.mass(), load, onBoundary);
  const preconditioner = owner.own(massPreconditioner(spatial.state, { unknowns: onBoundary.unknowns }));
  return expand(applyOperator(iteratedMassInverse(operator, preconditioner), rhs));
}

export function prescribedState(cylinder: Cylinder, problem: ParabolicControlProblem): Prescribed {
  const { inner, values } = boundaryValues(cylinder, problem);
  const { size } = cylinder.spatial.state;
  const fixedRows = cylinder.isStationary ? 0 : 1;
  const initial = atTime(datumOf(problem.initial ?? 0, "the initial value"), 0);
  const start = rowOf(values, 0, size);
  if (fixedRows > 0 && !(isConstant(initial.formula, 0) && start.every((entry) => entry === 0)))
    start.set(projectInitial(cylinder, initial, { unknowns: inner, values: start }));
  const unknowns = new Int32Array((cylinder.stateTime.size - fixedRows) * inner.length);
  for (let row = fixedRows, at = 0; row < cylinder.stateTime.size; row++)
    for (let i = 0; i < inner.length; i++) unknowns[at++] = row * size + inner[i];
  return { unknowns, values, inner, fixedRows };
}
