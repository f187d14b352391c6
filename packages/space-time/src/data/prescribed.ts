// The coefficients that the Dirichlet and the initial data fix.
import {
  assemble,
  assembleLoad,
  dirichletConstraints,
  eliminate,
  expressionOf,
  type Form,
  type FormOperator,
  loadForm,
  massForm,
  massPreconditioner,
  type Space,
} from "@knotwork/assembly";
import { isConstant, multiply } from "@knotwork/expressions";
import { conjugateGradient, type Factorization, type LinearOperator } from "@knotwork/linalg";
import { pickFromLayers } from "../layers.js";
import type { HeatForms } from "../problem.js";
import { type TimeTests, transformedLoad } from "./load.js";
import { formulaAt } from "./separate.js";

/** The functions of the space without and with Dirichlet data. */
export interface Partition {
  readonly unknowns: Int32Array;
  readonly fixed: Int32Array;
}

export function partitionOf({ space, dirichlet }: HeatForms): Partition {
  const { unknowns } = dirichletConstraints(
    space,
    dirichlet.map(({ sides }) => ({ sides, value: 0 })),
  );
  const fixed = new Int32Array(space.size - unknowns.length);
  for (let i = 0, free = 0; i < space.size; i++) {
    if (unknowns[free] === i) free++;
    else fixed[i - free] = i;
  }
  return { unknowns, fixed };
}

function solveMass(mass: LinearOperator, preconditioner: LinearOperator, rhs: Float64Array): Float64Array {
  const { solution, residual, reason } = conjugateGradient(mass, rhs, {
    preconditioner,
    tolerance: 1e-14,
    maxIterations: 2000,
  });
  // At high degree rounding stops the iteration a little short of its aim.
  if (residual < 1e-11) return solution;
  throw new RangeError(`The data cannot be projected: ${reason}. Are there enough quadraturePoints?`);
}

/**
 * The Dirichlet data, projected in L² over all their sides and integrated against the functions of time: layers of
 * coefficients of the fixed functions. Undefined if the data are zero.
 */
export function boundaryMoments(
  { space, dirichlet }: HeatForms,
  fixed: Int32Array,
  tests: TimeTests,
): Float64Array | undefined {
  if (fixed.length === 0 || dirichlet.every(({ value }) => isConstant(value.formula, 0))) return undefined;
  const form = massForm(
    space,
    1,
    dirichlet.flatMap(({ sides }) => sides),
  );
  const mass = assemble(space, form).restrict(fixed);
  const preconditioner = massPreconditioner(space, { form, unknowns: fixed });
  try {
    const load = dirichlet.flatMap(({ sides, value }) => loadForm(space, value, sides));
    const project = (layer: Float64Array) => solveMass(mass, preconditioner, pickFromLayers(layer, space.size, fixed));
    return transformedLoad(space, load, tests, project, fixed.length);
  } finally {
    mass.dispose();
    preconditioner.dispose();
  }
}

/** Applies an inverse along time, in place. */
export function solveAlongTime(inverse: Factorization, layers: Float64Array): void {
  const size = layers.length / inverse.rows;
  const [line, solved] = [0, 1].map(() => new Float64Array(inverse.rows));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < line.length; j++) line[j] = layers[j * size + i];
    inverse.apply(line, solved);
    for (let j = 0; j < line.length; j++) layers[j * size + i] = solved[j];
  }
}

/** A mass matrix of the whole space, with any positive weight. */
export interface WeightedMass {
  readonly form: Form;
  readonly operator: FormOperator;
}

/** ∫ w u₀ v, with the weight of `mass`. */
export function initialLoad(space: Space, { initial, time }: HeatForms, mass: Form): Float64Array {
  const formula = multiply(expressionOf(mass[0].terms[0].coefficient), formulaAt(initial.formula, time.start));
  return assembleLoad(space, loadForm(space, { formula, label: initial.label }));
}

/** Overwrites the first layer: the Dirichlet data at the start, and otherwise the projection of the initial value. */
export function fixFirstLayer(forms: HeatForms, mass: WeightedMass, coefficients: Float64Array): void {
  const { space, time, dirichlet } = forms;
  const constraints = dirichletConstraints(
    space,
    dirichlet.map(({ sides, value }) => ({
      sides,
      value: { ...value, formula: formulaAt(value.formula, time.start) },
    })),
  );
  const { operator, rhs, expand } = eliminate(mass.operator, initialLoad(space, forms, mass.form), constraints);
  coefficients.set(constraints.values);
  if (rhs.every((entry) => entry === 0)) return;
  const preconditioner = massPreconditioner(space, { form: mass.form, unknowns: constraints.unknowns });
  try {
    coefficients.set(expand(solveMass(operator, preconditioner, rhs)));
  } finally {
    preconditioner.dispose();
  }
}
