import { createDomain, Patch } from "@knotwork/geometry";
import { applyOperator } from "@knotwork/linalg";
import { directSolver } from "@knotwork/sparse";
import { SplineBasis } from "@knotwork/splines";
import * as iga from "../src/index.js";

const { partial, value } = iga;

/** The domain of Drzisga, Keith and Wohlmuth: the Coons patch of four circular arcs. */
export function bumpyAnnulus() {
  const [rho, centre] = [Math.SQRT1_2, Math.SQRT2 - 1];
  const middle = [(1.25 * rho - 0.375) / centre, (rho - 0.375) / centre];
  return new Patch({
    bases: [0, 1].map(() => SplineBasis.uniform(2, 1)),
    points: [0, 0.5, 0.5, 0.5, 0.5, 0, 0.25, 0.75, ...middle, 0.75, -0.25, 0, 1, 1, 1, 1, 0],
    weights: [1, rho, 1, rho, centre, rho, 1, rho, 1],
    spaceDimension: 2,
  });
}

export const convectionDiffusion = (space) => [
  ...iga.diffusionForm(space, "2 + x*y/4"),
  ...iga.convectionForm(space, ["y + 1", "-x", "sin(z)"].slice(0, space.domain.dimension)),
  ...iga.massForm(space, "1 + x^2 + patch"),
];

/** Plane velocities of degree 3 on the bisected mesh of a pressure of degree 2. */
export function subgridSpace(patch, subdivisions) {
  const domain = createDomain([patch]);
  const velocity = iga.createSpace(domain, { degree: 3, subdivisions: subdivisions.map((n) => 2 * n), components: 2 });
  return iga.mixedSpace([velocity, iga.createSpace(domain, { degree: 2, subdivisions })]);
}

export const divergenceTerms = [0, 1].flatMap((k) => [
  { coefficient: 1, test: value(2), trial: partial(k, k) },
  { coefficient: 1, test: partial(k, k), trial: value(2) },
]);

export const stokesForm = () => [
  { terms: divergenceTerms },
  { terms: [0, 1].flatMap((r) => [0, 1].map((k) => ({ coefficient: 1, test: partial(k, r), trial: partial(k, r) }))) },
];

export function matrixOf(space, form, options?) {
  const operator = iga.assemble(space, form, options);
  const matrix = operator.toCsr();
  operator.dispose();
  return matrix;
}

export const entriesOf = (space, form, options?) => matrixOf(space, form, options).values;

/** The errors of the solution with the given Dirichlet data on all sides. */
export function errorsOf(space, form, exact, options?) {
  const solution = [exact].flat();
  const { operator, rhs, expand } = iga.eliminate(
    iga.assemble(space, form, options),
    iga.assembleLoad(space, iga.loadForm(space, iga.sourceOf(form, solution))),
    iga.dirichletConstraints(space, [{ sides: space.domain.outerSides, value: solution }]),
  );
  const factors = directSolver(operator.toCsr());
  const field = expand(applyOperator(factors, rhs));
  factors.dispose();
  operator.dispose();
  return iga.errorNorms(space, field, solution);
}
