// P_V and P_Q of Montardini, Sangalli and Tani, "Robust isogeometric preconditioners for the Stokes system based on the
// Fast Diagonalization method". With `geometry: false` they know neither the map nor ν; else they are fitted to both.
import {
  assembleFused,
  expressionOf,
  type Form,
  fastDiagonalizationPreconditioner,
  mappedForm,
  massForm,
  massPreconditioner,
  type Preconditioner,
  type Space,
} from "@knotwork/assembly";
import { divide } from "@knotwork/expressions";
import { kroneckerMassInverse } from "@knotwork/kronecker";
import { blockDiagonalOperator, type LinearOperator } from "@knotwork/linalg";
import { splineIntegrals } from "@knotwork/quadrature";
import { penaltyConstant, weakForms } from "../boundary.js";
import { componentOf, termsWhere, viscousForm } from "../forms.js";
import { closedDirections, restricted } from "../lines.js";
import { sideGroups } from "../sides.js";
import type { StokesSystem } from "../system.js";
import { onParameterBoxes } from "./parameter-box.js";
import { piolaSolvers } from "./piola-velocity.js";

/** The blocks A_kk, which couple no two components. By Korn's inequality they are as good as A. */
interface VelocityBlock {
  readonly space: Space;
  readonly form: Form;
  readonly unknowns: Int32Array;
}

/** An operator that disposes of those that it is made of. */
export function owning(operator: LinearOperator, parts: readonly LinearOperator[]): Preconditioner {
  const dispose = (): void => {
    for (const part of parts) part.dispose?.();
  };
  return { rows: operator.rows, columns: operator.columns, apply: (x, y) => operator.apply(x, y), dispose };
}

const withinComponents = (form: Form): Form =>
  termsWhere(form, ({ test, trial }) => componentOf(test) === componentOf(trial));

/** Of Raviart-Thomas, only the terms that a Kronecker sum can model: the map's curvature is left out. */
export function velocityBlock(system: StokesSystem, isFitted: boolean): VelocityBlock {
  const { problem, mapping, velocityCount } = system;
  const { velocity, element } = problem.space;
  const plain = { ...problem, viscosity: 1 };
  const whole = isFitted
    ? system.form
    : [...viscousForm(problem.space, plain), ...weakForms(plain, sideGroups(plain)).form];
  const inSpace = (form: Form): Form => (isFitted ? mappedForm(mapping, form) : form);
  const ofOrder = (order: number, form: Form): Form =>
    termsWhere(form, ({ test, trial }) => test.axes.length === order && trial.axes.length === order);
  const modelled = element === "raviart-thomas" ? [0, 1].flatMap((k) => ofOrder(k, inSpace(ofOrder(k, whole)))) : whole;
  return {
    space: isFitted ? velocity : onParameterBoxes(velocity),
    form: withinComponents(modelled).filter(({ terms }) => terms.length > 0),
    unknowns: system.unknowns.subarray(0, velocityCount),
  };
}

export function velocityPreconditioner(system: StokesSystem, isFitted: boolean): Preconditioner {
  const { space, form, unknowns } = velocityBlock(system, isFitted);
  const diagonal = isFitted ? system.matrix.diagonal().subarray(0, unknowns.length) : undefined;
  const whole = system.problem.space;
  if (whole.element !== "raviart-thomas") return fastDiagonalizationPreconditioner(space, form, { unknowns, diagonal });
  const solvers = piolaSolvers(space, form, unknowns, penaltyConstant(whole), diagonal);
  return owning(blockDiagonalOperator(solvers), solvers);
}

/** Q = ∫ p q / ν, in the unit of the pressure's unknowns. It stands for the Schur complement. */
export function pressureMass({ problem: { space, viscosity = 1 }, pressureUnit }: StokesSystem): Form {
  return [
    ...massForm(space.pressure, divide(pressureUnit ** 2, expressionOf(viscosity))),
    { over: "interfaces", terms: [] },
  ];
}

/** The scaled Kronecker product of the mass matrices. On one patch it closes the seams, where a Schwarz sum would lose a factor 3. */
export function pressurePreconditioner(system: StokesSystem, isFitted: boolean): LinearOperator {
  const { pressure, element } = system.problem.space;
  const space = isFitted ? pressure : onParameterBoxes(pressure);
  const form = pressureMass(isFitted ? system : { ...system, problem: { ...system.problem, viscosity: 1 } });
  const seams = element === "raviart-thomas" ? [] : (closedDirections(space.domain) ?? []);
  if (seams.length === 0) return massPreconditioner(space, { form });
  const masses = space.components[0].patches[0].bases.map((basis, k) =>
    restricted(splineIntegrals(basis), { from: 0, to: basis.size, isClosed: seams.includes(k) }),
  );
  const mass = assembleFused(space, form, { keepCoefficients: false });
  try {
    return kroneckerMassInverse(masses, { diagonal: mass.diagonal() });
  } finally {
    mass.dispose();
  }
}
