// What all equations that are one linear system share.
import {
  type DirichletCondition,
  dirichletConstraints,
  errorNorms,
  type Form,
  integrate,
  requireFinite,
  type Space,
} from "@knotwork/assembly";
import { checkAtSomePoints, requireRoomToSolve } from "../early-checks.js";
import { floatingParts } from "../solving/floating.js";
import { type LinearProblem, type Settings, solveLinearProblem } from "../solving/index.js";
import type { Labelled } from "./coefficients.js";
import type { Solved } from "./equation.js";

export interface LinearEquation {
  readonly space: Space;
  readonly form: Form;
  readonly load: Form;
  readonly eliminated: readonly DirichletCondition[];
  /** One formula a component. */
  readonly exact: readonly Labelled[] | undefined;
}

export function solveLinear({ space, form, load, eliminated, exact }: LinearEquation, settings: Settings): Solved {
  requireRoomToSolve(space, form, settings);
  const known = { terms: [], requirements: exact?.map((component) => requireFinite(component, "exact")) };
  checkAtSomePoints(space, [...form, ...load, known]);
  const problem = { space, form, load, constraints: dirichletConstraints(space, eliminated) };
  const solution = { ...solveLinearProblem(problem, settings), unknowns: problem.constraints.unknowns.length };
  if (!exact) return solution;
  return {
    ...solution,
    errors(warn) {
      const { l2, h1 } = errorNorms(space, solution.coefficients, exact);
      for (const warning of meansLeftIn(problem, exact, l2)) warn(warning);
      return { l2, h1 };
    },
  };
}

/** A solution that was given mean zero differs from a known one that has another mean, however fine the mesh. */
function meansLeftIn(problem: LinearProblem, exact: readonly Labelled[], error: number): string[] {
  return floatingParts(problem).flatMap(({ patches, component, measure }) => {
    const mean = integrate(problem.space, [exact[component]], { patches })[0] / measure;
    if (Math.abs(mean) * Math.sqrt(measure) <= Math.max(0.5 * error, 1e-12)) return [];
    return [
      `${exact[component].label} has the mean ${Number(mean.toPrecision(8))}, which the errors include; subtract it`,
    ];
  });
}
