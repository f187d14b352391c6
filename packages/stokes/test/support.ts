import { createSpace, fluxOf, loadForm, sourceOf } from "@knotwork/assembly";
import { Patch } from "@knotwork/geometry";
import { SplineBasis } from "@knotwork/splines";
import { solveStokes, stokesErrors, stokesForm, stokesSpace } from "../src/index.js";

export const elements = ["taylor-hood", "subgrid", "raviart-thomas"];

/** Curved, skew, rational and left-handed, with parameters that are not [0, 1]. */
export const skewPatch = () =>
  new Patch({
    bases: [SplineBasis.fromBreakpoints(2, [-1, 2]), SplineBasis.fromBreakpoints(1, [0, 0.5])],
    points: [0, 0, 0.1, 0.7, 0.5, 1.3, 1, -0.1, 1.3, 0.5, 1.4, 1.1],
    weights: [1, 0.85, 1, 1, 0.9, 1],
    spaceDimension: 2,
  });

export const planeFlow = { velocity: ["sin(x)*cos(y)", "-sin(y)*cos(x)"], pressure: "x*y + exp(x/2)" };
export const spaceFlow = {
  velocity: ["sin(x)*cos(y) + z^2", "-sin(y)*cos(x)", "sin(x + y)"],
  pressure: "x*z + sin(y)",
};

export const spaceOn = (geometry, element, degree, subdivisions) =>
  stokesSpace(createSpace(geometry, { degree, subdivisions }), { element });

/** The problem that `exact` solves: tractions on the sides numbered in `open`, and Dirichlet data on the others. */
export function manufactured(space, exact, fluid = {}, open = []) {
  const [form, all] = [stokesForm(space, fluid), [...exact.velocity, exact.pressure]];
  const sidesWhere = (isOpen) => space.domain.outerSides.filter(({ side }) => open.includes(side) === isOpen);
  const load = [
    ...loadForm(space.velocity, sourceOf(form, all).slice(0, -1)),
    ...loadForm(space.velocity, fluxOf(form, all).slice(0, -1), sidesWhere(true)),
  ];
  return { space, ...fluid, load, dirichlet: [{ sides: sidesWhere(false), value: exact.velocity }] };
}

export function errorsOf(problem, exact, options = {}) {
  const solution = solveStokes(problem, { tolerance: 1e-12, ...options });
  if (solution.status !== "converged") throw new Error(solution.reason);
  return stokesErrors(problem.space, solution, exact);
}
