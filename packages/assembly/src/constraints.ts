import { isConstant } from "@knotwork/expressions";
import type { PatchSide } from "@knotwork/geometry";
import { applyOperator, conjugateGradient } from "@knotwork/linalg";
import { assemble } from "./engines/assemble.js";
import { expressionOf, type Form, value } from "./form/form.js";
import { componentsOf, type Data, loadForm } from "./form/scalar-forms.js";
import { piecesOf } from "./grid/piece.js";
import { componentWindow } from "./grid/window.js";
import { assembleLoad } from "./load.js";
import type { FormOperator } from "./operator/form-operator.js";
import { massPreconditioner } from "./preconditioners/mass.js";
import { gatherValues } from "./space/index-box.js";
import { checkCoefficients, type Space } from "./space/space.js";

/** u = value on the sides. A null component stays free. */
export interface DirichletCondition {
  readonly sides: readonly PatchSide[];
  readonly value: Data;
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
  const mass = assemble(space, form).restrict(functions);
  const preconditioner = massPreconditioner(space, { form, unknowns: functions });
  try {
    const { solution, residual, reason } = conjugateGradient(mass, rhs, {
      preconditioner,
      tolerance: 1e-14,
      maxIterations: 500,
    });
    // At high degree rounding stops the iteration a little short of its aim.
    if (!(residual < 1e-11))
      throw new RangeError(`The boundary data cannot be projected: ${reason}. Are there enough quadraturePoints?`);
    return solution;
  } finally {
    mass.dispose();
    preconditioner.dispose();
  }
}

/**
 * Fixes the functions that live on the sides, by one L² projection over all of them together in the physical measure.
 * A collapsed side has no measure, and fixes nothing.
 */
export function dirichletConstraints(space: Space, conditions: readonly DirichletCondition[] = []): Constraints {
  const isFixed = new Uint8Array(space.size);
  const given = conditions.map(({ sides, value: data }) => ({
    sides,
    parts: componentsOf(space, data, "the Dirichlet value"),
  }));
  for (const { sides, parts } of given) {
    for (const [frame] of piecesOf(space, sides)) {
      for (const { component } of parts)
        for (const dof of componentWindow(space, frame, component, 0).dofs) isFixed[dof] = 1;
    }
  }
  const values = new Float64Array(space.size);
  if (given.some(({ parts }) => parts.some(({ coefficient }) => !isConstant(expressionOf(coefficient), 0)))) {
    const fixed = placesOf(isFixed, 1);
    const load = assembleLoad(
      space,
      conditions.flatMap(({ sides, value: data }) => loadForm(space, data, sides)),
    );
    const form = given.map(({ sides, parts }) => ({
      over: sides,
      terms: parts.map(({ component }) => ({ coefficient: 1, test: value(component), trial: value(component) })),
    }));
    const projected = projectOnSides(space, form, gatherValues(load, fixed), fixed);
    for (let i = 0; i < fixed.length; i++) values[fixed[i]] = projected[i];
  }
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
