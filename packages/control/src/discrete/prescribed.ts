import { type Constraints, dirichletConstraints, eliminate, massPreconditioner } from "@knotwork/assembly";
import { isConstant } from "@knotwork/expressions";
import { applyOperator, type LinearOperator, lu, operatorFromFunction } from "@knotwork/linalg";
import { serialCommunicator } from "@knotwork/parallel";
import { collocate, SplineBasis, tensorSize } from "@knotwork/splines";
import type { ParabolicControlProblem } from "../problem.js";
import { iteratedMassInverse } from "./control-mass.js";
import { type Cylinder, gaussRuleOf, loadOnCylinder } from "./cylinder.js";
import { atTime, type Datum, datumOf, requireSteady, usesTime } from "./formula.js";
import { basesOf } from "./gauss-grid.js";
import { Layers } from "./layers.js";
import { countOf, overlapOf } from "./runs.js";

/** The boundary and initial data of the state, in the rank's window. The unknowns are those of its own rows. */
export interface Prescribed extends Constraints {
  /** The functions in space that vanish on the boundary. */
  readonly inner: Int32Array;
  /** The functions of time before the first free one: 1 with an initial value, else 0. */
  readonly fixedRows: number;
}

/** From values at the Greville points of time to coefficients, for rows of this length. */
function interpolation(time: SplineBasis, length: number): LinearOperator {
  const factors = lu(collocate(time, time.greville()));
  const line = new Float64Array(time.size);
  return operatorFromFunction(time.size * length, time.size * length, (x, y) => {
    y.fill(0);
    for (let i = 0; i < length; i++) {
      for (let k = 0; k < time.size; k++) line[k] = x[k * length + i];
      if (line.some((entry) => entry !== 0))
        for (const [k, entry] of factors.solve(line).entries()) y[k * length + i] = entry;
    }
  });
}

/** Projects the boundary data in space, and interpolates the projections at the Greville points of time. */
function boundaryValues(cylinder: Cylinder, { dirichlet = [] }: ParabolicControlProblem) {
  const { spatial, stateTime, stateLayers: layers, isStationary } = cylinder;
  const space = spatial.state;
  const rest = space.domain.outerSides.filter(
    ({ side }) => !dirichlet.some(({ sides }) => sides.some((given) => given.side === side)),
  );
  const data = [...dirichlet, ...(rest.length > 0 ? [{ sides: rest, value: 0 }] : [])].map(({ sides, value }) => ({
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
  const values = layers.allocate(space.size);
  const { from, to } = varies ? layers.own : layers.window;
  for (let k = from; k < to; k++) layers.row(values, k).set(varies && k > 0 ? constraintsAt(times[k]).values : first);
  if (!varies) return { inner, values };
  const interpolate = layers.transform(space.size, (length) => interpolation(stateTime, length));
  return { inner, values: applyOperator(interpolate, values) };
}

/** The L² projection of the initial value onto the splines with the given boundary values. */
function projectInitial(cylinder: Cylinder, initial: Datum, onBoundary: Constraints): Float64Array {
  const { spatial, owner } = cylinder;
  const once = SplineBasis.uniform(0, 1);
  const load = loadOnCylinder(
    cylinder,
    initial,
    [Layers.of(serialCommunicator(), once), spatial.state],
    gaussRuleOf(once),
  );
  const { operator, rhs, expand } = eliminate(spatial.mass(), load, onBoundary);
  const preconditioner = owner.own(massPreconditioner(spatial.state, { unknowns: onBoundary.unknowns }));
  return expand(applyOperator(iteratedMassInverse(operator, preconditioner), rhs));
}

export function prescribedState(cylinder: Cylinder, problem: ParabolicControlProblem): Prescribed {
  const { inner, values } = boundaryValues(cylinder, problem);
  const { size } = cylinder.spatial.state;
  const fixedRows = cylinder.isStationary ? 0 : 1;
  const initial = atTime(datumOf(problem.initial ?? 0, "the initial value"), 0);
  const layers = cylinder.stateLayers;
  // No other rank has the first row in its window.
  if (fixedRows > 0 && layers.owns(0)) {
    const start = layers.row(values, 0);
    if (!(isConstant(initial.formula, 0) && start.every((entry) => entry === 0)))
      start.set(projectInitial(cylinder, initial, { unknowns: inner, values: start }));
  }
  const free = overlapOf(layers.own, { from: fixedRows, to: cylinder.stateTime.size });
  const unknowns = new Int32Array(countOf(free) * inner.length);
  for (let row = free.from, at = 0; row < free.to; row++)
    for (let i = 0; i < inner.length; i++) unknowns[at++] = (row - layers.window.from) * size + inner[i];
  return { unknowns, values, inner, fixedRows };
}
