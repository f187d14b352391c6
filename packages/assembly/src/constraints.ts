import { isConstant, multiply, subtract, sum } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import { applyOperator } from "@knotwork/linalg";
import { expressionOf, type Form, requireFinite, value } from "./form/form.js";
import { componentsOf, type Data, normalDerivativeTerms } from "./form/scalar-forms.js";
import { quantities } from "./form/variables.js";
import { piecesOf } from "./grid/piece.js";
import { componentWindow } from "./grid/window.js";
import { assembleLoad } from "./load.js";
import { massSolver } from "./mass-solver.js";
import type { FormOperator } from "./operator/form-operator.js";
import { gatherValues } from "./space/index-box.js";
import { sumOverRanks } from "./space/portion.js";
import { checkCoefficients, type Space } from "./space/space.js";

/** u = value on the sides. A null component stays free. */
export interface DirichletCondition {
  readonly sides: readonly PatchSide[];
  readonly value: Data;
  /** ∂u/∂n too, as on the clamped edge of a plate. */
  readonly normalDerivative?: Data;
}

/** Some functions of a space with prescribed coefficients. */
export interface Constraints {
  /** The other functions, ascending. */
  readonly unknowns: Int32Array;
  /** A coefficient for each function: the prescribed one, or 0. */
  readonly values: Float64Array;
}

/** The places at which `flags` equals `wanted`. */
export function placesOf(flags: Uint8Array, wanted: number): Int32Array {
  const places = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i] === wanted) places[count++] = i;
  return places.slice(0, count);
}

/** Solves a mass system on sides for the listed functions, to rounding. */
export function projectOnSides(space: Space, form: Form, rhs: Float64Array, functions: Int32Array): Float64Array {
  const mass = massSolver(space, form, functions);
  try {
    const { solution, residual, reason } = mass.solve(rhs, { tolerance: 1e-14, maxIterations: 500 });
    // At high degree rounding stops the iteration a little short of its aim.
    if (!(residual < 1e-11))
      throw new RangeError(`The boundary data cannot be projected: ${reason}. Are there enough quadraturePoints?`);
    return solution;
  } finally {
    mass.dispose();
  }
}

/**
 * Fixes one more layer of functions along the sides, so that the derivative of that order across them, 0 or 1, is
 * nearest to the data in L². What earlier layers contribute is subtracted first.
 */
function fixLayer(
  space: Space,
  conditions: readonly { sides: readonly PatchSide[]; data: Data }[],
  order: 0 | 1,
  isFixed: Uint8Array,
  values: Float64Array,
): void {
  const name = order === 0 ? "the Dirichlet value" : "the normal derivative";
  const given = conditions.flatMap(({ sides, data }) =>
    componentsOf(space, data, name).map(({ component, coefficient }) => ({
      sides,
      component,
      datum: coefficient,
      trace: order === 0 ? [{ coefficient: 1, test: value(component) }] : normalDerivativeTerms(space, component),
    })),
  );
  const isNew = new Uint8Array(space.size);
  for (const { sides, component } of given) {
    for (const [frame] of piecesOf(space, sides))
      for (const dof of componentWindow(space, frame, component, order).dofs) isNew[dof] = 1 - isFixed[dof];
  }
  if (space.portion) {
    // A function may touch a side of another rank.
    const votes = Float64Array.from(isNew);
    space.portion.accumulate(votes);
    for (let i = 0; i < votes.length; i++) isNew[i] = Number(votes[i] > 0);
  }
  const layer = placesOf(isNew, 1);
  for (const dof of layer) isFixed[dof] = 1;
  const anywhere = (condition: boolean): boolean => sumOverRanks(space, Number(condition)) > 0;
  const field = order > 0 && anywhere(values.some((entry) => entry !== 0)) ? values : undefined;
  if (!anywhere(layer.length > 0) || (!field && given.every(({ datum }) => isConstant(expressionOf(datum), 0)))) return;

  const load = given.map(({ sides, datum, trace }) => {
    const present = field ? trace.map(({ coefficient, test }) => multiply(coefficient, quantities.field(test))) : [];
    const missing = subtract(expressionOf(datum), sum(present));
    return {
      over: sides,
      terms: trace.map(({ coefficient, test }) => ({ coefficient: multiply(coefficient, missing), test })),
      requirements: [requireFinite(datum, name)],
    };
  });
  const form = given.map(({ sides, trace }) => ({
    over: sides,
    terms: trace.flatMap(({ coefficient, test }) =>
      trace.map((other) => ({ coefficient: multiply(coefficient, other.coefficient), test, trial: other.test })),
    ),
  }));
  const projected = projectOnSides(space, form, gatherValues(assembleLoad(space, load, { field }), layer), layer);
  for (let i = 0; i < layer.length; i++) values[layer[i]] = projected[i];
}

/**
 * Fixes the functions that live on the sides, by one L² projection over all of them together in the physical measure.
 * A second projection fixes the next layer where a normal derivative is given. A collapsed side has no measure, and
 * fixes nothing.
 */
export function dirichletConstraints(space: Space, conditions: readonly DirichletCondition[] = []): Constraints {
  const isFixed = new Uint8Array(space.size);
  const values = new Float64Array(space.size);
  const traces = conditions.map(({ sides, value: data }) => ({ sides, data }));
  const slopes = conditions.flatMap(({ sides, normalDerivative: data }) =>
    data === undefined ? [] : [{ sides, data }],
  );
  fixLayer(space, traces, 0, isFixed, values);
  if (slopes.length > 0) fixLayer(space, slopes, 1, isFixed, values);
  return { unknowns: placesOf(isFixed, 0), values };
}

/** A system for the unknowns alone. */
export interface LinearSystem {
  readonly operator: FormOperator;
  readonly rhs: Float64Array;
  /** The coefficients of the whole field, from those of the unknowns. */
  expand(solution: Float64Array): Float64Array;
}

/** Eliminates the constrained functions from A u = load: their columns move to the right-hand side. */
export function eliminate(operator: FormOperator, load: Float64Array, { unknowns, values }: Constraints): LinearSystem {
  for (const vector of [load, values]) checkCoefficients({ size: operator.rows }, vector);
  const rhs = gatherValues(load, unknowns);
  if (values.some((entry) => entry !== 0)) {
    const lifted = applyOperator(operator, values);
    for (let i = 0; i < rhs.length; i++) rhs[i] -= lifted[unknowns[i]];
  }
  const expand = (solution: Float64Array): Float64Array => {
    checkCoefficients({ size: unknowns.length }, solution);
    const field = values.slice();
    for (let i = 0; i < unknowns.length; i++) field[unknowns[i]] = solution[i];
    return field;
  };
  return { operator: operator.restrict(unknowns), rhs, expand };
}
