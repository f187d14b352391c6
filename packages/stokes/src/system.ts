import {
  type AssemblyOptions,
  assemble,
  assembleFused,
  assembleLoad,
  type Derivative,
  eliminate,
  expressionOf,
  type Form,
  type FormOperator,
  integrate,
  loadForm,
  type Mapping,
  mappedForm,
  requirePositive,
  value,
} from "@knotwork/assembly";
import { isConstant, operation } from "@knotwork/expressions";
import { requireMemory } from "@knotwork/kernels";
import { type LinearOperator, norm, scaleVector } from "@knotwork/linalg";
import { velocityConstraints, weakForms } from "./boundary.js";
import { type ClosedPiece, cancelNetFlux, closedPieces, requireNoNetFlux } from "./flux.js";
import { axesOf, componentOf, stokesForm, termsWhere } from "./forms.js";
import { balance, type Mode, removeMeans, withoutModes } from "./modes.js";
import type { StokesProblem } from "./problem.js";
import { sideGroups } from "./sides.js";
import { type StokesSpace, scaledMapping } from "./space.js";
import { lengthOf, roundedUnit } from "./units.js";

/** `method` is `gauss-matrix-free` (the default: the fused product), `gauss` or, for the subgrid element, `surrogate`. */
export type StokesAssembly = Omit<AssemblyOptions, "field">;

type Field = "velocity" | "pressure";

/** [A Bᵀ; B 0] (u, p) = rhs, for the velocity's unknowns and then all functions of the pressure. */
export interface StokesSystem {
  readonly problem: StokesProblem;
  /** What to iterate with. If there are `modes` it is singular, and `rhs` lies in its range. */
  readonly operator: LinearOperator;
  readonly rhs: Float64Array;
  /** The same without the projection that takes the modes out. */
  readonly matrix: FormOperator;
  readonly modes: readonly Mode[];
  /** The functions of the space that are unknowns, and how many of them belong to the velocity. */
  readonly unknowns: Int32Array;
  readonly velocityCount: number;
  /** The patches of each connected piece on which the pressure is given mean zero. */
  readonly closedPieces: readonly (readonly number[])[];
  /** The whole form, with the terms on sides, and the mapping under which `matrix` is its operator. */
  readonly form: Form;
  readonly mapping: Mapping;
  /** The pressure is this times its unknowns: about ν over the size of the domain. */
  readonly pressureUnit: number;
  /** A new operator for A, B or Bᵀ alone. Its products skip the other blocks. */
  block(rows: Field, columns: Field): FormOperator;
  /** The coefficients of the whole space, from the unknowns. */
  expand(solution: Float64Array): Float64Array;
  dispose(): void;
}

/** The vectors of MINRES, the system and the preconditioner. */
const bytesPerFunction = 8 * 24;

/** Refuses a space for which even the leanest solve has no room. */
export function requireStokesMemory({ size }: StokesSpace): void {
  requireMemory(bytesPerFunction * size, `Stokes flow with ${size} functions`, "Lower the subdivisions.");
}

function assembleMapped(space: StokesSpace, form: Form, mapping: Mapping, options: StokesAssembly): FormOperator {
  const { method = "gauss-matrix-free", keepCoefficients, ...others } = options;
  if (method.startsWith("weighted") || (method === "surrogate" && space.element !== "subgrid")) {
    const cause = method === "surrogate" ? "needs the element subgrid" : "needs the same splines for all fields";
    throw new RangeError(`The assembly method ${method} ${cause}. Use gauss-matrix-free or gauss.`);
  }
  // `assemble` refuses the options of other methods.
  if (method === "gauss-matrix-free" && Object.values(others).every((option) => option === undefined))
    return assembleFused(space, form, { mapping, keepCoefficients });
  return assemble(space, mappedForm(mapping, form), { ...options, method });
}

/** The geometric mean of ν, over the size of the domain. */
function pressureUnitOf({ space, viscosity = 1 }: StokesProblem): number {
  const [nu, length] = [expressionOf(viscosity), lengthOf(space.domain)];
  if (nu.kind === "constant" && nu.value > 0) return roundedUnit(nu.value / length);
  const requirements = requirePositive(viscosity, "the viscosity");
  const logarithm = [{ terms: [{ coefficient: operation("log", nu), test: value() }], requirements }];
  const [measure] = integrate(space, [1]);
  const total = assembleLoad(space.pressure, logarithm).reduce((sum, entry) => sum + entry, 0);
  return roundedUnit(Math.exp(total / measure) / length);
}

function constantPressures({ pressure }: StokesSpace, pieces: readonly ClosedPiece[], offset: number): Mode[] {
  const all = pieces.length > 0 ? assembleLoad(pressure, loadForm(pressure, 1)) : [];
  return pieces.map(({ patches }) => {
    const isOwn = new Uint8Array(pressure.size);
    for (const patch of patches) for (const dof of pressure.components[0].dofs[patch]) isOwn[dof] = 1;
    const functions = Int32Array.from(isOwn.keys()).filter((dof) => isOwn[dof] === 1);
    const integrals = Float64Array.from(functions, (dof) => all[dof]);
    return {
      unknowns: functions.map((dof) => offset + dof),
      shape: new Float64Array(functions.length).fill(1),
      integrals,
      measure: integrals.reduce((total, entry) => total + entry, 0),
    };
  });
}

function requireHeld({ space, dirichlet, resistance = [], motions = [] }: StokesProblem): void {
  if (motions.length > 0) return;
  const terms = resistance.flatMap((integral) => integral.terms);
  const loose = axesOf(space).find(
    (r) =>
      dirichlet.every(({ sides, value: data }) => sides.length === 0 || data[r] === null) &&
      terms.every(({ test, coefficient }) => (test.component ?? 0) !== r || isConstant(expressionOf(coefficient), 0)),
  );
  if (loose === undefined) return;
  throw new RangeError(
    `Nothing holds the flow along ${"xyz"[loose]}, so it is fixed only up to a constant. Add a Dirichlet condition, or give motions.`,
  );
}

/** Checks the data, imposes the conditions and sets up the operator. */
export function stokesSystem(problem: StokesProblem, assembly: StokesAssembly = {}): StokesSystem {
  const { space, load = [], resistance = [], motions = [] } = problem;
  requireStokesMemory(space);
  const groups = sideGroups(problem);
  requireHeld(problem);
  const [constraints, weak] = [velocityConstraints(problem, groups), weakForms(problem, groups)];
  const closed = closedPieces(space, groups);
  for (const piece of closed) requireNoNetFlux(space, piece);
  if (closed.length > 0 && space.element === "raviart-thomas") cancelNetFlux(space, constraints.values);

  const pressureUnit = pressureUnitOf(problem);
  const mapping = scaledMapping(space.mapping, [...axesOf(space).map(() => 1), pressureUnit]);
  const form = [...stokesForm(space, problem), ...resistance, ...weak.form];
  const { unknowns } = constraints;
  const velocityCount = unknowns.length - space.pressure.size;
  const modes = [...motions, ...constantPressures(space, closed, velocityCount)];
  const forces = assembleLoad(space, mappedForm(mapping, [...load, ...weak.load]));
  const whole = assembleMapped(space, form, mapping, assembly);
  try {
    const { operator: matrix, rhs, expand } = eliminate(whole, forces, constraints);
    if (!Number.isFinite(norm(rhs)))
      throw new RangeError("The forces and the boundary data are too large for floating point. Rescale them.");
    balance(modes, rhs);
    const parts = { velocity: unknowns.subarray(0, velocityCount), pressure: unknowns.subarray(velocityCount) };
    const fieldOf = (use: Derivative): Field => (componentOf(use) < space.domain.dimension ? "velocity" : "pressure");
    return {
      problem,
      operator: withoutModes(matrix, modes),
      rhs,
      matrix,
      modes,
      unknowns,
      velocityCount,
      closedPieces: closed.map(({ patches }) => patches),
      form,
      mapping,
      pressureUnit,
      block(rows, columns) {
        const part = termsWhere(form, ({ test, trial }) => fieldOf(test) === rows && fieldOf(trial) === columns);
        // A second copy of J⁻¹ would gain little. The derivatives of the Piola map are too dear to recompute.
        const lean = space.element === "raviart-thomas" ? assembly : { ...assembly, keepCoefficients: false };
        return assembleMapped(space, part, mapping, lean).restrict(parts[rows], parts[columns]);
      },
      expand(solution) {
        const centred = solution.slice();
        removeMeans(modes, centred);
        scaleVector(pressureUnit, centred.subarray(velocityCount));
        return expand(centred);
      },
      dispose: () => whole.dispose(),
    };
  } catch (error) {
    whole.dispose();
    throw error;
  }
}
